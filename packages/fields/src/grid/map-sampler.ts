import {
  booleanField,
  freshSeed,
  InputError,
  listField,
  numberField,
  type Point,
  randomStreams,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { objectField, requireNumber } from "@shadowfield/core/parts";
import { gaussianSampler } from "@shadowfield/linalg";
import type { FromModel, ShadowingOptions } from "../api.js";
import { shadowingFields, stepField, withFieldModel } from "../options.js";
import { spreadsOf, stationaryModel } from "../stationary.js";
import { embed, MAX_TORUS_CELLS, UNBOUNDED_REMEDY } from "./embedding.js";
import { drawOnTorus, type LagCovariance } from "./torus.js";

/** A rectangle of cells. Cell (i, j) lies at `originM` + (i, j) × `stepM`. */
export interface Grid {
  /** The number of cells along x and along y. */
  readonly size: readonly [nx: number, ny: number];
  /** The distance between neighbouring cells. */
  readonly stepM: number;
  /** Default [0, 0]. */
  readonly originM?: Point;
}

/** Shadowing on a grid. */
export interface ShadowMap extends Required<Grid> {
  readonly seed: Seed;
  /** In dB, row after row from the lowest y: cell (i, j) is at j × nx + i. */
  readonly valuesDb: Float64Array;
  /** The covariance in dB² of two cells that are `i` columns and `j` rows apart. */
  covariance(i: number, j: number): number;
}

/** An exact map. */
export interface MapOptions extends ShadowingOptions, Grid {
  /** Accepts the largest torus that fits, with its negative eigenvalues cut and a warning, where no valid one does. Default false. */
  readonly clip?: boolean;
}

/** Draws independent maps from one embedding. */
export interface MapSampler {
  readonly seed: Seed;
  /** The torus in which the map is embedded; `null` for a small map of long correlation, whose matrix is factored instead. */
  readonly torus: readonly [number, number] | null;
  /** The share of the variance that `clip` added, which also bounds the error of every covariance. Otherwise 0. */
  readonly clippedVariance: number;
  /** Map number `index`, from 0. It depends on the seed and the index alone. */
  draw(index: number): ShadowMap;
  readonly warnings: readonly string[];
}

/** Up to this many cells, a factor takes a second: less than a torus of `SMALL_TORUS` and all those before it. */
const SMALL_MAP = 3000;
const SMALL_TORUS = 2 ** 20;

export const gridFields = {
  size: listField(numberField({ integer: true, min: 1 }), { min: 2, max: 2 }),
  stepM: stepField,
  originM: withDefault(listField(numberField(), { min: 2, max: 2 }), [0, 0]),
};

const optionsField = objectField({
  ...shadowingFields,
  ...gridFields,
  clip: withDefault(booleanField(), false),
});

/**
 * Maps with exactly the model's covariance, of any size and aspect up to 4096 × 4096, with no wrap-around.
 * @throws RangeError, before allocating, for a larger one.
 * @example
 * const correlation = { kind: "exponential", decorrelationM: 20 };
 * mapSampler({ correlation, sigmaDb: 8, size: [256, 128], stepM: 2, seed: 1 }).draw(0).valuesDb;
 */
export function mapSampler(options: MapOptions | FromModel<MapOptions>): MapSampler {
  const { correlation, sigmaDb, nuggetDb, stepM, originM, clip, repair, ...given } = optionsField.read(
    withFieldModel(options),
    "",
  );
  const seed = given.seed ?? freshSeed();
  const size = given.size as Grid["size"];
  const [nx, ny] = size;
  const stationary = stationaryModel(correlation, size.includes(1) ? 1 : 2, repair);
  const { correlatedDb, whiteDb } = spreadsOf(stationary, sigmaDb, nuggetDb);
  const [variance, { at }] = [correlatedDb ** 2, stationary];
  const covariance: LagCovariance = (i, j) =>
    i === 0 && j === 0 ? variance + whiteDb ** 2 : variance * at(i * stepM, j * stepM);
  const isSmall = nx * ny <= SMALL_MAP;
  const { torus, amplitudes, excess } = embed(
    size,
    covariance,
    stationary.isIsotropic,
    isSmall ? SMALL_TORUS : MAX_TORUS_CELLS,
  );
  const warnings = [...stationary.warnings];
  const entry = (a: number, b: number) =>
    covariance((a % nx) - (b % nx), Math.floor(a / nx) - Math.floor(b / nx));
  const factored =
    excess > 0 && isSmall ? gaussianSampler({ covariance: { size: nx * ny, entry }, seed }) : undefined;
  if (excess > 0 && !factored) {
    const problem = `The correlation reaches too far for an exact map at this step: on a torus of ${torus.join(" × ")} cells, cutting the negative eigenvalues adds ${(100 * excess).toPrecision(2)} % to the variance.`;
    if (!clip)
      throw new InputError(
        `${problem} ${UNBOUNDED_REMEDY} Or take a longer step, or accept that error with clip.`,
      );
    warnings.push(problem);
  }
  const streams = randomStreams(seed, "map");
  function draw(index: number): ShadowMap {
    requireNumber("index", index, { integer: true, min: 0, max: 1e8 });
    const valuesDb = factored?.draw(index) ?? drawOnTorus(torus, amplitudes, size, streams, index);
    return { seed, size, stepM, originM, valuesDb, covariance };
  }
  return Object.freeze({
    seed,
    torus: factored ? null : torus,
    clippedVariance: factored ? 0 : excess,
    draw,
    warnings,
  });
}
