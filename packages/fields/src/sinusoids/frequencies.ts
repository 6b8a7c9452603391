import { InputError, type Random, toRadians } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { anisotropic, type CorrelationModel, mixture, nugget, product } from "@shadowfield/correlation";
import { type Stationary, stationaryModel } from "../stationary.js";
import { radialSpectrum } from "./radial-spectrum.js";

/** Turns a share of the power and a unit vector into a wave vector in rad/m. Uniform inputs give the model's spectrum. */
type WaveMap = (share: number, direction: number[], random: Random) => number[];

/** The table of a spectrum with a sharp edge rings by about this much. */
const NOTABLE_CLIPPING = 0.002;

function unitVector(dimensions: number, around: number, up: number): number[] {
  const [cosine, sine] = [Math.cos(2 * Math.PI * around), Math.sin(2 * Math.PI * around)];
  if (dimensions === 2) return [cosine, sine];
  const z = up - Math.floor(up);
  return [Math.sqrt(1 - z * z) * cosine, Math.sqrt(1 - z * z) * sine, z];
}

function randomDirection(dimensions: number, random: Random): number[] {
  const sign = random.uniform() < 0.5 ? -1 : 1;
  return unitVector(dimensions, random.uniform(), random.uniform()).map((x) => sign * x);
}

/** An anisotropic model has no radial spectrum, but one built from parts has a law that follows from theirs. */
function waveMapOf(stationary: Stationary, dimensions: 2 | 3, warnings: Set<string>): WaveMap {
  const { model } = stationary;
  if (stationary.isIsotropic) {
    const { quantile, clipped } = radialSpectrum(stationary, dimensions);
    if (clipped > NOTABLE_CLIPPING) {
      warnings.add(
        `The spectrum of "${model.kind}" is negative in places, or has a sharp edge. ${(100 * clipped).toPrecision(2)} % of its power was cut, so the field's correlation is off by up to that much.`,
      );
    }
    return (share, direction) => {
      const length = quantile(share);
      return direction.map((x) => x * length);
    };
  }
  const partOf = (part: unknown) => stationaryModel(part as CorrelationModel, dimensions, null);
  const mapOf = (part: unknown) => waveMapOf(partOf(part), dimensions, warnings);
  if (isModelOf(model, nugget)) return mapOf(model.model);
  if (isModelOf(model, anisotropic)) {
    const [inner, angle] = [mapOf(model.model), toRadians(model.bearingDeg)];
    return (...given) => {
      const [along, wide, ...up] = inner(...given);
      const across = wide / model.acrossRatio;
      return [
        Math.cos(angle) * along - Math.sin(angle) * across,
        Math.sin(angle) * along + Math.cos(angle) * across,
        ...up.map((k) => k / model.verticalRatio),
      ];
    };
  }
  if (isModelOf(model, product)) {
    const [first, ...others] = model.models.map(mapOf);
    return (share, direction, random) =>
      others.reduce(
        (sum, other) =>
          other(random.uniform(), randomDirection(dimensions, random), random).map(
            (k, axis) => k + sum[axis],
          ),
        first(share, direction, random),
      );
  }
  if (isModelOf(model, mixture)) {
    const parts = model.models
      .map((part, i) => ({
        map: mapOf(part),
        power: (model.weights[i] * partOf(part).peak) / stationary.peak,
      }))
      .filter(({ power }) => power > 0);
    return (share, ...rest) => {
      let i = 0;
      for (; i < parts.length - 1 && share >= parts[i].power; i++) share -= parts[i].power;
      return parts[i].map(Math.min(1 - 1e-12, share / parts[i].power), ...rest);
    };
  }
  throw new InputError(
    `A sum of sinusoids cannot find the spectrum of "${model.kind}", which depends on direction. Build it with the kind "anisotropic", or use the method "filtered".`,
  );
}

/** A frequency in turns per metre, and its share of the power. */
export interface Wave {
  readonly frequency: number[];
  readonly power: number;
}

/** How to choose the waves. */
export interface WaveOptions {
  readonly sinusoids: number;
  readonly frequencies: "stratified" | "random";
  /** Gives every wave the same power, so that two sets can be paired. */
  readonly equalPower?: boolean;
}

/** Steps that spread directions evenly: the golden ratio on a half circle, and the plastic number on a hemisphere. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const PLASTIC = 1.324717957244746;

/**
 * High frequencies are sparse in the plane, so their errors do not cancel. Giving them more terms of less power
 * lowers one seed's error by 3 dB, and costs a tenth more excess kurtosis.
 */
const TOWARD_HIGH = 0.6;

/** Waves whose correlation, over seeds, is exactly the model's. */
export function drawWaves(
  stationary: Stationary,
  dimensions: 2 | 3,
  options: WaveOptions,
  random: Random,
): { waves: Wave[]; warnings: string[] } {
  const { sinusoids: count, frequencies, equalPower } = options;
  const warnings = new Set<string>();
  const waveAt = waveMapOf(stationary, dimensions, warnings);
  const edge = (n: number) => (n / count) * (1 + (equalPower ? 0 : TOWARD_HIGH) * (1 - n / count));
  const [turn, lift] = [random.uniform(), random.uniform()];
  const waves = Array.from({ length: count }, (_, n) => {
    const isRandom = frequencies === "random";
    const power = isRandom ? 1 / count : edge(n + 1) - edge(n);
    const share = isRandom ? random.uniform() : Math.min(1 - 1e-12, edge(n) + power * random.uniform());
    const direction = isRandom
      ? randomDirection(dimensions, random)
      : unitVector(
          dimensions,
          turn + n * (dimensions === 2 ? GOLDEN / 2 : 1 / PLASTIC),
          lift + n / PLASTIC ** 2,
        );
    // The sign leaves a cosine as it is, but matters once a wave is paired with another.
    const scale = (random.uniform() < 0.5 ? -1 : 1) / (2 * Math.PI);
    return { frequency: waveAt(share, direction, random).map((k) => k * scale), power };
  });
  return { waves, warnings: [...warnings] };
}

/** The items in a random order (Fisher and Yates). */
export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = Math.floor((i + 1) * random.uniform());
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}
