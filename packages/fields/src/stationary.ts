import { InputError } from "@shadowfield/core";
import { cached } from "@shadowfield/core/parts";
import {
  comparePaths,
  type CorrelationModel,
  dependenceOf,
  type Dimensions,
  type DistanceModel,
  pathTo,
  requireFeasible,
} from "@shadowfield/correlation";
import { decorrelationOf, isBuiltIn } from "@shadowfield/correlation/parts";

/** A feasible model that is the same wherever the origin is, with its nugget set apart. */
export interface Stationary {
  readonly model: CorrelationModel;
  readonly isIsotropic: boolean;
  /** The share of the variance that is correlated. The rest is the model's own nugget. */
  readonly peak: number;
  /** The correlation of that share, which is 1 at no offset. */
  at(dxM: number, dyM: number, dzM?: number): number;
  /** The correlation of two points, of two or three coordinates. */
  between(first: ArrayLike<number>, second: ArrayLike<number>): number;
  /** The least and the greatest decorrelation distance over the directions; 1 m for a constant. */
  scalesM(): readonly [number, number];
  /** Computes something costly once for each model and `key`, even if the model is read anew from JSON. */
  remember<T>(key: string, compute: () => T): T;
  readonly warnings: readonly string[];
}

const MODELS_KEPT = 32;
const RESULTS_KEPT = 8;
const byJson = new Map<string, Map<string, unknown>>();
const byObject = new WeakMap<object, Map<string, unknown>>();

function memoryOf(model: CorrelationModel): Map<string, unknown> {
  if (isBuiltIn(model)) return cached(byJson, JSON.stringify(model), MODELS_KEPT, () => new Map());
  return byObject.get(model) ?? (byObject.set(model, new Map()).get(model) as Map<string, unknown>);
}

function offsetFunction(model: CorrelationModel, isIsotropic: boolean): Stationary["at"] {
  if (isIsotropic && isBuiltIn(model) && "at" in model) {
    const { at } = model as DistanceModel;
    return (dx, dy, dz = 0) => at(Math.sqrt(dx * dx + dy * dy + dz * dz));
  }
  const origin = pathTo(0, 0);
  return (dx, dy, dz) => {
    const value = model.between(comparePaths(origin, pathTo(dx, dy, dz)));
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `The model "${model.kind}" gives ${value} at the offset ${dx}, ${dy} m. It must give a correlation for every pair.`,
    );
  };
}

/** Refuses a model that is infeasible in this space, or that needs the end that all paths share. */
export function stationaryModel(
  given: CorrelationModel,
  dimensions: Dimensions,
  repair: "neighbour" | null,
): Stationary {
  if (!["nothing", "distance", "offset"].includes(dependenceOf(given))) {
    throw new InputError(
      `A field needs a model of distance, such as "exponential", and "${given.kind}" depends on where the receiver is. For paths to one receiver, use shadowingSampler.`,
    );
  }
  const { model, warnings } = requireFeasible(given, { dimensions, repair });
  const isIsotropic = dependenceOf(model) !== "offset";
  const raw = offsetFunction(model, isIsotropic);
  const peak = Math.max(0, Math.min(1, raw(0, 0)));
  const at: Stationary["at"] = peak === 1 ? raw : (dx, dy, dz) => (peak > 0 ? raw(dx, dy, dz) / peak : 1);
  const memory = memoryOf(model);
  const remember = <T>(key: string, compute: () => T) =>
    cached(memory, `${dimensions} ${key}`, RESULTS_KEPT, compute) as T;
  function scalesM(): [number, number] {
    const bearings = Array.from({ length: isIsotropic ? 1 : 12 }, (_, k) => (k * Math.PI) / 12);
    const directions = [
      ...bearings.map((angle) => [Math.cos(angle), Math.sin(angle)]),
      ...(dimensions === 3 ? [[0, 0, 1]] : []),
    ];
    // Rounded, so that the last bits of a root search cannot move a lattice.
    const found = directions
      .flatMap((direction) => decorrelationOf(model, direction) ?? [])
      .map((scale) => Number(scale.toPrecision(10)));
    return found.length > 0 ? [Math.min(...found), Math.max(...found)] : [1, 1];
  }
  return {
    model,
    isIsotropic,
    peak,
    at,
    between: (first, second) =>
      at(first[0] - second[0], first[1] - second[1], (first[2] ?? 0) - (second[2] ?? 0)),
    scalesM: () => remember("scales", scalesM),
    remember,
    warnings,
  };
}

/** The spreads of the correlated part and of all that is independent, with the model's own nugget moved to the latter. */
export function spreadsOf({ peak }: Stationary, sigmaDb: number, nuggetDb: number) {
  return {
    correlatedDb: sigmaDb * Math.sqrt(peak),
    whiteDb: Math.hypot(sigmaDb * Math.sqrt(1 - peak), nuggetDb),
  };
}
