import { readdir, readFile, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { InputError } from "@shadowfield/core";
import { fileError } from "@shadowfield/io/parts/node";
import type { ShardFile } from "../api.js";
import { Inventory } from "../inventory.js";
import { costNsOf, stretchesOf, trialsIn, WHOLE } from "../stretches.js";
import type { Case } from "../study.js";
import type { FolderState, StoredStudy } from "./api.js";
import { onDisk, type StudyOnDisk } from "./folder.js";

export const shardFolder = ({ folder }: Pick<StoredStudy, "folder">) => join(folder, "shards");

export async function loadShard(name: string): Promise<ShardFile> {
  const text = await readFile(name, "utf8").catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`${name} cannot be read (${error.code}). Check its permissions.`);
  });
  return { name, text };
}

async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return [];
    throw fileError("read", folder, error);
  });
  return names
    .filter((name) => /^[^.].*\.json$/i.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The files of the study's own folder; with `only`, just those named for these scenarios. */
async function storedFiles(study: StudyOnDisk, only?: readonly Case[]): Promise<string[]> {
  const ids = new Set(only?.map(({ id }) => id));
  return (await filesIn(shardFolder(study))).filter((path) => !only || ids.has(basename(path).split("-")[0]));
}

/** A file as it is; of a folder its files, or those of its `shards` if it is a study's. */
async function namedFiles(path: string): Promise<string[]> {
  const stats = await stat(path).catch((error) => Promise.reject(fileError("read", path, error)));
  if (!stats.isDirectory()) return [path];
  const inner = await filesIn(join(path, "shards"));
  return inner.length > 0 ? inner : filesIn(path);
}

/** The shard files among these files and folders; without any, those in the study's own folder. */
export const shardPaths = async (study: StoredStudy, named: readonly string[] = []) =>
  named.length > 0 ? (await Promise.all(named.map(namedFiles))).flat() : storedFiles(onDisk(study));

/** What the study's own folder holds; with `only`, of these scenarios. */
export const takeStock = async (study: StudyOnDisk, only?: readonly Case[]) =>
  Inventory.of(study, await storedFiles(study, only), loadShard);

export function stateOf(study: StudyOnDisk, inventory: Inventory, share = WHOLE): FolderState {
  const [all, missing] = [stretchesOf(study.scenarios, share), inventory.missing(share)];
  const trials = trialsIn(all);
  return {
    progress: {
      scenarios: all.length,
      scenariosFinished: all.length - new Set(missing.map(({ of }) => of)).size,
      trials,
      trialsStored: trials - trialsIn(missing),
      finished: missing.length === 0,
    },
    remainingS: costNsOf(missing) / 1e9,
    warnings: [...study.warnings, ...inventory.refused, ...inventory.foreignWarnings],
  };
}
