import { correlationKinds, correlationModel, findWitness } from "@shadowfield/correlation";
import { knownFeasibility } from "@shadowfield/correlation/parts";
import { median, printTable, timed } from "./report.js";

/** The search on every model of the catalogue, given the bare function. It has no peer. */
export function witnessSearch(): void {
  const runs = correlationKinds.map(({ kind, about }) => {
    const model = correlationModel({ kind, ...about.example });
    const { result, ms } = timed(() => findWitness((pair) => model.between(pair)));
    const feasible = knownFeasibility(model);
    if (feasible !== (result.witness === null)) throw new Error(`The search is wrong about ${kind}.`);
    return { feasible, ms, points: result.witness?.points.length ?? 0 };
  });
  const rows = [false, true].map((feasible) => {
    const group = runs.filter((run) => run.feasible === feasible);
    const times = group.map(({ ms }) => ms);
    const largest = Math.max(...group.map(({ points }) => points));
    return [
      `${group.length} ${feasible ? "feasible" : "infeasible"}`,
      largest > 0 ? `all, of at most ${largest} points` : "none",
      median(times).toFixed(0),
      Math.max(...times).toFixed(0),
    ];
  });
  printTable("Witness search", ["Models", "Witnesses found", "Median ms", "Longest ms"], rows);
}
