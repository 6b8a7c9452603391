// Averaging over carriers removes a path's interference with itself, and leaves its shadowing. Zanella (2016), section IX.
import {
  dbToLinear,
  freshSeed,
  linearToDb,
  listField,
  numberField,
  orNone,
  randomStreams,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { fieldError, objectField, seedField } from "@shadowfield/core/parts";
import { sampleVariance } from "@shadowfield/numerics";
import { numbersField, requireSameLength, total } from "./readings.js";

/**
 * The mean power over time on each channel, and then over the channels. Correct offsets and the response first.
 * @param readingsDbm - For each channel, its readings.
 */
export function averageChannelsDbm(readingsDbm: readonly (readonly number[])[]): number {
  const channels = listField(numbersField({ min: -1000, max: 1000 }), { min: 1 }).read(
    readingsDbm,
    "readingsDbm",
  );
  return linearToDb(
    total(channels.map((readings) => total(readings.map(dbToLinear)) / readings.length)) / channels.length,
  );
}

/** The variance, over the clusters' phases, of their power averaged over these carriers, for a mean of 1. */
export function channelAverageVariance(options: {
  readonly powers: readonly number[];
  readonly delaysNs: readonly number[];
  readonly offsetsHz: readonly number[];
}): number {
  const { powers, delaysNs, offsetsHz } = objectField({
    powers: numbersField({ min: 0 }),
    delaysNs: numbersField(),
    offsetsHz: numbersField(),
  }).read(options, "");
  requireSameLength({ powers, delaysNs });
  if (total(powers) === 0) throw fieldError("powers", "are all 0.");
  const coherence = (gapNs: number) =>
    total(
      [Math.cos, Math.sin].map(
        (wave) => (total(offsetsHz.map((hz) => wave(2e-9 * Math.PI * hz * gapNs))) / offsetsHz.length) ** 2,
      ),
    );
  return (
    total(
      powers.flatMap((power, i) =>
        powers.slice(0, i).map((other, j) => 2 * power * other * coherence(delaysNs[i] - delaysNs[j])),
      ),
    ) /
    total(powers) ** 2
  );
}

/** Links of a few clusters, each with a uniform phase and delay, and a power that is Rician times lognormal. The defaults are Zanella's. */
export interface ClusterOptions {
  /** The carriers, relative to any one. */
  readonly offsetsHz: readonly number[];
  /** Default 6. */
  readonly clusters?: number;
  /** Default 20. */
  readonly kFactor?: number;
  /** Default 2. */
  readonly sigmaDb?: number;
  /** Default 16. */
  readonly delaySpanNs?: number;
  /** Default 50000. */
  readonly links?: number;
  readonly seed?: Seed;
}

/** The spread between such links of the level averaged over the carriers. Their span matters more than their number. */
export function simulateChannelAverage(options: ClusterOptions): {
  readonly seed: Seed;
  readonly sdDb: number;
  readonly standardErrorDb: number;
} {
  const { offsetsHz, clusters, kFactor, sigmaDb, delaySpanNs, links, ...given } = objectField({
    offsetsHz: numbersField(),
    clusters: withDefault(numberField({ integer: true, min: 1, max: 1000 }), 6),
    kFactor: withDefault(numberField({ min: 0 }), 20),
    sigmaDb: withDefault(numberField({ min: 0, max: 50 }), 2),
    delaySpanNs: withDefault(numberField({ min: 0 }), 16),
    links: withDefault(numberField({ integer: true, min: 10, max: 1e7 }), 50_000),
    seed: orNone(seedField),
  }).read(options, "");
  const seed = given.seed ?? freshSeed();
  const random = randomStreams(seed, "clusters").at(0);
  const levelsDb = Array.from({ length: links }, () => {
    const rays = Array.from({ length: clusters }, () => ({
      amplitude:
        Math.hypot(Math.sqrt(2 * kFactor) + random.normal(), random.normal()) *
        dbToLinear((sigmaDb * random.normal()) / 2),
      turns: random.uniform(),
      delayS: 1e-9 * delaySpanNs * random.uniform(),
    }));
    const part = (wave: typeof Math.cos, hz: number) =>
      rays.reduce(
        (sum, { amplitude, turns, delayS }) => sum + amplitude * wave(2 * Math.PI * (turns - hz * delayS)),
        0,
      );
    return linearToDb(
      offsetsHz.reduce((sum, hz) => sum + part(Math.cos, hz) ** 2 + part(Math.sin, hz) ** 2, 0),
    );
  });
  const [mean, sdDb] = [total(levelsDb) / links, Math.sqrt(sampleVariance(levelsDb))];
  return {
    seed,
    sdDb,
    standardErrorDb:
      Math.sqrt(sampleVariance(levelsDb.map((level) => (level - mean) ** 2)) / links) / (2 * sdDb) || 0,
  };
}
