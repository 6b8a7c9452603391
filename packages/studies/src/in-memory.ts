// Studies on the calling thread, with shards as values. They give the same numbers as those on disk.
import { listField, type LongRunOptions, orNone } from "@shadowfield/core";
import { longRunFields, objectField, requireKeys, textField } from "@shadowfield/core/parts";
import type { Findings } from "@shadowfield/numerics/parts";
import type { ShardFile, Study, StudyResult, StudyShare } from "./api.js";
import { Inventory, shardName } from "./inventory.js";
import { resultOf } from "./result.js";
import { shareField, stretchesOf, trialsIn, WHOLE } from "./stretches.js";
import { about, type Case, checked } from "./study.js";
import { LIBRARY_RELEASE, shareText, studyTasks, type Surroundings } from "./trials.js";

/** Which of a study's trials to run. */
export interface ShardOptions extends LongRunOptions {
  /** Default: all. */
  readonly shard?: StudyShare;
}

function tasksOn(shards: readonly ShardFile[], afterBatch: Surroundings["afterBatch"] = () => true) {
  const byName = new Map(shards.map((shard) => [shard.name, shard]));
  const load = (name: string) => byName.get(name) as ShardFile;
  return { load, ...studyTasks({ load, release: LIBRARY_RELEASE, afterBatch }) };
}

/**
 * Runs one share of a study, and gives a shard for each scenario that it touches. Shares may run anywhere, in any order.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 6 }, trials: 100 };
 * const study = await readStudy(new TextEncoder().encode(JSON.stringify(json)));
 * (await runShard(study, { shard: { index: 1, count: 2 } })).length; // 1
 */
export async function runShard(study: Study, options: ShardOptions = {}): Promise<ShardFile[]> {
  const { scenarios, questions } = checked(study);
  const { shard, onProgress, signal } = objectField({ shard: orNone(shareField), ...longRunFields }).read(
    options,
    "",
  );
  const stretches = stretchesOf(scenarios, shard ?? WHOLE);
  const total = trialsIn(stretches);
  let done = 0;
  const tasks = tasksOn([], (trials) => {
    onProgress?.({ stage: "trials", done: (done += trials), total });
    signal?.throwIfAborted();
    return true;
  });
  const files: ShardFile[] = [];
  for (const stretch of stretches) {
    const refuse = about(study, stretch.of);
    const plan = await tasks.plan({ of: stretch.of, questions }).catch(refuse);
    const { text } = await tasks
      .advance({ stretch, plan, shard: shareText(shard), seconds: Infinity })
      .catch(refuse);
    files.push({ name: shardName(stretch), text });
  }
  return files;
}

/**
 * Puts shards together. The result does not depend on how the study was cut.
 * @throws RangeError unless the shards hold every trial of this study once.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 6 }, trials: 100 };
 * const study = await readStudy(new TextEncoder().encode(JSON.stringify(json)));
 * const halves = await Promise.all([1, 2].map((index) => runShard(study, { shard: { index, count: 2 } })));
 * (await mergeShards(study, halves.flat())).scenarios[0].trials; // 100
 */
export async function mergeShards(study: Study, shards: readonly ShardFile[]): Promise<StudyResult> {
  const own = checked(study);
  const files = listField(objectField<ShardFile>({ name: textField(), text: textField() })).read(
    shards,
    "shards",
  );
  const tasks = tasksOn(files);
  const inventory = (
    await Inventory.of(
      own,
      files.map(({ name }) => name),
      tasks.load,
    )
  ).requireComplete(false);
  const found = new Map<Case, Findings>();
  for (const of of own.scenarios)
    found.set(
      of,
      await tasks
        .merge({ of, shards: inventory.shardsOf(of), questions: own.questions })
        .catch(about(study, of)),
    );
  return resultOf(own, inventory, found);
}

/**
 * Runs a whole study on the calling thread. `sweepStudy` of `@shadowfield/studies/node` uses all cores, and can resume.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4 }, trials: 1000, vary: { sigmaDb: [6, 12] } };
 * (await runStudy(await readStudy(new TextEncoder().encode(JSON.stringify(json))))).scenarios[1].values; // { sigmaDb: 12 }
 */
export async function runStudy(study: Study, options: LongRunOptions = {}): Promise<StudyResult> {
  return mergeShards(study, await runShard(study, requireKeys("", options, Object.keys(longRunFields))));
}
