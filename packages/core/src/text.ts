// Numbers and lists as messages, summaries and figures write them.
import { describeValue } from "./errors.js";

/** A number with its thousands set apart. Whole ones avoid `toLocaleString`, whose first call takes 15 ms. */
export const grouped = (count: number) =>
  Number.isSafeInteger(count)
    ? String(count).replace(/\B(?=(\d{3})+$)/g, ",")
    : count.toLocaleString("en-US");

/** A count and its noun, which is given in the singular. */
export const counted = (count: number, noun: string) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Items in a sentence: "a, b and c". */
export const listed = (items: readonly string[]) =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");

/** A number to `digits` significant digits, without trailing zeros. */
export const significant = (value: number, digits = 4) => String(Number(value.toPrecision(digits)));

/** A probability as a percentage, with the digits that a value near 100 needs. */
export const percent = (p: number) =>
  p > 0.99999
    ? `1 − ${Number((1 - p).toPrecision(3)).toExponential()}`
    : p < 1e-5
      ? p.toExponential()
      : `${significant(100 * p, 10)} %`;

/** A level to `digits` decimals, or a dash for none. */
export const fixed = (value: number | null | undefined, digits = 2) =>
  typeof value === "number" && Number.isFinite(value) ? value.toFixed(digits) : "–";

/** The first few of some lines of a file. */
export function linesText(lines: readonly number[]): string {
  const distinct = [...new Set(lines)];
  return `${distinct.length === 1 ? "line" : "lines"} ${distinct.slice(0, 10).join(", ")}${distinct.length > 10 ? ", …" : ""}`;
}

/** The first few of some names, in quotes. */
export const someOf = (names: readonly string[]) =>
  names.slice(0, 6).map(describeValue).join(", ") + (names.length > 6 ? ", …" : "");
