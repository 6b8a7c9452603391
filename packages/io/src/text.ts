import { InputError } from "@shadowfield/core";

/** The largest file that is read. */
export const MAX_INPUT_BYTES = 200e6;

export const isZip = (bytes: Uint8Array) => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** UTF-16 by its byte-order mark or, without one, by the zero byte beside each Latin character. */
function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 200);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(even, odd) <= head.length / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decode(bytes: Uint8Array, onGuess: () => void): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    onGuess();
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Text from UTF-8, UTF-16 or Windows-1252, with every line ending turned into "\n". Nothing marks the last, so it calls `onGuess`. */
export function decodeText(bytes: Uint8Array, source: string, onGuess = () => {}): string {
  if (bytes.length > MAX_INPUT_BYTES)
    throw new InputError(`${source} is larger than ${MAX_INPUT_BYTES / 1e6} MB, the most that is read.`);
  const text = isZip(bytes) ? "\0" : decode(bytes, onGuess);
  if (text.includes("\0")) {
    throw new InputError(
      `${source} is not a text file. If it is an old workbook or an archive, save its contents as .xlsx, CSV or JSON.`,
    );
  }
  // DOS tools end a file with Ctrl-Z.
  const body = text.endsWith("\u001a") ? text.slice(0, -1) : text;
  if (body.trim() === "") throw new InputError(`${source} is empty.`);
  return body.replace(/\r+\n|\r/g, "\n").replace(/^\uFEFF+/, "");
}

/** The warning for a file whose text matters, when `onGuess` was called. */
export const guessedEncoding = (source: string) =>
  `${source} is not UTF-8 and was read as Windows-1252, which may garble its text. Save it as UTF-8.`;
