// Many emissions show what one cannot: each sensor's gain, and a sharper exponent and spread. Stochastic EM draws a
// position for each emission from its posterior, fits the rest to those, and repeats.
import { randomStreams } from "@shadowfield/core";
import type { Watchers } from "@shadowfield/core/parts";
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import { robustSpread } from "@shadowfield/numerics/parts";
import { type Channel, powerLaw } from "../channel.js";
import { EXPONENT_PRIOR } from "../noise-prior.js";
import { pointsAt } from "./cloud.js";
import { posteriorOf } from "./posterior.js";
import type { Scene } from "./scene.js";

/** What the emissions share. */
export interface Calibration {
  readonly channel: Channel;
  readonly gainsDb: readonly number[] | null;
}

/** An emission under a calibration, with the index of each sensor that read it. */
export type Emission = (calibration: Calibration) => { scene: Scene; heard: readonly number[] } | null;

interface Reading {
  readonly emission: number;
  readonly sensor: number;
  /** With no gain taken off. */
  readonly rssDbm: number;
  /** At an exponent of 1, unless the loss is known. */
  readonly lossDb: number;
}

export const MIN_EMISSIONS = 8;
const MAX_EMISSIONS = 120;
const ROUNDS = 14;
/** The result is the mean of so many last rounds. */
const ROUNDS_KEPT = 6;

/** Fits a power for each emission, a gain for each sensor and one slope, by turns. Huber's weights tame outliers. */
function fitShared(readings: readonly Reading[], given: Calibration, start: Calibration, counts: number[]) {
  const [powers, gains] = counts.map((count) => new Float64Array(count));
  gains.set(start.gainsDb ?? []);
  const weights = readings.map(() => 1);
  let slope = given.channel.loss ? 1 : (start.channel.exponent ?? EXPONENT_PRIOR.mean);
  const errorOf = (r: Reading) => r.rssDbm + slope * r.lossDb - powers[r.emission] - gains[r.sensor];
  function meansBy(
    key: "emission" | "sensor",
    size: number,
    valueOf: (r: Reading) => number,
    ridge = 0,
  ): Float64Array {
    const [sums, totals] = [new Float64Array(size), new Float64Array(size)];
    readings.forEach((r, i) => {
      sums[r[key]] += weights[i] * valueOf(r);
      totals[r[key]] += weights[i];
    });
    return sums.map((sum, k) => (totals[k] > 0 ? sum / (totals[k] + ridge) : 0));
  }
  let spread = 0;
  for (let turn = 0; turn < 12; turn++) {
    const { powerDbm } = given.channel;
    if (powerDbm !== null) powers.fill(powerDbm);
    else powers.set(meansBy("emission", powers.length, (r) => errorOf(r) + powers[r.emission]));
    if (!given.channel.loss) {
      const centers =
        powerDbm === null ? meansBy("emission", powers.length, (r) => r.lossDb) : powers.map(() => 0);
      let [crossed, squares] = [0, 1e-9];
      readings.forEach((r, i) => {
        crossed += weights[i] * (r.lossDb - centers[r.emission]) * errorOf(r);
        squares += weights[i] * (r.lossDb - centers[r.emission]) ** 2;
      });
      const next = Math.min(EXPONENT_PRIOR.max, Math.max(EXPONENT_PRIOR.min, slope - crossed / squares));
      centers.forEach((center, emission) => (powers[emission] += (next - slope) * center));
      slope = next;
    }
    if (!given.gainsDb) {
      const ridge =
        turn === 0 ? 1 : spread ** 2 / Math.max(sampleVariance([...gains]), 0.05 * spread ** 2, 1e-12);
      gains.set(meansBy("sensor", gains.length, (r) => errorOf(r) + gains[r.sensor], ridge));
    }
    const errors = readings.map(errorOf);
    ({ spread } = robustSpread(errors));
    errors.forEach(
      (error, i) => (weights[i] = Math.abs(error) > 2.5 * spread ? (2.5 * spread) / Math.abs(error) : 1),
    );
  }
  const fitted = (given.channel.powerDbm === null ? powers.length : 0) + (given.gainsDb ? 0 : gains.length);
  const squares = readings.reduce((sum, r, i) => sum + (weights[i] * errorOf(r)) ** 2, 0);
  return {
    gainsDb: [...gains],
    slope,
    sigmaDb: Math.max(1e-3, Math.sqrt(squares / Math.max(1, readings.length - fitted))),
  };
}

export function calibrate(
  emissions: readonly Emission[],
  sensors: number,
  given: Calibration,
  { onProgress, signal }: Watchers,
): Calibration {
  const sample = emissions.filter((_, i) => i % Math.ceil(emissions.length / MAX_EMISSIONS) === 0);
  const baseLoss = given.channel.loss ?? powerLaw(1);
  const isSpreadOpen = given.channel.sigmaDb === null && !given.channel.correlation;
  const withFit = ({ gainsDb, slope, sigmaDb }: ReturnType<typeof fitShared>): Calibration => ({
    gainsDb,
    channel: {
      ...given.channel,
      ...(!given.channel.loss && { loss: powerLaw(slope), exponent: slope }),
      ...(isSpreadOpen && { sigmaDb, nuggetDb: 0 }),
    },
  });
  const random = randomStreams(1, "calibration").at(0);
  const fits: ReturnType<typeof fitShared>[] = [];
  let current = given;
  for (let round = 0; round < ROUNDS; round++) {
    signal?.throwIfAborted();
    onProgress?.({ stage: "calibrating", done: round, total: ROUNDS });
    const readings = sample.flatMap((emissionUnder, emission) => {
      const under = emissionUnder(current);
      if (!under) return [];
      const { scene, heard } = under;
      const [[xM, yM]] = pointsAt(posteriorOf(scene).cloud, [random.uniform()]);
      const lossesDb = scene.sensors.lossesDb(baseLoss, xM, yM);
      return heard.map((sensor, i) => ({
        emission,
        sensor,
        rssDbm: scene.rssDbm[i] + (current.gainsDb?.[sensor] ?? 0),
        lossDb: lossesDb[i],
      }));
    });
    // Each position and power use up three readings.
    if (readings.length < 3 * sample.length + 2 * sensors) return given;
    fits.push(fitShared(readings, given, current, [sample.length, sensors]));
    current = withFit(fits[round]);
  }
  const kept = fits.slice(-ROUNDS_KEPT);
  return withFit({
    gainsDb: kept[0].gainsDb.map((_, sensor) => sampleMean(kept.map(({ gainsDb }) => gainsDb[sensor]))),
    slope: sampleMean(kept.map(({ slope }) => slope)),
    sigmaDb: sampleMean(kept.map(({ sigmaDb }) => sigmaDb)),
  });
}
