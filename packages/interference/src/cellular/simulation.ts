import {
  dbToLinear,
  freshSeed,
  linearToDb,
  longRunFields,
  numberField,
  objectField,
  orNone,
  randomStreams,
  requireNumber,
  seedField,
} from "@shadowfield/core";
import { requireFeasible } from "@shadowfield/correlation";
import { BlockHistogram, estimateExceedance, estimateQuantile } from "@shadowfield/numerics";
import type { CellularOptions, CellularScenario, CellularSimulation, LevelEstimate } from "./api.js";
import { type Network, readNetwork } from "./network.js";
import { cellularTrial } from "./trial.js";

const optionsField = objectField({
  trials: orNone(numberField({ integer: true, min: 10, max: 1e10 })),
  seed: orNone(seedField),
  ...longRunFields,
});

/** From the paths and pairs of paths in a trial, not from the clock. */
function defaultTrials({ cells, activity, association, correlation, powerControl, link }: Network): number {
  const active = 1 + activity * cells.length;
  const costOf = (paths: number) => 250 * paths + (correlation ? 30 * paths ** 2 + paths ** 3 / 4 : 0);
  const eachUser = costOf(association === "best" ? 19 : 1);
  const costNs = costOf(active) + (powerControl || link === "uplink" ? active : 1) * eachUser;
  return 1000 * Math.max(2, Math.min(200, Math.round(4e6 / costNs)));
}

function levelOf(histogram: BlockHistogram, p: number, share: number): LevelEstimate {
  if (requireNumber("p", p, { above: 0, below: 1 }) >= share)
    return { p, db: Infinity, lowDb: Infinity, highDb: Infinity };
  const { value, low, high } = estimateQuantile(histogram, p / share);
  return { p, db: linearToDb(value), lowDb: linearToDb(low), highDb: linearToDb(high) };
}

/**
 * Simulates the interference and the ratio of signal to interference in one cell, under any feasible correlation model.
 * @example
 * const correlation = { kind: "angle-ratio-triangular" };
 * simulateCellular({ exponent: 3.5, sigmaDb: 8, association: "best", correlation }, { seed: 1 }).outage(0);
 */
export function simulateCellular(
  scenario: CellularScenario,
  options: CellularOptions = {},
): CellularSimulation {
  const network = readNetwork(scenario);
  const { onProgress, signal, ...given } = optionsField.read(options, "");
  const [seed, trials] = [given.seed ?? freshSeed(), given.trials ?? defaultTrials(network)];
  const { correlation, anyActive, association, link } = network;
  const warnings = correlation ? [...requireFeasible(correlation).warnings] : [];
  if (correlation && association === "best" && link === "uplink")
    warnings.push(
      "In the uplink with the best server, each user's paths are correlated with each other, but not with those of other users.",
    );
  const [trial, streams] = [cellularTrial(network), randomStreams(seed, "cellular")];
  const [levels, ratios] = [new BlockHistogram(), new BlockHistogram()];
  for (let done = 0; done < trials; done++) {
    if (done % 256 === 0) onProgress?.({ stage: "trials", done, total: trials });
    signal?.throwIfAborted();
    const [wanted, interference] = trial(streams.at(done));
    levels.add(interference);
    ratios.add(wanted / interference);
  }
  function outage(thresholdDb: number) {
    const { value, low, high } = estimateExceedance(
      ratios,
      dbToLinear(requireNumber("thresholdDb", thresholdDb)),
    );
    return { probability: anyActive * (1 - value), low: anyActive * (1 - high), high: anyActive * (1 - low) };
  }
  return Object.freeze({
    seed,
    trials,
    anyActive,
    interference: (p: number) => levelOf(levels, p, 1),
    sir: (p: number) => levelOf(ratios, p, anyActive),
    outage,
    warnings,
  });
}
