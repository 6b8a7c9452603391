import type { Random } from "@shadowfield/core";
import { logGamma } from "@shadowfield/numerics";

/** Draws a Poisson count, in a time that does not grow with the mean. */
export function samplePoisson(mean: number, random: Random): number {
  if (mean < 10) {
    let count = 0;
    let mass = Math.exp(-mean);
    for (let rest = random.uniform(); rest > mass && mass > 0; mass *= mean / ++count) rest -= mass;
    return count;
  }
  // Transformed rejection, with the constants of Hörmann (1993).
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = 0.02483 * b - 0.059;
  for (;;) {
    const centred = random.uniform() - 0.5;
    const height = random.uniform();
    const margin = 0.5 - Math.abs(centred);
    const count = Math.floor(((2 * a) / margin + b) * centred + mean + 0.43);
    if (margin >= 0.07 && height <= 0.9277 - 3.6224 / (b - 2)) return count;
    const envelope = (1.1239 + 1.1328 / (b - 3.4)) / (a / margin ** 2 + b);
    if (count >= 0 && Math.log(height * envelope) <= count * Math.log(mean) - mean - logGamma(count + 1))
      return count;
  }
}
