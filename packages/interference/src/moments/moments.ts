import { NEPERS_PER_DB } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import type { Region } from "../layouts/api.js";
import { centersOf, clustered } from "../layouts/clustered.js";
import { regionOf } from "../layouts/regions.js";
import { linkBudget, type LinkBudget, shadowedMoment } from "../scenario/link-budget.js";
import { gainMoment } from "../scenario/random-gain.js";
import {
  type ModelScenario,
  parseScenario,
  type Scenario,
  type ScenarioInput,
} from "../scenario/scenario.js";
import { clusterCovariances } from "./cluster-pairs.js";
import { pairIntegral } from "./pair-integral.js";
import { sampledMoments, type TermMoments } from "./sampled-moments.js";
import { visitTerms } from "./term-nodes.js";

/**
 * The mean and variance of the interference in linear units, from the integrals A to E of Szyszkowicz et al. (2011),
 * section III-B. X is the power received from one interferer, and T its random gain: activity, fading, nugget and
 * the random part of its power.
 */
export interface InterferenceMoments {
  readonly meanMw: number;
  readonly varianceMw2: number;
  /** The mean's numerical error: its change with the quadrature's order, or one standard error where layouts are sampled. */
  readonly meanRelativeError: number;
  /** The same for the variance. */
  readonly varianceRelativeError: number;
  /** A = E[X]. */
  readonly termMeanMw: number;
  /** B = E[X²]. */
  readonly termMeanSquareMw2: number;
  /** C = E[X₁ X₂], for two distinct interferers. */
  readonly pairMeanProductMw2: number;
  /** D = E[T]. */
  readonly gainMean: number;
  /** E = E[T²]. */
  readonly gainMeanSquare: number;
}

type Integrals = Omit<
  InterferenceMoments,
  "meanMw" | "varianceMw2" | "meanRelativeError" | "varianceRelativeError"
>;

/** The variance of the sum over `interferers` terms: equation 9, and its form for a Poisson count. */
export function varianceOfSum(integrals: Integrals, interferers: number, count: Scenario["count"]): number {
  const { termMeanMw, termMeanSquareMw2, pairMeanProductMw2, gainMean, gainMeanSquare } = integrals;
  const own =
    termMeanSquareMw2 * gainMeanSquare - (count === "fixed" ? pairMeanProductMw2 * gainMean ** 2 : 0);
  return Math.max(
    0,
    interferers * own + interferers ** 2 * (pairMeanProductMw2 - termMeanMw ** 2) * gainMean ** 2,
  );
}

function singleIntegrals(scenario: Scenario, budget: LinkBudget, order: number) {
  const sums = { mean: 0, meanSquare: 0 };
  const known = visitTerms(scenario, budget, order, ({ weight, levelDbm, sigmaDb }) => {
    sums.mean += weight * shadowedMoment(levelDbm, sigmaDb, 1);
    sums.meanSquare += weight * shadowedMoment(levelDbm, sigmaDb, 2);
  });
  return known ? sums : undefined;
}

/** For layouts whose pairs quadrature cannot do: independent estimates, whose spread shows their error. */
function batchesOf(
  scenario: Scenario,
  budget: LinkBudget,
  single?: Omit<TermMoments, "covariance">,
): TermMoments[] {
  const { layout } = scenario;
  if (single && isModelOf(layout, clustered)) {
    const centers = regionOf(centersOf(layout)) as Region;
    return clusterCovariances(layout, centers, scenario, budget, single.mean).map((covariance) => ({
      ...single,
      covariance,
    }));
  }
  return sampledMoments(scenario, budget).map((batch) => ({ ...batch, ...single }));
}

const standardError = (values: number[]) =>
  values.length > 1 ? Math.sqrt(sampleVariance(values) / values.length) : 0;

export function momentsOf(scenario: Scenario, budget: LinkBudget): InterferenceMoments {
  const { interferers, count } = scenario;
  const [gainMean, gainMeanSquare] = [gainMoment(budget, 1), gainMoment(budget, 2)];
  const integralsOf = ({ mean, meanSquare, covariance }: TermMoments): Integrals => ({
    termMeanMw: mean,
    termMeanSquareMw2: meanSquare,
    pairMeanProductMw2: covariance + mean ** 2,
    gainMean,
    gainMeanSquare,
  });
  const varianceOf = (term: TermMoments) => varianceOfSum(integralsOf(term), interferers, count);

  const [fine, coarse] = [16, 12].map((order) => singleIntegrals(scenario, budget, order));
  const region = regionOf(scenario.layout);
  const pair =
    region &&
    pairIntegral(region, scenario, budget, {
      weight: (levelDbm, sigmaDb) => shadowedMoment(levelDbm, sigmaDb, 1),
      kernel: (correlation, firstDb, secondDb) =>
        Math.expm1(NEPERS_PER_DB ** 2 * firstDb * secondDb * correlation),
    });
  const batches = pair && fine ? [{ ...fine, covariance: pair.value }] : batchesOf(scenario, budget, fine);
  const term = {
    mean: sampleMean(batches.map(({ mean }) => mean)),
    meanSquare: sampleMean(batches.map(({ meanSquare }) => meanSquare)),
    covariance: sampleMean(batches.map(({ covariance }) => covariance)),
  };
  const varianceMw2 = varianceOf(term);
  const varianceError =
    standardError(batches.map(varianceOf)) +
    Math.abs(varianceOf({ ...term, ...coarse }) - varianceMw2) +
    Math.abs(varianceOf({ ...term, covariance: term.covariance + (pair?.change ?? 0) }) - varianceMw2);
  const meanError = coarse
    ? Math.abs(coarse.mean - term.mean)
    : standardError(batches.map(({ mean }) => mean));
  return {
    meanMw: interferers * term.mean * gainMean,
    varianceMw2,
    meanRelativeError: meanError / term.mean,
    varianceRelativeError: varianceMw2 > 0 ? varianceError / varianceMw2 : 0,
    ...integralsOf(term),
  };
}

/**
 * The exact mean and variance of the interference, without simulating it.
 * @example
 * interferenceMoments(scenarioPresets.annulus).meanMw; // 0.029718
 */
export function interferenceMoments(input: ScenarioInput | ModelScenario): InterferenceMoments {
  const scenario = parseScenario(input);
  return momentsOf(scenario, linkBudget(scenario));
}
