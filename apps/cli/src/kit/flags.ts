import { type Command, InvalidArgumentError, Option } from "commander";

const NUMBER = /^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a flag's value as a number. Its range is for the library to check. */
export function parseNumber(text: string): number {
  const plain = text.trim().replace("\u2212", "-");
  if (!NUMBER.test(plain)) throw new InvalidArgumentError("Give a plain number, such as 1000, -2.5 or 1e6.");
  return Number(plain.replaceAll("_", ""));
}

/** Reads numbers between commas. A repeated flag adds to the list. */
export function parseNumbers(text: string, previous: number[] = []): number[] {
  return [...previous, ...text.split(",").map(parseNumber)];
}

export function parsePoint(text: string): number[] {
  const point = parseNumbers(text);
  if (point.length !== 2) throw new InvalidArgumentError("Give two numbers, X,Y.");
  return point;
}

/** The two numbers of a flag that takes either X,Y or a path. */
export function pointIn(text: string): number[] | undefined {
  const parts = text.replaceAll("\u2212", "-").split(",");
  return parts.length === 2 && parts.every((part) => NUMBER.test(part.trim())) ? parsePoint(text) : undefined;
}

/** Reads names between commas. A repeated flag adds to the list. */
export const parseList = (text: string, previous: string[] = []) => [
  ...previous,
  ...text.split(",").map((item) => item.trim()),
];

export const regionOption = (what: string) =>
  new Option("--region <X1,Y1,X2,Y2>", `${what}; LAT,LON pairs if the table has those`).argParser((text) => {
    const corners = parseNumbers(text);
    if (corners.length === 4) return corners;
    throw new InvalidArgumentError("Give two opposite corners, as four numbers.");
  });

export type Assignment = readonly [name: string, value: string];

/** Reads `name=value`. A repeated flag adds to the list. */
export function parseAssignment(text: string, previous: Assignment[] = []): Assignment[] {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as name=value.");
  return [...previous, [text.slice(0, at).trim(), text.slice(at + 1).trim()]];
}

export function parseSize(text: string): number[] {
  const size = text.split(/[x×,]/i);
  if (size.length > 2) throw new InvalidArgumentError("Give the cells along x and y, such as 256x128.");
  return [size[0], size.at(-1) as string].map(parseNumber);
}

export const seedOption = (fallback = "a fresh one, which is printed") =>
  new Option("--seed <seed>", `a number or text (default: ${fallback})`);

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly plot?: string;
}

export const withOutput = (command: Command, out: string, plot: string, examples: string) =>
  command
    .optionsGroup("Output:")
    .option("--json", "print one JSON object instead of the summary")
    .option("--out <file>", out)
    .option("--plot <file>", `${plot} (.svg or .png)`)
    .addHelpText("after", `\nExamples:${examples}`);

export const frequencyOption = () =>
  new Option("--frequency <MHz>", "take that from free space instead")
    .argParser(parseNumber)
    .conflicts("referenceLoss");

/** Adds --method, and a line of help for each. Key `methods` by the library's type, and none can be left out. */
export function withMethods(
  command: Command,
  option: Option,
  methods: Readonly<Record<string, string>>,
): Command {
  const names = Object.keys(methods);
  const width = Math.max(...names.map(({ length }) => length));
  const lines = names.map((name) => `  ${name.padEnd(width)}  ${methods[name]}`);
  return command.addOption(option.choices(names)).addHelpText("after", `\nMethods:\n${lines.join("\n")}`);
}

/** The value of a `--set`. */
export function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}
