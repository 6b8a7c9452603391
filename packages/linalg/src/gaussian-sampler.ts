import { freshSeed, orNone, randomStreams, type Seed } from "@shadowfield/core";
import { objectField, requireNumber, seedField } from "@shadowfield/core/parts";
import {
  CHOLESKY_LIMIT,
  type CholeskyFactor,
  correlate,
  factorSemidefinite,
  semidefiniteCholesky,
} from "./cholesky.js";
import { entryOf, readSymmetric, readVector, type SymmetricInput } from "./input.js";
import {
  repairCorrelation,
  type RepairMethod,
  repairMethodField,
  type RepairReport,
} from "./repair/repair.js";
import { NotSemidefiniteError } from "./rounding.js";

/** A factor, and the repair that it took. */
export type RepairedFactor = Pick<GaussianSampler, "factor" | "repair">;

/**
 * Factors a covariance matrix. An indefinite one has its correlations repaired by `method`, and keeps its variances.
 * @throws {@link NotSemidefiniteError} if it is indefinite and `method` is `null`.
 */
export function factorOrRepair(covariance: SymmetricInput, method: RepairMethod | null): RepairedFactor {
  const packed = readSymmetric(covariance, CHOLESKY_LIMIT);
  try {
    return { factor: factorSemidefinite(packed), repair: null };
  } catch (error) {
    if (method === null || !(error instanceof NotSemidefiniteError)) throw error;
    const { matrix, ...repair } = repairCorrelation(
      { size: packed.size, entry: (i, j) => entryOf(packed, i, j) },
      { method, keepVariances: true },
    );
    return { factor: semidefiniteCholesky(matrix), repair };
  }
}

/** A Gaussian random vector. */
export interface GaussianSamplerOptions {
  /** Positive semidefinite. It may be singular. */
  readonly covariance: SymmetricInput;
  /** Default: zeros. */
  readonly mean?: ArrayLike<number>;
  /** Default: a fresh one, which the sampler reports. */
  readonly seed?: Seed;
  /** Repairs an indefinite covariance, which is otherwise refused. */
  readonly repair?: RepairMethod;
}

/** Draws one Gaussian vector after another from a single factorisation. */
export interface GaussianSampler {
  readonly seed: Seed;
  /** That of the covariance, after any repair. */
  readonly factor: CholeskyFactor;
  /** `null` if the matrix was valid as given. */
  readonly repair: RepairReport | null;
  /** Draw number `index`, from 0. It depends on the seed and the index alone. */
  draw(index: number): Float64Array;
}

/** For values that are checked where they are used. */
const passed = <T>() => ({ read: (value: unknown) => value as T, schema: {} });

const optionsField = objectField({
  covariance: passed<SymmetricInput>(),
  mean: orNone(passed<ArrayLike<number>>()),
  seed: orNone(seedField),
  repair: orNone(repairMethodField),
});

/**
 * Factors a covariance once, so that each draw costs size²/2 multiplications.
 * @example
 * gaussianSampler({ covariance: [[64, 32], [32, 64]], seed: 1 }).draw(0);
 */
export function gaussianSampler(options: GaussianSamplerOptions): GaussianSampler {
  const { covariance, mean, seed: given, repair: method } = optionsField.read(options, "");
  const seed = given ?? freshSeed();
  const { factor, repair } = factorOrRepair(covariance, method);
  const center = mean && readVector("mean", mean, factor.size);
  const streams = randomStreams(seed, "gaussian vector");
  function draw(index: number): Float64Array {
    const random = streams.at(requireNumber("index", index, { integer: true, min: 0 }));
    const vector = correlate(
      factor,
      new Float64Array(factor.rank).map(() => random.normal()),
    );
    return center ? vector.map((value, i) => value + center[i]) : vector;
  }
  return Object.freeze({ seed, factor, repair, draw });
}
