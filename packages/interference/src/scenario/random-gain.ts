import type { Fading } from "@shadowfield/channel";
import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import { normalQuantile } from "@shadowfield/numerics";
import { lastAtMost } from "@shadowfield/numerics/parts";
import { type LinkBudget, shadowedMoment } from "./link-budget.js";

/** One random factor of T, given by its inverse cdf. Counting from either end keeps both tails exact. */
export interface GainQuantiles {
  /** The gain in dB that is undercut with probability `p` ≤ ½. */
  lowerDb(p: number): number;
  /** The gain in dB that is exceeded with probability `p` ≤ ½. */
  upperDb(p: number): number;
}

/** The law of ln(gain) as masses on an even grid. */
interface LogGainLaw {
  readonly logGains: Float64Array;
  readonly masses: Float64Array;
}

type Gains = Pick<LinkBudget, "spreadDb" | "gains">;

const STEP = 1 / 256;
const laws = new WeakMap<Fading, LogGainLaw>();

function lawOf(gain: Fading): LogGainLaw {
  const known = laws.get(gain);
  if (known) return known;
  const logGains = new Float64Array(90 / STEP).map((_, i) => i * STEP - 60);
  const masses = logGains.map((logGain) => STEP * Math.exp(logGain + gain.logDensity(Math.exp(logGain))));
  const total = masses.reduce((sum, mass) => sum + mass);
  if (!(Math.abs(total - 1) < 0.01)) {
    throw new InputError(
      `The density of the "${gain.kind}" gain integrates to ${total}, not 1. logDensity must be the logarithm of a density of linear power.`,
    );
  }
  const law = { logGains, masses: masses.map((mass) => mass / total) };
  laws.set(gain, law);
  return law;
}

function expectation(gain: Fading, ofLogGain: (logGain: number) => number): number {
  const { logGains, masses } = lawOf(gain);
  return masses.reduce((sum, mass, i) => sum + mass * ofLogGain(logGains[i]), 0);
}

function inverseFrom(logGains: Float64Array, masses: Float64Array, step: number): (p: number) => number {
  let total = 0;
  const cumulative = masses.map((mass) => (total += mass));
  return (p) => {
    const node = lastAtMost(cumulative, p) + 1;
    return (logGains[node] + step * (0.5 - (cumulative[node] - p) / masses[node])) / NEPERS_PER_DB;
  };
}

/** The factors of T other than activity. */
export function gainQuantiles({ spreadDb, gains }: Gains): GainQuantiles[] {
  const tabulated = gains.map(lawOf).map(({ logGains, masses }) => ({
    lowerDb: inverseFrom(logGains, masses, STEP),
    upperDb: inverseFrom(logGains.toReversed(), masses.toReversed(), -STEP),
  }));
  const lowerDb = (p: number) => spreadDb * normalQuantile(p);
  return spreadDb > 0 ? [...tabulated, { lowerDb, upperDb: (p) => -lowerDb(p) }] : tabulated;
}

/** E[T^order]. */
export function gainMoment(
  { activity, spreadDb, gains }: Gains & Pick<LinkBudget, "activity">,
  order: number,
): number {
  return gains.reduce(
    (moment, gain) => moment * expectation(gain, (logGain) => Math.exp(order * logGain)),
    activity * shadowedMoment(0, spreadDb, order),
  );
}

/** The mean and variance of ln T while the interferer is active. */
export function logGainMoments({ spreadDb, gains }: Gains): { mean: number; variance: number } {
  let [mean, variance] = [0, (NEPERS_PER_DB * spreadDb) ** 2];
  for (const gain of gains) {
    const centre = expectation(gain, (logGain) => logGain);
    mean += centre;
    variance += expectation(gain, (logGain) => (logGain - centre) ** 2);
  }
  return { mean, variance };
}
