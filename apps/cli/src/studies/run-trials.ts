import { join } from "node:path";
import { InputError, isInputError } from "@shadowfield/core";
import { writeAtomically } from "../files.js";
import { EXIT_INTERRUPTED, interruptible, progressBar } from "../terminal.js";
import type { Share } from "./commands.js";
import { type Inventory, shardFolder, shardName } from "./inventory.js";
import type { Pool, Thread } from "./pool.js";
import { piecesOf, type Stretch, trialsIn } from "./stretches.js";
import type { Case, Study } from "./study.js";

/** The exit code of a program ended by SIGTERM, which a scheduler sends when time is up. */
const EXIT_TERMINATED = 143;
const PROGRESS_EVERY_MS = 200;

export interface Run {
  readonly study: Study;
  readonly inventory: Inventory;
  readonly pool: Pool;
  readonly share: Share | undefined;
  readonly checkpointS: number;
}

/** Says which scenario a thread's complaint is about. */
export const about =
  ({ name }: Study, { label }: Case) =>
  (error: unknown) => {
    throw isInputError(error) ? new InputError(`${name}, with ${label}: ${error.message}`) : error;
  };

async function runPieces(
  { study, inventory, pool, share, checkpointS: seconds }: Run,
  missing: readonly Stretch[],
) {
  const shard = share ? `${share.index}/${share.count}` : null;
  const plans = new Map<Case, Promise<unknown>>();
  function planOf(of: Case, thread: Thread) {
    const [stored] = inventory.shardsOf(of);
    if (!plans.has(of))
      plans.set(
        of,
        stored ? Promise.resolve(stored.plan) : thread.ask("plan", { of, questions: study.questions }),
      );
    return plans.get(of) as Promise<unknown>;
  }
  await pool.each(piecesOf(missing, pool.size), async (stretch, thread) => {
    const refuse = about(study, stretch.of);
    const plan = await planOf(stretch.of, thread).catch(refuse);
    while (!pool.isStopped) {
      const { file, isFinished } = await thread
        .ask("advance", { stretch, plan, shard, seconds })
        .catch(refuse);
      await writeAtomically(join(shardFolder(study), shardName(stretch)), file).catch((error) => {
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

/** Runs and stores the trials of a share that are missing. A signal stores what is under way, and sets the exit code. */
export async function runTrials(run: Run): Promise<void> {
  const { inventory, pool, share } = run;
  const missing = inventory.missing(share);
  const bar = progressBar(" (Ctrl-C: store and stop)");
  const total = trialsIn(missing);
  const timer = setInterval(
    () =>
      bar.update({ stage: pool.trialsRun > 0 ? "trials" : "trials, planning", done: pool.trialsRun, total }),
    PROGRESS_EVERY_MS,
  );
  const stopWith = (exitCode: number) => () => {
    process.exitCode = exitCode;
    pool.stop();
  };
  const onTerminate = stopWith(EXIT_TERMINATED);
  process.on("SIGTERM", onTerminate);
  try {
    await interruptible((signal) => {
      signal.addEventListener("abort", stopWith(EXIT_INTERRUPTED));
      return runPieces(run, missing);
    });
  } finally {
    process.off("SIGTERM", onTerminate);
    clearInterval(timer);
    bar.clear();
  }
}
