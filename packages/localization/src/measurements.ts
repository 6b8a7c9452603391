// From what a radio measures to a range. Ranges from signal strength are in `@shadowfield/channel`.
import { InputError, listField, numberField, withDefault } from "@shadowfield/core";
import { fieldError, METRES_PER_NS, objectField } from "@shadowfield/core/parts";
import { minimize } from "@shadowfield/numerics";

const positive = numberField({ above: 0 });
const biasNs = withDefault(numberField(), 0);

/** A delay measured between synchronised clocks. */
export interface OneWayTiming {
  /** From sending to arrival. */
  readonly delayNs: number;
  /** The mean excess delay of the channel and the hardware. Default 0. */
  readonly biasNs?: number;
}

/** A delay measured by one clock, there and back. */
export interface TwoWayTiming {
  /** From sending to the arrival of the reply. */
  readonly roundTripNs: number;
  /** How long the far end took to reply. */
  readonly replyDelayNs: number;
  /** The mean excess delay of one way. Default 0. */
  readonly biasNs?: number;
}

/**
 * The range in metres from a time of arrival, one-way or two-way. Noise can make it negative; the estimators take
 * that as it is. Source: Patwari et al. (2005), equation 6 and section II-D.
 * @example
 * rangeFromTiming({ roundTripNs: 1200, replyDelayNs: 1000 }); // 29.98
 */
export function rangeFromTiming(timing: OneWayTiming | TwoWayTiming): number {
  if (timing instanceof Object && "delayNs" in timing) {
    const read = objectField<OneWayTiming>({ delayNs: numberField(), biasNs }).read(timing, "");
    return METRES_PER_NS * (read.delayNs - read.biasNs);
  }
  const read = objectField<TwoWayTiming>({
    roundTripNs: positive,
    replyDelayNs: numberField({ min: 0 }),
    biasNs,
  }).read(timing, "");
  return METRES_PER_NS * ((read.roundTripNs - read.replyDelayNs) / 2 - read.biasNs);
}

/** A ranging signal. */
export interface RangingSignal {
  /** Far below `frequencyHz`. */
  readonly bandwidthHz: number;
  /** How long it lasts. */
  readonly durationS: number;
  /** Its centre frequency. */
  readonly frequencyHz: number;
  /** Its ratio to the noise. */
  readonly snrDb: number;
}

/**
 * The least spread of a time of arrival that noise alone allows, without multipath, and that of the range.
 * Source: Patwari et al. (2005), equation 5.
 * @example
 * timingNoiseLimit({ bandwidthHz: 1e6, durationS: 1e-6, frequencyHz: 1e9, snrDb: 0 }).sigmaNs; // 0.1125
 */
export function timingNoiseLimit(signal: RangingSignal): {
  readonly sigmaNs: number;
  readonly sigmaM: number;
} {
  const { bandwidthHz, durationS, frequencyHz, snrDb } = objectField<RangingSignal>({
    bandwidthHz: positive,
    durationS: positive,
    frequencyHz: positive,
    snrDb: numberField({ min: -200, max: 200 }),
  }).read(signal, "");
  const sigmaNs = 1e9 / (Math.PI * frequencyHz * Math.sqrt(8 * bandwidthHz * durationS * 10 ** (snrDb / 10)));
  return { sigmaNs, sigmaM: METRES_PER_NS * sigmaNs };
}

/** A power-delay profile from a direct-sequence sounder. */
export interface DelayProfile {
  /** Rising, at least three to a chip. */
  readonly delaysNs: readonly number[];
  /** The linear power at each delay. */
  readonly powers: readonly number[];
  /** The length of a chip of the code. */
  readonly chipNs: number;
  /** Powers up to this are noise. */
  readonly noisePower: number;
}

/**
 * The delay of the first path, which need not be the strongest: the code's triangular autocorrelation is fitted to
 * the profile's leading edge. Also the sum of the powers above the noise, in dB, which is the signal strength.
 * Source: Patwari et al. (2003), section IV-A.
 * @example
 * leadingEdgeDelay({ delaysNs: [0, 5, 10, 15, 20], powers: [0, 1, 4, 9, 4], chipNs: 15, noisePower: 0.1 }).delayNs; // 15
 */
export function leadingEdgeDelay(profile: DelayProfile): {
  readonly delayNs: number;
  readonly powerDb: number;
} {
  const { delaysNs, powers, chipNs, noisePower } = objectField<DelayProfile>({
    delaysNs: listField(numberField(), { min: 3 }),
    powers: listField(numberField({ min: 0 }), { min: 3 }),
    chipNs: positive,
    noisePower: numberField({ min: 0 }),
  }).read(profile, "");
  if (powers.length !== delaysNs.length || delaysNs.some((delayNs, i) => delayNs <= delaysNs[i - 1]))
    throw fieldError("delaysNs", "must rise, and hold one delay for each of the powers.");
  // A lone sample above the noise is a spike of it: a pulse is two chips wide.
  const first = powers.findIndex((power, i) => power > noisePower && powers[i + 1] > noisePower);
  if (first < 0) throw new InputError("No two powers in a row exceed noisePower, so no path was heard.");
  let end = first + 1;
  while (powers[end + 1] > powers[end] && delaysNs[end + 1] < delaysNs[first] + chipNs / 2) end++;
  const edge = delaysNs
    .slice(first, end + 1)
    .map((delayNs, k) => ({ delayNs, height: Math.sqrt(powers[first + k]) }));
  function misfit([peakNs]: readonly number[]): number {
    const shape = edge.map(({ delayNs }) => Math.max(0, 1 - Math.abs(delayNs - peakNs) / chipNs));
    const overlap = shape.reduce((sum, value, k) => sum + value * edge[k].height, 0);
    return overlap > 0 ? -overlap / Math.hypot(...shape) : 0;
  }
  const { point } = minimize(misfit, [delaysNs[first] + chipNs / 2], { step: chipNs / 8, tolerance: 1e-9 });
  const total = powers.reduce((sum, power) => sum + (power > noisePower ? power : 0), 0);
  return { delayNs: point[0], powerDb: 10 * Math.log10(total) };
}
