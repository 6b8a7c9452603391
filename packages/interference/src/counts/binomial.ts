import type { Random } from "@shadowfield/core";
import { logGamma } from "@shadowfield/numerics";
import { samplePoisson } from "./poisson.js";

/** Below this chance a Poisson count differs by less than the rounding of the factorials would. */
const POISSON_CHANCE = 1e-7;

/** Draws the number of successes in `tries`, in a time that does not grow with either argument. */
export function sampleBinomial(tries: number, chance: number, random: Random): number {
  if (tries <= 0 || chance <= 0) return 0;
  if (chance > 0.5) return tries - sampleBinomial(tries, 1 - chance, random);
  const mean = tries * chance;
  if (chance < POISSON_CHANCE) return Math.min(tries, samplePoisson(mean, random));
  const odds = chance / (1 - chance);
  if (mean < 20) {
    let count = 0;
    let mass = Math.exp(tries * Math.log1p(-chance));
    for (let rest = random.uniform(); rest > mass && count < tries && mass > 0;) {
      rest -= mass;
      mass *= (odds * (tries - count)) / ++count;
    }
    return count;
  }
  // Transformed rejection, with the constants of Hörmann (1993).
  const sd = Math.sqrt(mean * (1 - chance));
  const b = 1.15 + 2.53 * sd;
  const a = 0.0248 * b + 0.01 * chance - 0.0873;
  const mode = Math.floor((tries + 1) * chance);
  const logWays = (count: number) => -logGamma(count + 1) - logGamma(tries - count + 1);
  for (;;) {
    const centred = random.uniform() - 0.5;
    const height = random.uniform();
    const margin = 0.5 - Math.abs(centred);
    const count = Math.floor(((2 * a) / margin + b) * centred + mean + 0.5);
    if (count < 0 || count > tries) continue;
    if (margin >= 0.07 && height <= 0.92 - 4.2 / b) return count;
    const envelope = ((2.83 + 5.1 / b) * sd) / (a / margin ** 2 + b);
    if (Math.log(height * envelope) <= logWays(count) - logWays(mode) + (count - mode) * Math.log(odds))
      return count;
  }
}
