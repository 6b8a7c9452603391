import { booleanField, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { longRunFields, objectField, textField, type Watchers } from "@shadowfield/core/parts";
import { threadCount } from "@shadowfield/core/parts/node";
import type { Findings } from "@shadowfield/numerics/parts";
import type { StudyResult } from "../api.js";
import { Inventory } from "../inventory.js";
import { resultOf } from "../result.js";
import { about, type Case } from "../study.js";
import type { MergeOptions, StoredStudy } from "./api.js";
import { onDisk, type StudyOnDisk } from "./folder.js";
import { loadShard, shardPaths } from "./shard-store.js";
import { StudyThreads } from "./study-threads.js";

export async function mergeOn(
  threads: StudyThreads,
  study: StudyOnDisk,
  inventory: Inventory,
  { onProgress }: Watchers,
): Promise<StudyResult> {
  const { scenarios, questions } = study;
  const found = new Map<Case, Findings>();
  await threads.each(scenarios, async (of, thread) => {
    found.set(
      of,
      await thread.ask("merge", { of, shards: inventory.shardsOf(of), questions }).catch(about(study, of)),
    );
    onProgress?.({ stage: "scenarios merged", done: found.size, total: scenarios.length });
  });
  return resultOf(study, inventory, found);
}

const optionsField = objectField({
  paths: withDefault(listField(textField()), []),
  skipForeign: withDefault(booleanField(), false),
  threads: orNone(numberField()),
  onProgress: longRunFields.onProgress,
});

/**
 * Checks the shards that runs have stored, and puts them together.
 * @throws RangeError unless they hold every trial once. Its `items` list what is damaged, foreign or missing.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 6 }, trials: 100 };
 * (await import("node:fs")).writeFileSync("halves.json", JSON.stringify(json));
 * const study = await openStudy("halves.json");
 * for (const index of [1, 2]) await sweepStudy(study, { shard: { index, count: 2 } });
 * (await mergeStudy(study)).scenarios[0].trials; // 100
 */
export async function mergeStudy(stored: StoredStudy, options: MergeOptions = {}): Promise<StudyResult> {
  const study = onDisk(stored);
  const { paths, skipForeign, threads: size, onProgress } = optionsField.read(options, "");
  const threads = new StudyThreads(study, threadCount(size));
  const inventory = await Inventory.of(study, await shardPaths(study, paths), loadShard);
  return mergeOn(threads, study, inventory.requireComplete(skipForeign), { onProgress }).finally(() =>
    threads.close(),
  );
}
