import {
  choiceField,
  type Fields,
  InputError,
  isInputError,
  numberField,
  orNone,
  type Seed,
} from "@shadowfield/core";
import { isObject, objectField, seedField, textField, uncheckedField } from "@shadowfield/core/parts";
import type { PackedSummary } from "@shadowfield/numerics/parts";
import type { ShardFile, StudyKind } from "./api.js";
import { fromBase64, toBase64 } from "./base64.js";
import { digestOf } from "./digest.js";
import { KIND_NAMES } from "./kinds/index.js";

export const SHARD_VERSION = 1;

/** What a shard file says of itself. */
export interface ShardHeader {
  readonly kind: StudyKind;
  /** The scenario, for people. */
  readonly label: string;
  /** The digest of the kind, the scenario and the options. */
  readonly scenario: string;
  readonly seed: Seed;
  /** Of the whole scenario. The file holds `count` of them, from number `first` on. */
  readonly trials: number;
  readonly first: number;
  readonly count: number;
  /** The `--shard` that wrote it. */
  readonly shard: string | null;
  /** The release that wrote it, and the digest of the scenario's first trials as that computed them. */
  readonly release: string;
  readonly probe: string;
  readonly plan: unknown;
}

interface StoredSummary {
  readonly histograms: Readonly<Record<string, string>>;
  readonly ratios: PackedSummary["ratios"];
}

const recordOf = (values: object) => ({ type: "object", additionalProperties: values });

/** The checksum vouches for the plan and the summary. */
const contentFields: Fields<ShardHeader & { formatVersion: number; summary: StoredSummary }> = {
  formatVersion: numberField({ integer: true, min: 1, max: SHARD_VERSION }),
  kind: choiceField(KIND_NAMES),
  label: textField(),
  scenario: textField(),
  seed: seedField,
  trials: numberField({ integer: true, min: 1 }),
  first: numberField({ integer: true, min: 0 }),
  count: numberField({ integer: true, min: 1 }),
  shard: orNone(textField()),
  release: textField(),
  probe: textField(),
  plan: uncheckedField({ type: ["object", "null"] }),
  summary: objectField<StoredSummary>({
    histograms: uncheckedField(recordOf({ type: "string", contentEncoding: "base64" })),
    ratios: uncheckedField(
      recordOf({
        type: "array",
        minItems: 6,
        maxItems: 6,
        items: { type: "array", items: { type: "number" } },
      }),
    ),
  }),
};
const contentField = objectField(contentFields);

export const shardSchema = objectField({ ...contentFields, checksum: textField() }).schema;

const mapValues = <A, B>(record: Readonly<Record<string, A>>, change: (value: A) => B) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));

export const storedSummary = ({ histograms, ratios }: PackedSummary): StoredSummary => ({
  histograms: mapValues(histograms, toBase64),
  ratios,
});

export function encodeShard(header: ShardHeader, packed: PackedSummary): string {
  const [head, summary] = [{ formatVersion: SHARD_VERSION, ...header }, storedSummary(packed)];
  const fields = Object.entries({ ...head, checksum: digestOf({ ...head, summary }, 64), summary });
  return `{\n${fields.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(",\n")}\n}\n`;
}

const RUN_AGAIN = "Copy it again, or delete it and run its trials again.";

function parseShard(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    const isCut = !text.trimEnd().endsWith("\n}");
    throw new InputError(`is ${isCut ? "truncated" : "damaged: it is not JSON"}. ${RUN_AGAIN}`);
  }
}

function decoded(text: string) {
  const file = parseShard(text);
  if (!isObject(file) || !("checksum" in file && "formatVersion" in file))
    throw new InputError("is not a shard. Move it away.");
  const { checksum, ...content } = file;
  if (file.formatVersion !== SHARD_VERSION)
    throw new InputError(
      `has format version ${JSON.stringify(file.formatVersion)}, and this release reads version ${SHARD_VERSION}. Upgrade shadowfield.`,
    );
  if (checksum !== digestOf(content, 64))
    throw new InputError(`is damaged: its checksum does not match. ${RUN_AGAIN}`);
  const { summary, ...header } = contentField.read(content, "");
  const unpack = (): PackedSummary => ({
    ...summary,
    histograms: mapValues(summary.histograms, fromBase64),
  });
  return { header, unpack };
}

/** Reads and verifies a shard. An error starts with its name. */
export function decodeShard({ name, text }: ShardFile) {
  try {
    return decoded(text);
  } catch (error) {
    throw isInputError(error) ? new InputError(`${name} ${error.message}`) : error;
  }
}

/** Gives the shard of a name: from a disk, or from memory. */
export type ShardLoader = (name: string) => ShardFile | Promise<ShardFile>;
