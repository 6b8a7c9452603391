// Patwari (1999), equations 6.8 to 6.13.
import { dbToLinear, linearToDb, listField, numberField } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { fitLine, type Line, numbersField, requireSameLength, total } from "./readings.js";

/** Power-delay profiles from one local area. */
export interface DelayOptions {
  readonly delaysNs: readonly number[];
  /** For each position, the level at each delay. */
  readonly profilesDb: readonly (readonly number[])[];
  /** Taps further than this below a profile's peak are noise, and are left out. The results depend on it, so report it. */
  readonly windowDb: number;
}

/** Of the profiles' average in linear power, but for the last three. */
export interface DelayStatistics {
  readonly windowDb: number;
  /** The average profile: a level at each delay. */
  readonly averageDb: readonly number[];
  /** The narrowband power. */
  readonly totalPowerDb: number;
  readonly meanDelayNs: number;
  readonly rmsDelayNs: number;
  /** 1 / (5 × `rmsDelayNs`); `Infinity` for a single tap. */
  readonly coherenceBandwidthHz: number;
  /** The range of the single profiles' mean delays. */
  readonly jitterNs: number;
  /** The least delay spread of a single profile. */
  readonly minRmsDelayNs: number;
  /** The largest. */
  readonly maxRmsDelayNs: number;
}

/**
 * The delay spread and coherence bandwidth of a local area's power-delay profiles. Patwari (1999), equations 6.8 to 6.13.
 * @example
 * delayStatistics({ delaysNs: [0, 100], profilesDb: [[-80, -80]], windowDb: 20 }).rmsDelayNs; // 50
 */
export function delayStatistics(options: DelayOptions): DelayStatistics {
  const { delaysNs, profilesDb, windowDb } = objectField({
    delaysNs: numbersField(),
    profilesDb: listField(numbersField({ min: -1000, max: 1000 }), { min: 1 }),
    windowDb: numberField({ above: 0 }),
  }).read(options, "");
  profilesDb.forEach((profile, k) => requireSameLength({ delaysNs, [`profilesDb[${k}]`]: profile }));
  function momentsOf(levelsDb: readonly number[]) {
    const peakDb = levelsDb.reduce((peak, level) => Math.max(peak, level));
    const powers = levelsDb.map((level) => (level >= peakDb - windowDb ? dbToLinear(level) : 0));
    const power = total(powers);
    const meanNs = total(powers.map((share, k) => (share / power) * delaysNs[k]));
    return {
      power,
      meanNs,
      rmsNs: Math.sqrt(total(powers.map((share, k) => share * (delaysNs[k] - meanNs) ** 2)) / power),
    };
  }
  const averageDb = delaysNs.map((_, k) =>
    linearToDb(total(profilesDb.map((profile) => dbToLinear(profile[k]))) / profilesDb.length),
  );
  const [average, singles] = [momentsOf(averageDb), profilesDb.map(momentsOf)];
  const [means, spreads] = (["meanNs", "rmsNs"] as const).map((key) =>
    singles.map((single) => single[key]).sort((a, b) => a - b),
  );
  return {
    windowDb,
    averageDb,
    totalPowerDb: linearToDb(average.power),
    meanDelayNs: average.meanNs,
    rmsDelayNs: average.rmsNs,
    coherenceBandwidthHz: 2e8 / average.rmsNs,
    jitterNs: means[means.length - 1] - means[0],
    minRmsDelayNs: spreads[0],
    maxRmsDelayNs: spreads[spreads.length - 1],
  };
}

/** The line of delay spread against mean delay over many links, in ns. */
export function fitDelaySpread(options: {
  readonly meanDelaysNs: readonly number[];
  readonly rmsDelaysNs: readonly number[];
}): Line {
  return fitLine(
    objectField({ meanDelaysNs: numbersField({}, 2), rmsDelaysNs: numbersField({ min: 0 }) }).read(
      options,
      "",
    ),
  );
}
