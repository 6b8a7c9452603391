/** A user's text without the control characters that a terminal would obey. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, " ");
