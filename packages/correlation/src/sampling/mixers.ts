// Linear maps from independent normals to unit variances with a given correlation.
import { type Point, toRadians } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { type CholeskyFactor, correlate } from "@shadowfield/linalg";
import type { CorrelationModel, Path } from "../api.js";
import { spanOf } from "../matrix.js";
import { angleCosine, constantCorrelation, exponential } from "../models/index.js";

/**
 * - `common-factors`: a few normals shared by all paths, and one for each. Linear time.
 * - `track`: a first-order recursion along a straight line. Linear time.
 * - `cholesky`: a factor of the matrix.
 */
export type SamplerMethod = "common-factors" | "track" | "cholesky";

export interface Mixer {
  readonly inputs: number;
  readonly outputs: number;
  mix(normals: Float64Array): Float64Array;
}

export const factorMixer = (factor: CholeskyFactor): Mixer => ({
  inputs: factor.rank,
  outputs: factor.size,
  mix: (normals) => correlate(factor, normals),
});

export const independentMixer = (size: number): Mixer => ({
  inputs: size,
  outputs: size,
  mix: (normals) => normals,
});

/** Exponential correlation between places on a line, in any order: Gudmundson's recursion. */
export function trackMixer(places: readonly number[], decorrelation: number): Mixer {
  const order = Int32Array.from(places.keys()).sort((i, j) => places[i] - places[j] || i - j);
  const gaps = Float64Array.from(order, (index, k) =>
    k === 0 ? Infinity : (places[index] - places[order[k - 1]]) / decorrelation,
  );
  const kept = gaps.map((gap) => Math.exp(-gap));
  const fresh = gaps.map((gap) => Math.sqrt(-Math.expm1(-2 * gap)));
  function mix(normals: Float64Array): Float64Array {
    const values = new Float64Array(order.length);
    for (let k = 0, value = 0; k < order.length; k++)
      values[order[k]] = value = kept[k] * value + fresh[k] * normals[k];
    return values;
  }
  return { inputs: order.length, outputs: order.length, mix };
}

/** offset + amplitude cos θ. */
function commonFactorMixer(paths: readonly Path[], offset: number, amplitude: number): Mixer {
  const [common, own] = [Math.sqrt(offset), Math.sqrt(Math.max(0, 1 - offset - amplitude))];
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from(paths, ({ bearingDeg }) => Math.sqrt(amplitude) * wave(toRadians(bearingDeg))),
  );
  return {
    inputs: paths.length + 3,
    outputs: paths.length,
    mix: (z) => cosines.map((cosine, i) => common * z[0] + cosine * z[1] + sines[i] * z[2] + own * z[i + 3]),
  };
}

/** The linear-time mixer, for the models that have one. */
export function shortcutFor(
  model: CorrelationModel,
  points: readonly Point[],
  paths: readonly Path[],
): { method: SamplerMethod; mixer: Mixer } | undefined {
  if (isModelOf(model, constantCorrelation) && model.rho >= 0)
    return { method: "common-factors", mixer: commonFactorMixer(paths, model.rho, 0) };
  if (isModelOf(model, angleCosine))
    return { method: "common-factors", mixer: commonFactorMixer(paths, model.offset, model.amplitude) };
  if (!isModelOf(model, exponential)) return undefined;
  const { dimensions, alongM } = spanOf(points, 1e-9 * model.decorrelationM);
  return dimensions === 1 ? { method: "track", mixer: trackMixer(alongM, model.decorrelationM) } : undefined;
}

/** The Kronecker product of mixers, the last varying fastest. It applies each along its own axis, and builds no matrix. */
export function kroneckerMixer(mixers: readonly Mixer[]): Mixer {
  const count = (name: "inputs" | "outputs") => mixers.reduce((total, mixer) => total * mixer[name], 1);
  // Each pass mixes the fastest axis and makes it the slowest, so that all passes together restore the order.
  function pass(values: Float64Array, { inputs, outputs, mix }: Mixer): Float64Array {
    const lines = values.length / inputs;
    if (lines === 1) return mix(values);
    const mixed = new Float64Array(lines * outputs);
    for (let line = 0; line < lines; line++) {
      const part = mix(values.subarray(line * inputs, (line + 1) * inputs));
      for (let k = 0; k < outputs; k++) mixed[k * lines + line] = part[k];
    }
    return mixed;
  }
  return {
    inputs: count("inputs"),
    outputs: count("outputs"),
    mix: (normals) => mixers.reduceRight(pass, normals),
  };
}
