import { parentPort, workerData } from "node:worker_threads";
import { InputError, isInputError } from "@shadowfield/core";
import { type TrialRunner, TrialSummary } from "@shadowfield/numerics/parts";
import { VERSION } from "../version.js";
import { digestOf } from "./digest.js";
import { loadKind } from "./kinds/index.js";
import type { Reply, Request, SharedState, Tasks } from "./pool.js";
import { encodeShard, readShard, storedSummary } from "./shard-file.js";
import type { Case } from "./study.js";

const PROBE_TRIALS = 8;
const { stop, trialsRun } = workerData as SharedState;

const experimentOf = async (one: Case) => (await loadKind(one.kind)).experiment(one);

/** The scenario that this thread ran last, and the shard that it is adding to. */
let started: { id: string; runner: TrialRunner; probe: string } | undefined;
let open: { id: string; first: number; next: number; summary: TrialSummary } | undefined;

async function start(one: Case, plan: unknown) {
  const runner = (await experimentOf(one)).start(plan);
  const summary = new TrialSummary();
  runner.run(0, (await loadKind(one.kind)).probeTrials ?? PROBE_TRIALS, summary);
  return { id: one.id, runner, probe: digestOf(storedSummary(summary.pack())) };
}

const tasks: Tasks = {
  // A plan goes through JSON here as it does on disk, so that a resumed run has the very same.
  plan: async ({ of, questions }) => JSON.parse(JSON.stringify((await experimentOf(of)).plan(questions))),

  async advance({ stretch: { of, first, end }, plan, shard, seconds }) {
    if (started?.id !== of.id) started = await start(of, plan);
    if (open?.id !== of.id || open.first !== first)
      open = { id: of.id, first, next: first, summary: new TrialSummary() };
    const { runner, probe } = started;
    const untilMs = performance.now() + 1000 * seconds;
    do {
      const size = Math.min(end - open.next, runner.batch - (open.next % runner.batch));
      runner.run(open.next, size, open.summary);
      open.next += size;
      Atomics.add(trialsRun, 0, BigInt(size));
    } while (open.next < end && performance.now() < untilMs && Atomics.load(stop, 0) === 0);
    const { kind, label, digest: scenario, seed, trials } = of;
    const header = {
      kind,
      label,
      scenario,
      seed,
      trials,
      first,
      count: open.next - first,
      shard,
      release: VERSION,
      probe,
      plan,
    };
    return { isFinished: open.next === end, file: encodeShard(header, open.summary.pack()) };
  },

  async merge({ of, shards, questions }) {
    [started, open] = [undefined, undefined];
    const summary = new TrialSummary();
    for (const { path, first, count } of shards) {
      const { header, unpack } = await readShard(path);
      if (header.first !== first || header.count !== count)
        throw new InputError(
          `${path} changed while it was being merged. Let the run that writes it end, and merge again.`,
        );
      summary.addPacked(unpack());
    }
    return (await experimentOf(of)).findings(shards[0].plan, summary, questions);
  },
};

parentPort?.on("message", async ({ name, input }: Request) => {
  const reply = (message: Reply) => parentPort?.postMessage(message);
  try {
    reply({ output: await tasks[name](input as never) });
  } catch (error) {
    reply({
      failure: isInputError(error) ? error.message : String((error as Error).stack),
      isInputError: isInputError(error),
    });
  }
});
