import type { Random } from "@shadowfield/core";
import { comparePaths, type CorrelationModel, type Path, pathTo } from "@shadowfield/correlation";
import type { Place } from "./hexagons.js";

/** A path that the earlier ones explain to within this share adds no freedom. */
const REDUNDANT = 1e-9;

/** Unit shadowing on paths from one end, each drawn given those before it, so that which come later may depend on the earlier. */
export interface PathShadowing {
  /** Forgets the paths so far. */
  restart(from: Place): void;
  /** Draws the value on the path to `to`, or takes it as `known`. */
  next(to: Place, random: Random, known?: number): number;
}

/** Builds the Cholesky factor a row at a time, for up to `most` paths. */
export function pathShadowing(model: CorrelationModel | null, radiusM: number, most: number): PathShadowing {
  if (!model) return { restart() {}, next: (_, random, known) => known ?? random.normal() };
  const lower = new Float64Array(most * most);
  const normals = new Float64Array(most);
  const paths: Path[] = [];
  let origin: Place = [0, 0];
  return {
    restart(from) {
      origin = from;
      paths.length = 0;
    },
    next(to, random, known) {
      const path = pathTo(radiusM * (to[0] - origin[0]), radiusM * (to[1] - origin[1]));
      const row = paths.length * most;
      let mean = 0;
      let left = 1;
      for (let j = 0; j < paths.length; j++) {
        let entry = model.between(comparePaths(path, paths[j]));
        for (let k = 0; k < j; k++) entry -= lower[row + k] * lower[j * most + k];
        lower[row + j] = entry /= lower[j * most + j];
        mean += entry * normals[j];
        left -= entry * entry;
      }
      if (left < REDUNDANT) return known ?? mean;
      const spread = (lower[row + paths.length] = Math.sqrt(left));
      normals[paths.length] = known === undefined ? random.normal() : (known - mean) / spread;
      return mean + spread * normals[paths.push(path) - 1];
    },
  };
}
