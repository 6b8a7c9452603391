import {
  dbToLinear,
  freshSeed,
  linearToDb,
  numberField,
  orNone,
  randomStreams,
  type Seed,
} from "@shadowfield/core";
import { longRunFields, objectField, requireNumber, seedField } from "@shadowfield/core/parts";
import { requireFeasible } from "@shadowfield/correlation";
import { BlockHistogram, estimateExceedance, estimateQuantile } from "@shadowfield/numerics/parts";
import type {
  CellularOptions,
  CellularScenario,
  CellularSimulation,
  LevelEstimate,
  ModelCellularScenario,
} from "./api.js";
import { type Network, readNetwork } from "./network.js";
import { cellularTrial } from "./trial.js";

const optionsField = objectField({
  trials: orNone(numberField({ integer: true, min: 10, max: 1e10 })),
  seed: orNone(seedField),
  ...longRunFields,
});

/** From the paths and pairs of paths in a trial, not from the clock. */
export function trialCostNs({
  cells,
  activity,
  association,
  correlation,
  powerControl,
  link,
}: Network): number {
  const active = 1 + activity * cells.length;
  const costOf = (paths: number) => 250 * paths + (correlation ? 30 * paths ** 2 + paths ** 3 / 4 : 0);
  const eachUser = costOf(association === "best" ? 19 : 1);
  return costOf(active) + (powerControl || link === "uplink" ? active : 1) * eachUser;
}

const defaultTrials = (network: Network) =>
  1000 * Math.max(2, Math.min(200, Math.round(4e6 / trialCostNs(network))));

function levelOf(histogram: BlockHistogram, p: number, share: number): LevelEstimate {
  if (requireNumber("p", p, { above: 0, below: 1 }) >= share)
    return { p, db: Infinity, lowDb: Infinity, highDb: Infinity };
  const { value, low, high } = estimateQuantile(histogram, p / share);
  return { p, db: linearToDb(value), lowDb: linearToDb(low), highDb: linearToDb(high) };
}

export function networkWarnings({ correlation, association, link }: Network): string[] {
  const warnings = correlation ? [...requireFeasible(correlation).warnings] : [];
  if (correlation && association === "best" && link === "uplink")
    warnings.push(
      "In the uplink with the best server, each user's paths are correlated with each other, but not with those of other users.",
    );
  return warnings;
}

/** Returns a function that runs one trial, by its number, and counts its interference and its ratio. */
export function trialCounter(network: Network, seed: Seed) {
  const [trial, streams] = [cellularTrial(network), randomStreams(seed, "cellular")];
  return (index: number, levels: BlockHistogram, ratios: BlockHistogram) => {
    const [wanted, interference] = trial(streams.at(index));
    levels.add(interference);
    ratios.add(wanted / interference);
  };
}

export function estimatesOf({ anyActive }: Network, levels: BlockHistogram, ratios: BlockHistogram) {
  return {
    interference: (p: number) => levelOf(levels, p, 1),
    sir: (p: number) => levelOf(ratios, p, anyActive),
    outage(thresholdDb: number) {
      const threshold = dbToLinear(requireNumber("thresholdDb", thresholdDb));
      const { value, low, high } = estimateExceedance(ratios, threshold);
      return {
        probability: anyActive * (1 - value),
        low: anyActive * (1 - high),
        high: anyActive * (1 - low),
      };
    },
  };
}

/**
 * Simulates the interference and the ratio of signal to interference in one cell, under any feasible correlation model.
 * @example
 * const correlation = { kind: "angle-ratio-triangular" };
 * simulateCellular({ exponent: 3.5, sigmaDb: 8, association: "best", correlation }, { seed: 1 }).outage(0);
 */
export function simulateCellular(
  scenario: CellularScenario | ModelCellularScenario,
  options: CellularOptions = {},
): CellularSimulation {
  const network = readNetwork(scenario);
  const { onProgress, signal, ...given } = optionsField.read(options, "");
  const [seed, trials] = [given.seed ?? freshSeed(), given.trials ?? defaultTrials(network)];
  const warnings = networkWarnings(network);
  const count = trialCounter(network, seed);
  const [levels, ratios] = [new BlockHistogram(), new BlockHistogram()];
  for (let done = 0; done < trials; done++) {
    if (done % 256 === 0) onProgress?.({ stage: "trials", done, total: trials });
    signal?.throwIfAborted();
    count(done, levels, ratios);
  }
  const { anyActive } = network;
  return Object.freeze({ seed, trials, anyActive, ...estimatesOf(network, levels, ratios), warnings });
}
