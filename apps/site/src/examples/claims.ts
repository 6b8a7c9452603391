// An example may state its result in a comment, as in `f(2); // 0.37`. These functions hold it to that.
import { inspect } from "node:util";

const NUMBER = /(?<![\w.])-?\d+(?:\.(\d+))?(?:e([+-]?\d+))?/g;
const LITERAL = /^(?:-?\d[\d.e+-]*(?: (?:dBm?|m|s|ns))?|true|false|".*"(?:, .*)?|\[.*\]|\{.*\})$/;

const plain = (text: string) => text.replaceAll("−", "-");

/** True of a comment that is a value and nothing else: a number, `true`, `"text"`, a list or an object. */
export const isClaim = (comment: string) => LITERAL.test(plain(comment));

/** Throws unless the value has each word of the claim, and a number that rounds to each of its numbers. */
export function requireClaim(value: unknown, claim: string): void {
  const shown = inspect(value, { depth: 6, maxArrayLength: 1000, breakLength: Infinity });
  const numbers = [...shown.matchAll(NUMBER)].map(([text]) => Number(text));
  const hasNumber = ([text, decimals = "", exponent = "0"]: RegExpMatchArray) =>
    numbers.some((x) => Math.abs(x - Number(text)) <= 0.500001 * 10 ** (Number(exponent) - decimals.length));
  const words = [...claim.matchAll(/"(.*?)"|\b(true|false)\b/g)].map(([, quoted, bare]) => quoted ?? bare);
  const claimed = [...plain(claim.replace(/".*?"/g, "")).matchAll(NUMBER)];
  if (!claimed.every(hasNumber) || !words.every((word) => shown.includes(word)))
    throw new Error(`The comment says ${claim}, but the value is ${shown}.`);
}

/** Throws unless the lines of a transcript come in the output, in order. A line of "…" stands for any. */
export function requireTranscript(output: string, transcript: string): void {
  const linesOf = (text: string) => text.split("\n").map((line) => line.trim().replace(/\s+/g, " "));
  const printed = linesOf(output);
  let from = 0;
  for (const line of linesOf(transcript).filter((line) => line !== "" && line !== "…")) {
    from = printed.indexOf(line, from) + 1;
    if (from === 0) throw new Error(`The page shows\n  ${line}\nbut the command printed\n${output}`);
  }
}
