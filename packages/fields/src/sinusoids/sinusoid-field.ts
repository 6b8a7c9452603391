import { type Random, randomStreams, type Seed } from "@shadowfield/core";
import { sinusoidSum, type SinusoidSum } from "../kernel/sinusoids.js";
import type { Stationary } from "../stationary.js";
import type { UnitField } from "../unit-field.js";
import { drawWaves, type Wave, type WaveOptions } from "./frequencies.js";

/** The waves at random phases, with unit variance. */
export function sumOfWaves(waves: readonly Wave[], random: Random): SinusoidSum {
  return sinusoidSum(
    waves.map(({ frequency, power }) => ({
      frequency,
      amplitude: Math.sqrt(2 * power),
      phase: random.uniform(),
    })),
  );
}

/** A field of unit variance, as a sum of sinusoids drawn from the model's spectrum. */
export function sinusoidField(
  stationary: Stationary,
  dimensions: 2 | 3,
  options: WaveOptions,
  seed: Seed,
): UnitField & { readonly sum: SinusoidSum } {
  const random = randomStreams(seed, "sinusoids").at(0);
  const { waves, warnings } = drawWaves(stationary, dimensions, options, random);
  const sum = sumOfWaves(waves, random);
  return { sum, sample: sum.at, covariance: stationary.between, warnings };
}
