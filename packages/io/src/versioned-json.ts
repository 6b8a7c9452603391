import { InputError } from "@shadowfield/core";
import { describeValue, requireKeys, requireObject } from "@shadowfield/core/parts";
import { parse, printParseErrorCode, visit } from "jsonc-parser";
import type { SourceOptions } from "./api.js";
import { decodeText, guessedEncoding } from "./text.js";

/** A JSON object as it was read. */
export type JsonObject = Readonly<Record<string, unknown>>;

/** One kind of stored file. */
export interface FileFormat {
  /** What such a file is called in messages, such as "scenario". */
  readonly name: string;
  /** The current `formatVersion`. */
  readonly version: number;
  /** For each older version, the function that turns a file of it into the next. */
  readonly migrations?: Readonly<Record<number, (file: JsonObject) => JsonObject>>;
}

const MAX_DEPTH = 64;
const LENIENCY = { allowTrailingComma: true };

/** Finds what `JSON.parse` would report without a line, and what it would let pass: a key given twice. */
function requireWellFormed(text: string, source: string): void {
  const open: (Set<string> | undefined)[] = [];
  const refuse = (line: number, column: number, problem: string) => {
    throw new InputError(`${source}, line ${line + 1}, column ${column + 1}: ${problem}`);
  };
  const enter = (keys: Set<string> | undefined, line: number, column: number) => {
    if (open.push(keys) > MAX_DEPTH) refuse(line, column, `the nesting is deeper than ${MAX_DEPTH} levels.`);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => enter(new Set(), line, column),
      onArrayBegin: (_offset, _length, line, column) => enter(undefined, line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(key, _offset, _length, line, column) {
        if (key === "__proto__") refuse(line, column, 'the key "__proto__" is not allowed.');
        if (open.at(-1)?.has(key))
          refuse(line, column, `the key ${describeValue(key)} is given twice. Keep one.`);
        open.at(-1)?.add(key);
      },
      onError(code, offset, length, line, column) {
        const cause = printParseErrorCode(code)
          .replace(/(?<=.)[A-Z]/g, " $&")
          .toLowerCase();
        const place = length > 0 ? describeValue(text.slice(offset, offset + length)) : "the end of the file";
        refuse(
          line,
          column,
          `not valid JSON (${cause} at ${place}). Keys and text need straight double quotes, and numbers a decimal point.`,
        );
      },
    },
    LENIENCY,
  );
}

/** Reads any JSON, with comments and trailing commas if it has them. A fault is named by line and column. */
export function readJson(bytes: Uint8Array, options: SourceOptions): { value: unknown; warnings: string[] } {
  const { source } = requireKeys("", options, ["source"]);
  const warnings: string[] = [];
  const text = decodeText(bytes, source, () => warnings.push(guessedEncoding(source)));
  requireWellFormed(text, source);
  return { value: parse(text, [], LENIENCY), warnings };
}

/** True if the file starts as JSON does, in any of the encodings that are read. */
export function looksLikeJson(bytes: Uint8Array): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, 400).filter((byte) => byte > 32 && byte < 128));
  return /^(\{|\[[[\]]|\/[/*])/.test(head);
}

/** How to read a file that carries a `formatVersion`. */
export interface VersionedJsonOptions extends SourceOptions {
  /** What the file should be, and how to bring an older one up to date. */
  readonly format: FileFormat;
}

/**
 * Reads a JSON file that carries a `formatVersion`, and migrates it to the current one. Comments and trailing
 * commas are allowed. The package that owns the format checks its fields.
 */
export function readVersionedJson(
  bytes: Uint8Array,
  options: VersionedJsonOptions,
): { file: JsonObject; warnings: string[] } {
  const { source, format } = requireKeys("", options, ["format", "source"]);
  const { name, version, migrations = {} } = format;
  const { value, warnings } = readJson(bytes, { source });
  let file = requireObject(source, value);
  const found = file.formatVersion;
  if (found === undefined) {
    const misspelt = Object.keys(file).find((key) => /version/i.test(key));
    const remedy = misspelt
      ? `Rename ${describeValue(misspelt)} to it.`
      : `If it is a ${name}, add "formatVersion": ${version}.`;
    throw new InputError(`${source} has no formatVersion. ${remedy}`);
  }
  if (typeof found !== "number" || !Number.isInteger(found) || found < 1) {
    throw new InputError(
      `${source}: formatVersion must be a whole number such as ${version}, but is ${describeValue(found)}.`,
    );
  }
  if (found > version) {
    throw new InputError(
      `${source} has formatVersion ${found}, and this release reads a ${name} up to ${version}. Upgrade shadowfield.`,
    );
  }
  for (let at = found; at < version; at++) file = { ...migrations[at](file), formatVersion: at + 1 };
  return { file, warnings };
}
