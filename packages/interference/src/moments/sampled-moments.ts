import { NEPERS_PER_DB, type Random, randomStreams } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { comparePaths } from "@shadowfield/correlation";
import { sampleVariance } from "@shadowfield/numerics";
import { lastAtMost } from "@shadowfield/numerics/parts";
import { clustered } from "../layouts/clustered.js";
import { fixed } from "../layouts/fixed.js";
import { regionOf } from "../layouts/regions.js";
import { type Interferers, interferersAt, type LinkBudget, shadowedMoment } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";

/** The moments of X, the power received from one interferer before the random gain T. A layout's own activities are part of X. */
export interface TermMoments {
  /** A = E[X]. */
  readonly mean: number;
  /** B = E[X²]. */
  readonly meanSquare: number;
  /** C − A², for two distinct interferers. */
  readonly covariance: number;
}

const BATCHES = 16;
const POINTS_PER_BATCH = 25_000;
const PAIRS_PER_BATCH = 60_000;
/** All pairs of a fixed layout are summed up to this many. */
const MAX_SUMMED_PAIRS = 5e6;

/** One layout with the sums that need no pairs. */
function summed({ paths, levelsDbm, sigmasDb, activities }: Interferers) {
  const means = levelsDbm.map(
    (levelDbm, i) => (activities?.[i] ?? 1) * shadowedMoment(levelDbm, sigmasDb[i], 1),
  );
  const cumulative = new Float64Array(means.length);
  let [sum, squareSum, pairSum] = [0, 0, 0];
  means.forEach((mean, i) => {
    pairSum += 2 * mean * sum;
    cumulative[i] = sum += mean;
    squareSum += (activities?.[i] ?? 1) * shadowedMoment(levelsDbm[i], sigmasDb[i], 2);
  });
  return { paths, sigmasDb, means, cumulative, sum, squareSum, pairSum };
}

type SummedLayout = ReturnType<typeof summed>;

/** The sum over pairs of what correlated shadowing adds to E[Xi Xj]. Beyond `pairs`, the strong are sampled more often. */
function shadowingExcess(
  layout: SummedLayout,
  { correlation }: Scenario,
  pairs: number,
  random: Random,
): number {
  const { paths, sigmasDb, means, cumulative, sum } = layout;
  const excess = (i: number, j: number) =>
    Math.expm1(
      NEPERS_PER_DB ** 2 * sigmasDb[i] * sigmasDb[j] * correlation.between(comparePaths(paths[i], paths[j])),
    );
  let total = 0;
  if ((means.length * (means.length - 1)) / 2 <= pairs) {
    for (let i = 0; i < means.length; i++)
      for (let j = 0; j < i; j++) total += 2 * means[i] * means[j] * excess(i, j);
    return total;
  }
  if (sum === 0) return 0;
  const pick = () => lastAtMost(cumulative, sum * random.uniform()) + 1;
  for (let pair = 0; pair < pairs; pair++) {
    const [i, j] = [pick(), pick()];
    if (i !== j) total += excess(i, j);
  }
  return (total * sum ** 2) / pairs;
}

/** Averages over the interferers, and the pairs, of the given layouts. */
function averaged(layouts: SummedLayout[], scenario: Scenario, pairs: number, random: Random): TermMoments {
  let [mean, meanSquare, product] = [0, 0, 0];
  for (const layout of layouts) {
    const count = layout.means.length;
    const pairSum =
      layout.pairSum + shadowingExcess(layout, scenario, Math.ceil(pairs / layouts.length), random);
    mean += layout.sum / count / layouts.length;
    meanSquare += layout.squareSum / count / layouts.length;
    product += (count > 1 ? pairSum / (count * (count - 1)) : layout.sum ** 2) / layouts.length;
  }
  return { mean, meanSquare, covariance: product - mean ** 2 };
}

/**
 * Moments of layouts that quadrature cannot do, as independent batches whose spread shows their error. A fixed
 * layout of modest size is summed exactly, in one batch. The seed is constant: moments belong to the scenario.
 */
export function sampledMoments(scenario: Scenario, budget: LinkBudget): TermMoments[] {
  const { layout, interferers } = scenario;
  const random = randomStreams(0, "moments").at(0);
  const draw = (count: number) =>
    summed(interferersAt(layout.sample(count, random), count, scenario, budget));
  if (isModelOf(layout, fixed)) {
    const only = [draw(interferers)];
    if (interferers ** 2 / 2 <= MAX_SUMMED_PAIRS) return [averaged(only, scenario, MAX_SUMMED_PAIRS, random)];
    return Array.from({ length: BATCHES }, () => averaged(only, scenario, PAIRS_PER_BATCH, random));
  }
  // Pairs of a built-in layout have one law at any count; those of a user's sampler may not.
  const ownCount = Math.max(2, Math.min(4096, Math.round(interferers)));
  const count = isModelOf(layout, clustered)
    ? Math.max(32, layout.clusters)
    : regionOf(layout)
      ? 32
      : ownCount;
  const layouts = Math.ceil(POINTS_PER_BATCH / count);
  const batches = Array.from({ length: BATCHES }, () =>
    averaged(
      Array.from({ length: layouts }, () => draw(count)),
      scenario,
      PAIRS_PER_BATCH,
      random,
    ),
  );
  // A batch's squared mean overshoots A² by the variance of that mean; the spread between batches restores it.
  const overshoot = sampleVariance(batches.map(({ mean }) => mean));
  return batches.map((batch) => ({ ...batch, covariance: batch.covariance + overshoot }));
}
