import { stat } from "node:fs/promises";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { InputError } from "@shadowfield/core";
import { fieldError, fieldTypeError, requireKeys, textField } from "@shadowfield/core/parts";
import { readInput, sourceName } from "@shadowfield/io/parts/node";
import type { InputFile } from "@shadowfield/readings";
import { digestOf } from "../digest.js";
import { checked, type CheckedStudy, readStudy, STUDY_COMES_FIRST } from "../study.js";
import type { OpenOptions, StoredStudy } from "./api.js";

/** A study on disk as this package knows it. */
export interface StudyOnDisk extends CheckedStudy, Pick<StoredStudy, "folder" | "paths"> {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** The files that it names, by those names. */
  readonly files: ReadonlyMap<string, InputFile>;
  readonly options: OpenOptions;
}

export function onDisk(study: StoredStudy): StudyOnDisk {
  if ("files" in checked(study)) return study as StudyOnDisk;
  throw fieldTypeError("study", "must be what openStudy gave.");
}

/** What the copy of a file is called beside a frozen study. */
export const frozenName = (name: string) => `${digestOf(name, 8)}-${basename(name)}`;

/**
 * Reads a study's file, and the files that it names beside it. The path "-" is standard input.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 6 }, trials: 100 };
 * (await import("node:fs")).writeFileSync("outage.json", JSON.stringify(json));
 * (await openStudy("outage.json")).folder; // "outage.sweep"
 */
export async function openStudy(path: string, options: OpenOptions = {}): Promise<StoredStudy> {
  const keys = ["folder", "isFrozen", "release", "seed", "trials", "describeOption"];
  const { folder, isFrozen, seed, trials, describeOption } = requireKeys("", options, keys);
  if (textField().read(path, "path") === "-" && folder === undefined)
    throw fieldError("folder", "is missing, and a study from standard input has none of its own.");
  if (path !== "-" && (await stat(path).catch(() => undefined))?.isDirectory())
    throw new InputError(`${path} is a folder. ${STUDY_COMES_FIRST}`);
  const bytes = await readInput(path);
  const files = new Map<string, InputFile>();
  async function readBeside(name: string): Promise<InputFile> {
    const located = isFrozen ? frozenName(name) : name;
    const beside = isAbsolute(located) ? located : join(dirname(path), located);
    const source = beside === "-" ? "./-" : beside;
    const file = { source, bytes: await readInput(source) };
    files.set(name, file);
    return file;
  }
  const study = await readStudy(bytes, {
    source: sourceName(path),
    readFile: readBeside,
    seed,
    trials,
    describeOption,
  });
  const stored: StudyOnDisk = {
    ...checked(study),
    ...{ path, bytes, files, options },
    folder: folder ?? join(dirname(path), `${basename(path, extname(path))}.sweep`),
    paths: [path, ...[...files.values()].map(({ source }) => source)],
  };
  return stored;
}
