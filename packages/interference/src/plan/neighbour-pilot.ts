// The bias of conditioning each interferer on few neighbours, in the units of bias.ts.
import { linearToDb, NEPERS_PER_DB } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import { createEngine } from "../engine/engine.js";
import type { Job } from "../engine/job.js";
import { fixed } from "../layouts/fixed.js";
import { linkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Bias } from "./bias.js";
import { costModel } from "./cost.js";

/** Multiples of 4, as the kernel needs. */
export const NEIGHBOUR_COUNTS = [12, 20, 32];
/** Stands in for the exact answer. */
const REFERENCE_NEIGHBOURS = 48;
const PILOT_INTERFERERS = 20_000;
/** For the layouts that the pilot did not see. */
const MARGIN = 1.2;

/** The scenario with at most `PILOT_INTERFERERS`. Fixed positions keep the strongest half, and a sample of the rest. */
function thinned(scenario: Scenario): Scenario {
  const { interferers, layout } = scenario;
  if (interferers <= PILOT_INTERFERERS) return scenario;
  if (!isModelOf(layout, fixed)) return { ...scenario, interferers: PILOT_INTERFERERS };
  const { positionsM, powersDbm, lossesDb, sigmasDb, activities } = layout;
  const budget = linkBudget(scenario);
  // A device's own spread and activity count as they do in its mean power.
  const levels = positionsM.map(
    ([x, y], i) =>
      budget.levelDbm(x, y, undefined, lossesDb?.[i]) +
      (powersDbm?.[i] ?? 0) +
      0.5 * NEPERS_PER_DB * (sigmasDb?.[i] ?? 0) ** 2 +
      linearToDb(activities?.[i] ?? 1),
  );
  // Two silent devices differ by NaN.
  const ranked = [...levels.keys()].sort((i, j) => levels[j] - levels[i] || 0);
  const half = PILOT_INTERFERERS / 2;
  const kept = Array.from(
    { length: PILOT_INTERFERERS },
    (_, k) => ranked[k < half ? k : half + Math.floor(((k - half) * (interferers - half)) / half)],
  );
  const keptOf = (values: readonly number[] | null) => values && kept.map((i) => values[i]);
  const fewer = fixed({
    positionsM: kept.map((i) => positionsM[i]),
    powersDbm: keptOf(powersDbm),
    lossesDb: keptOf(lossesDb),
    sigmasDb: keptOf(sigmasDb),
    activities: keptOf(activities),
  });
  return { ...scenario, layout: fewer, interferers: PILOT_INTERFERERS };
}

/**
 * A shift of s and a stretch of t, in deviations of the logarithm, move the cdf by at most 0.8 s + 0.9 t standard errors
 * of one trial. Paired trials share their noise, so few of them measure both.
 */
function biasBetween(samples: Float64Array, reference: Float64Array): Bias {
  const active = [...reference.keys()].filter((i) => reference[i] > 0 && samples[i] > 0);
  const [ours, theirs] = [samples, reference].map((values) => active.map((i) => Math.log(values[i])));
  const width = active.length > 1 ? Math.sqrt(sampleVariance(theirs)) : 0;
  if (!(width > 0)) return { estimate: 0, bound: 0 };
  const [ourMean, theirMean] = [sampleMean(ours), sampleMean(theirs)];
  const shifts = ours.map((value, i) => (0.8 * (value - theirs[i])) / width);
  const stretches = ours.map(
    (value, i) => (0.45 * ((value - ourMean) ** 2 - (theirs[i] - theirMean) ** 2)) / width ** 2,
  );
  const measured = Math.abs(sampleMean(shifts)) + Math.abs(sampleMean(stretches));
  const noise = Math.sqrt((sampleVariance(shifts) + sampleVariance(stretches)) / active.length);
  return { estimate: Math.max(0, measured - 2 * noise), bound: MARGIN * measured + noise };
}

/** Measures the bias of each of {@link NEIGHBOUR_COUNTS}. Its seed is constant, so every seed of the user's gets the same plan. */
export function neighbourPilot(scenario: Scenario): { costNs: number; run(): Bias[] } {
  const piloted = thinned(scenario);
  const trials = 4 * Math.round(Math.max(500, Math.min(2000, 4e6 / piloted.interferers)));
  const reuse = { trialsPerLayout: piloted.interferers > 1000 ? trials : trials / 4, trialsPerChannel: 1 };
  const jobs = [REFERENCE_NEIGHBOURS, ...NEIGHBOUR_COUNTS].map((neighbours): Job => ({
    sampling: { method: "neighbours", neighbours },
    reuse,
    seed: "pilot",
  }));
  const cost = costModel(piloted, linkBudget(piloted));
  // Denser points leave more to be carried from afar. This allows for it beyond the pilot's size.
  const growth = (scenario.interferers / piloted.interferers) ** 0.15;
  return {
    costNs: jobs.reduce((sum, { sampling }) => sum + cost(sampling, reuse, trials), 0),
    run() {
      const [reference, ...others] = jobs.map((job) => createEngine(piloted, job)(0, trials));
      return others.map((samples, i) => {
        const { estimate, bound } = biasBetween(samples, reference);
        // The bias falls as the square of the count, so the reference keeps this share of it.
        const unseen = (NEIGHBOUR_COUNTS[i] / REFERENCE_NEIGHBOURS) ** 2;
        return { estimate: estimate / (1 - unseen), bound: (growth * bound) / (1 - unseen) };
      });
    },
  };
}
