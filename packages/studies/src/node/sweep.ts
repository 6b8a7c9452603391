import { join } from "node:path";
import { InputError, isInputError, numberField, orNone, withDefault } from "@shadowfield/core";
import { longRunFields, objectField } from "@shadowfield/core/parts";
import { type Thread, threadCount } from "@shadowfield/core/parts/node";
import { makeFolder, writeAtomically } from "@shadowfield/io/parts/node";
import { Inventory, shardName } from "../inventory.js";
import { piecesOf, shareField, stretchesOf, trialsIn, WHOLE } from "../stretches.js";
import { about, type Case } from "../study.js";
import { shareText, type StudyTasks } from "../trials.js";
import type { StoredStudy, Sweep, SweepOptions } from "./api.js";
import { withClaim } from "./claims.js";
import { onDisk, type StudyOnDisk } from "./folder.js";
import { mergeOn } from "./merge.js";
import { shardFolder, stateOf, takeStock } from "./shard-store.js";
import { queueIfUsed, requireIdle } from "./slurm/queue.js";
import { StudyThreads } from "./study-threads.js";

const PROGRESS_EVERY_MS = 200;

export const checkpointField = numberField({ above: 0 });

const optionsField = objectField({
  shard: orNone(shareField),
  threads: orNone(numberField()),
  checkpointS: withDefault(checkpointField, 30),
  ...longRunFields,
});

type SweepSettings = ReturnType<typeof optionsField.read>;

async function runPieces(
  threads: StudyThreads,
  study: StudyOnDisk,
  inventory: Inventory,
  { shard: share, checkpointS: seconds }: SweepSettings,
) {
  const shard = shareText(share);
  const plans = new Map<Case, Promise<unknown>>();
  function planOf(of: Case, thread: Thread<StudyTasks>) {
    const [stored] = inventory.shardsOf(of);
    if (!plans.has(of))
      plans.set(
        of,
        stored ? Promise.resolve(stored.plan) : thread.ask("plan", { of, questions: study.questions }),
      );
    return plans.get(of) as Promise<unknown>;
  }
  await threads.each(piecesOf(inventory.missing(share ?? WHOLE), threads.size), async (stretch, thread) => {
    const refuse = about(study, stretch.of);
    const plan = await planOf(stretch.of, thread).catch(refuse);
    while (!threads.isStopped) {
      const { text, isFinished } = await thread
        .ask("advance", { stretch, plan, shard, seconds })
        .catch(refuse);
      await writeAtomically(join(shardFolder(study), shardName(stretch)), text).catch((error) => {
        throw isInputError(error)
          ? new InputError(
              `${error.message} The shards stored so far are whole, and the same command resumes from them.`,
            )
          : error;
      });
      if (isFinished) return;
    }
  });
}

async function runHere(threads: StudyThreads, study: StudyOnDisk, settings: SweepSettings): Promise<Sweep> {
  const { shard, signal, onProgress } = settings;
  const share = shard ?? WHOLE;
  // One of many shards reads only the files of its own scenarios.
  const own = shard ? stretchesOf(study.scenarios, shard).map(({ of }) => of) : undefined;
  const before = (await takeStock(study, own)).requireSound();
  const total = trialsIn(before.missing(share));
  const report = () =>
    onProgress?.({
      stage: threads.trialsRun > 0 ? "trials" : "trials, planning",
      done: threads.trialsRun,
      total,
    });
  const stop = () => threads.stop();
  const timer = setInterval(report, PROGRESS_EVERY_MS);
  signal?.addEventListener("abort", stop);
  if (signal?.aborted) stop();
  await runPieces(threads, study, before, settings).finally(() => {
    clearInterval(timer);
    signal?.removeEventListener("abort", stop);
  });
  const { trialsRun, isStopped } = threads;
  const inventory = trialsRun > 0 ? (await takeStock(study, own)).requireSound() : before;
  const result = shard || isStopped ? null : await mergeOn(threads, study, inventory, settings);
  return { ...stateOf(study, inventory, share), trialsRun, result };
}

/**
 * Runs on worker threads the trials that the study's folder lacks, stores them, and merges them. A signal stores what is
 * under way, and the same call resumes from there.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4 }, trials: 1000, vary: { sigmaDb: [6, 12] } };
 * (await import("node:fs")).writeFileSync("spreads.json", JSON.stringify(json));
 * (await sweepStudy(await openStudy("spreads.json"), { threads: 2 })).progress.trialsStored; // 2000
 */
export async function sweepStudy(stored: StoredStudy, options: SweepOptions = {}): Promise<Sweep> {
  const [study, settings] = [onDisk(stored), optionsField.read(options, "")];
  const threads = new StudyThreads(study, threadCount(settings.threads));
  const run = () => runHere(threads, study, settings).finally(() => threads.close());
  await makeFolder(shardFolder(study));
  // Slurm's queue says what its tasks are running, so they leave no mark.
  if (study.options.isFrozen) return run();
  return withClaim(shardFolder(study), settings.shard ?? WHOLE, async () => {
    requireIdle((await queueIfUsed(study)).jobs, "run it here");
    return run();
  });
}
