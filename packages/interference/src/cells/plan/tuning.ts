import { total } from "../model.js";
import type { Pilot } from "./pilot.js";

/** A probability, and the standard error in nepers that its level should reach. */
export interface Probe {
  readonly p: number;
  readonly goal: number;
}

/** The least shares of the plain trials, and of all pushes in equal parts. They guard against what a pilot has not seen. */
const LEAST_PLAIN = 0.15;
const LEAST_PUSHED = 0.2;
const ROUNDS = 12;

/** The standard error of one trial in the probability of each probe, under the pilot's pushes with these shares. */
export function errorsUnder(
  pilot: Pilot,
  shares: readonly number[],
  probes: readonly Pick<Probe, "p">[],
): number[] {
  const densities = densitiesOf(pilot, shares);
  return probes.map(({ p }) => Math.sqrt(varianceOf(costsOf(pilot, p), densities)));
}

/** Each trial's part in the variance of one plain trial. */
function costsOf(pilot: Pilot, p: number): Float64Array {
  const { deviations } = pilot.deviations(pilot.levelMw(p));
  return deviations.map((deviation, i) => (pilot.weights[i] * deviation ** 2) / pilot.trials);
}

function densitiesOf({ ratios, trials }: Pilot, shares: readonly number[]): Float64Array {
  const densities = new Float64Array(trials).fill(1 - total(shares));
  for (let i = 0, at = 0; i < trials; i++)
    for (let j = 0; j < shares.length; j++) densities[i] += shares[j] * ratios[at++];
  return densities;
}

function varianceOf(costs: Float64Array, densities: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < costs.length; i++) sum += costs[i] / densities[i];
  return sum;
}

/**
 * The pushes' shares with which the probe that needs most trials needs fewest. The variance is
 * convex in the shares (He and Owen 2014), and at its least every push in use lowers it at the same rate.
 */
export function tuneShares(pilot: Pilot, probes: readonly Probe[]): number[] {
  const { ratios, trials } = pilot;
  const pushes = pilot.mixture.pushes.length;
  const costs = probes.map(({ p, goal }) => {
    const scale = (pilot.slopeAt(p) / goal) ** 2;
    return costsOf(pilot, p).map((cost) => scale * cost);
  });
  let free = new Array<number>(pushes + 1).fill(1 / (pushes + 1));
  let stress = probes.map(() => 1);
  for (let round = 0; ; round++) {
    const shares = free
      .slice(1)
      .map((share) => LEAST_PUSHED / pushes + (1 - LEAST_PLAIN - LEAST_PUSHED) * share);
    const densities = densitiesOf(pilot, shares);
    const needs = costs.map((cost) => varianceOf(cost, densities));
    const most = Math.max(0, ...needs);
    if (round === ROUNDS || pushes === 0 || most === 0) return shares;
    stress = stress.map((weight, k) => Math.max(0.02, weight * Math.sqrt(needs[k] / most)));
    const rates = new Float64Array(pushes + 1);
    for (let i = 0, at = 0; i < trials; i++) {
      let cost = 0;
      for (let k = 0; k < costs.length; k++) cost += stress[k] * costs[k][i];
      cost /= densities[i] ** 2;
      rates[0] += cost;
      for (let j = 1; j <= pushes; j++) rates[j] += cost * ratios[at++];
    }
    const moved = free.map((share, j) => share * rates[j] ** 0.7);
    free = moved.map((share) => share / total(moved));
  }
}
