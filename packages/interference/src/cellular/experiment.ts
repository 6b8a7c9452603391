import type { Seed } from "@shadowfield/core";
import type { Answer, Experiment } from "@shadowfield/numerics/parts";
import type { CellularScenario, LevelEstimate } from "./api.js";
import { readNetwork } from "./network.js";
import { estimatesOf, networkWarnings, trialCostNs, trialCounter } from "./simulation.js";

const BATCH_NS = 20e6;

/** The trials of `simulateCellular`, in pieces. Together they give its numbers. */
export function cellularExperiment(scenario: unknown, seed: Seed): Experiment<null> {
  const network = readNetwork(scenario as CellularScenario);
  const warnings = networkWarnings(network);
  const shadowing: Answer["shadowing"] = network.correlation ? "correlated" : "independent";
  const answerOf = (quantity: string, { p, db: value, lowDb: low, highDb: high }: LevelEstimate) => ({
    quantity,
    shadowing,
    p,
    value,
    low,
    high,
    unit: "dB",
  });
  return {
    costNs: () => trialCostNs(network),
    plan: () => null,
    start() {
      const countTrial = trialCounter(network, seed);
      return {
        batch: Math.ceil(BATCH_NS / trialCostNs(network)),
        run(first, count, summary) {
          const [levels, ratios] = [summary.histogram("interference"), summary.histogram("sir")];
          for (let trial = first; trial < first + count; trial++) countTrial(trial, levels, ratios);
        },
      };
    },
    findings(_, summary, { quantiles, thresholds }) {
      const { interference, sir, outage } = estimatesOf(
        network,
        summary.histogram("interference"),
        summary.histogram("sir"),
      );
      const outages = thresholds.map((threshold) => {
        const { probability: value, low, high } = outage(threshold);
        return { quantity: "outage", shadowing, threshold, value, low, high, unit: "" };
      });
      return {
        answers: [
          ...outages,
          ...quantiles.map((p) => answerOf("sir", sir(p))),
          ...quantiles.map((p) => answerOf("interference", interference(p))),
        ],
        details: { interferers: network.cells.length, anyActive: network.anyActive },
        warnings,
      };
    },
  };
}
