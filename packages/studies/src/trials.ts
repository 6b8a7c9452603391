import { InputError } from "@shadowfield/core";
import { asJson } from "@shadowfield/core/parts";
import { type Findings, type Questions, type TrialRunner, TrialSummary } from "@shadowfield/numerics/parts";
import type { StudyShare } from "./api.js";
import { digestOf } from "./digest.js";
import type { Shard } from "./inventory.js";
import { loadKind } from "./kinds/index.js";
import { decodeShard, encodeShard, type ShardLoader, storedSummary } from "./shard-file.js";
import type { Stretch } from "./stretches.js";
import type { Case } from "./study.js";

/** What one thread does for a study. Inputs and outputs are plain data. */
export interface StudyTasks {
  plan(input: { of: Case; questions: Questions }): Promise<unknown>;
  /** Runs a stretch for about `seconds`, on from where this thread left it, and returns the shard so far. */
  advance(input: {
    stretch: Stretch;
    plan: unknown;
    shard: string | null;
    seconds: number;
  }): Promise<{ isFinished: boolean; text: string }>;
  merge(input: { of: Case; shards: readonly Shard[]; questions: Questions }): Promise<Findings>;
}

export interface Surroundings {
  readonly load: ShardLoader;
  /** What the shards say that they were written by. */
  readonly release: string;
  /** Hears of every batch of trials. It returns false to stop. */
  afterBatch(trials: number): boolean;
}

/** What shards say of their writer, unless a program gives its own version. */
export const LIBRARY_RELEASE = "@shadowfield/studies";

const PROBE_TRIALS = 8;

export const shareText = (share: StudyShare | null) => share && `${share.index}/${share.count}`;

const experimentOf = async (one: Case) => (await loadKind(one.kind)).experiment(one);

async function start(one: Case, plan: unknown) {
  const runner = (await experimentOf(one)).start(plan);
  const summary = new TrialSummary();
  runner.run(0, (await loadKind(one.kind)).probeTrials ?? PROBE_TRIALS, summary);
  return { id: one.id, runner, probe: digestOf(storedSummary(summary.pack())) };
}

export function studyTasks({ load, release, afterBatch }: Surroundings): StudyTasks {
  /** The scenario that ran last, and the shard that is being added to. */
  let started: { id: string; runner: TrialRunner; probe: string } | undefined;
  let open: { id: string; first: number; next: number; summary: TrialSummary } | undefined;
  return {
    // A plan goes through JSON here as it does on disk, so that a resumed run has the very same.
    plan: async ({ of, questions }) => asJson((await experimentOf(of)).plan(questions)),

    async advance({ stretch: { of, first, end }, plan, shard, seconds }) {
      if (started?.id !== of.id) started = await start(of, plan);
      if (open?.id !== of.id || open.first !== first)
        open = { id: of.id, first, next: first, summary: new TrialSummary() };
      const { runner, probe } = started;
      const untilMs = performance.now() + 1000 * seconds;
      for (let goesOn = true; goesOn;) {
        const size = Math.min(end - open.next, runner.batch - (open.next % runner.batch));
        runner.run(open.next, size, open.summary);
        open.next += size;
        goesOn = afterBatch(size) && open.next < end && performance.now() < untilMs;
      }
      const { kind, label, digest: scenario, seed, trials } = of;
      const count = open.next - first;
      const header = { kind, label, scenario, seed, trials, first, count, shard, release, probe, plan };
      return { isFinished: open.next === end, text: encodeShard(header, open.summary.pack()) };
    },

    // One scenario's summary is held at a time, so memory does not grow with the study.
    async merge({ of, shards, questions }) {
      [started, open] = [undefined, undefined];
      const summary = new TrialSummary();
      for (const { path, first, count } of shards) {
        const { header, unpack } = decodeShard(await load(path));
        if (header.first !== first || header.count !== count)
          throw new InputError(
            `${path} changed while it was being merged. Let the run that writes it end, and merge again.`,
          );
        summary.addPacked(unpack());
      }
      return (await experimentOf(of)).findings(shards[0].plan, summary, questions);
    },
  };
}
