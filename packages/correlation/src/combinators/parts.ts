import type { CorrelationModel, Dependence, Dimensions, DistanceModel } from "../api.js";
import { type Facts, factsOf } from "../define.js";

/** Each dependence, and the ones that it includes. In this order, the first that includes two is the least. */
const INCLUDES: Readonly<Record<Dependence, readonly Dependence[]>> = {
  nothing: [],
  distance: ["nothing"],
  angle: ["nothing"],
  offset: ["nothing", "distance"],
  "angle-ratio": ["nothing", "angle"],
  paths: ["nothing", "distance", "angle", "angle-ratio"],
  positions: ["nothing", "distance", "angle", "offset", "angle-ratio", "paths"],
};

export const includes = (wider: Dependence, narrower: Dependence) =>
  wider === narrower || INCLUDES[wider].includes(narrower);

function jointDependence(parts: readonly CorrelationModel[]): Dependence | undefined {
  const each = parts.map((part) => factsOf(part)?.dependsOn);
  return (Object.keys(INCLUDES) as Dependence[]).find((wider) =>
    each.every((one) => one && includes(wider, one)),
  );
}

export const allProved = (parts: readonly CorrelationModel[], dimensions: Dimensions) =>
  parts.every((part) => factsOf(part)?.feasibility(dimensions)?.feasible);

/** The behaviour of a model that folds its parts' values into one. It has `at` if they all have. */
export function folded(
  parts: readonly CorrelationModel[],
  start: number,
  fold: (total: number, value: number, index: number) => number,
): Omit<CorrelationModel, "kind"> & Omit<Facts, "feasibility"> {
  const edges = (name: "anglesDeg" | "ratiosDb") => {
    const all = parts.flatMap((part) => part.edges?.[name] ?? []);
    return all.length > 0 ? all : undefined;
  };
  const at = (distanceM: number) =>
    (parts as DistanceModel[]).reduce((total, part, i) => fold(total, part.at(distanceM), i), start);
  return {
    between: (pair) => parts.reduce((total, part, i) => fold(total, part.between(pair), i), start),
    ...(parts.every((part) => "at" in part) && { at }),
    edges: { anglesDeg: edges("anglesDeg"), ratiosDb: edges("ratiosDb") },
    dependsOn: jointDependence(parts),
    parts,
  };
}
