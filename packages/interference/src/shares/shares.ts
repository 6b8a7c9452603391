import { dbToLinear, type Seed } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { type CellRecipe, type Cells, cellsOf } from "../cells/builder.js";
import { tabulate, total } from "../cells/model.js";
import { CellPlanner } from "../cells/plan/cell-planner.js";
import { fixed } from "../layouts/fixed.js";
import type { Plan } from "../plan/planner.js";
import type { InterferenceDistribution } from "../run/result.js";
import { isWeighted } from "../run/tally.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import type { AreaShare, InterferenceShares, Share } from "./api.js";
import { areasOf } from "./areas.js";
import { levelShares, SHARE_TRIALS, sourceSums } from "./level-shares.js";

/** The highest level that was asked for and resolved, with the probability of staying below it. */
function highestLevel({ quantiles, exceedances }: InterferenceDistribution) {
  const levels = [
    ...quantiles.map(({ dbm, p, resolved }) => ({ dbm, p, resolved })),
    ...exceedances.map(({ thresholdDbm: dbm, probability, resolved }) => ({
      dbm,
      p: 1 - probability,
      resolved,
    })),
  ];
  return levels
    .filter(({ dbm, resolved }) => resolved !== false && Number.isFinite(dbm))
    .sort((a, b) => b.dbm - a.dbm)[0];
}

/** The run's own model if it has pushes, or else one that is fine enough for the few trials that shares take. */
function cellsFor(scenario: Scenario, budget: LinkBudget, p: number, plan?: Plan): Cells {
  const wishes = { isIndependent: false, weighting: true, quantiles: [p], thresholdsDbm: [], budgetNs: 0 };
  const { sampling } =
    plan && isWeighted(plan) ? plan : new CellPlanner(scenario, budget, wishes).plan(SHARE_TRIALS / 4);
  return cellsOf(sampling as CellRecipe, scenario, budget);
}

/** Each node's source, as `sourceSums` numbers them, and its part of that source's mean power. */
function sourcesOf({ model, field, siteOf }: Cells, means: Float64Array) {
  const sites = model.devices.sites.levels.length;
  const sourceOf = siteOf.map((site, i) => (site < 0 ? sites + field.cellOf[i] : site));
  const totals = new Float64Array(sites + model.cellCount);
  sourceOf.forEach((source, i) => (totals[source] += means[i]));
  return { sourceOf, fractions: means.map((mean, i) => mean / totals[sourceOf[i]] || 0) };
}

/** Who causes the mean of a scenario's interference, and the highest level of its distribution. */
export function sharesOf(
  scenario: Scenario,
  budget: LinkBudget,
  distribution: InterferenceDistribution,
  seed: Seed,
  plan?: Plan,
): InterferenceShares {
  const level = highestLevel(distribution) as { dbm: number; p: number } | undefined;
  const cells = cellsFor(scenario, budget, level?.p ?? 0.5, plan);
  const { nodes, level: typical } = cells.ground;
  const means = tabulate(
    nodes.length,
    (i) => nodes.probabilities[i] * Math.exp(nodes.levels[i] - typical + nodes.sds[i] ** 2 / 2),
  );
  const allMeans = total(means);
  const sums = level ? sourceSums(cells, dbToLinear(level.dbm), seed) : [];
  const isReached = sums.some((batch) => total(batch) > 0);
  const sources = sourcesOf(cells, means);

  function sharesBy(groupOf: Int32Array, count: number): Share[] {
    const ofMeans = new Float64Array(count);
    groupOf.forEach((group, i) => (ofMeans[group] += means[i] / allMeans));
    const ofLevel = isReached ? levelShares(sums, sources, groupOf, count) : undefined;
    return Array.from(ofMeans, (ofMean, group) => ({
      ofMean,
      ofLevel: ofLevel?.shares[group] ?? null,
      ofLevelError: ofLevel?.errors[group] ?? null,
    }));
  }

  const { layout } = scenario;
  const { edgesM, edgesDeg, ringOf, sectorOf } = areasOf(layout.extent, nodes, budget.innerRadiusM);
  const [rings, sectors] = [edgesM.length - 1, edgesDeg.length - 1];
  const area = (
    share: Share,
    ring: number,
    ringEnd: number,
    sector: number,
    sectorEnd: number,
  ): AreaShare => ({
    minRadiusM: edgesM[ring],
    maxRadiusM: edgesM[ringEnd],
    fromDeg: edgesDeg[sector],
    toDeg: edgesDeg[sectorEnd],
    ...share,
  });
  const areaOf = ringOf.map((ring, i) => ring * sectors + sectorOf[i]);
  const occupied = new Set(areaOf);
  return {
    levelDbm: level && isReached ? level.dbm : null,
    ...(isModelOf(layout, fixed) && {
      devices: sharesBy(
        areaOf.map((_, i) => i),
        nodes.length,
      ).map((share, i) => ({ id: layout.ids?.[i] ?? String(i + 1), ...share })),
    }),
    rings: sharesBy(ringOf, rings).map((share, k) => area(share, k, k + 1, 0, sectors)),
    sectors: sharesBy(sectorOf, sectors).map((share, k) => area(share, 0, rings, k, k + 1)),
    areas: sharesBy(areaOf, rings * sectors).flatMap((share, k) => {
      const [ring, sector] = [Math.floor(k / sectors), k % sectors];
      return occupied.has(k) ? [area(share, ring, ring + 1, sector, sector + 1)] : [];
    }),
  };
}
