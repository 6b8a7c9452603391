// The measurement-based simulator of Patwari (1999), chapter 7.
import {
  dbToLinear,
  freshSeed,
  listField,
  numberField,
  orNone,
  type Random,
  randomStreams,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { functionField, objectField, requireNumber, seedField } from "@shadowfield/core/parts";
import FFT from "fft.js";
import { type AngleModel, angleModel, type AngleShape, shapeField, spreadField } from "./angle-models.js";

/** One resolvable path. */
export interface Tap {
  readonly delayNs: number;
  readonly powerDb: number;
  /** Λ². */
  readonly spreadSquared: number;
  /** Default: a random one for each draw. */
  readonly orientationRad?: number | null;
}

/** A channel along a straight track. At a speed v, a step of time is `stepWavelengths` × λ / v. */
export interface WidebandOptions {
  /** The paths, each with its own fading. */
  readonly taps: readonly Tap[];
  /** Default `"sector"`. */
  readonly shape?: AngleShape;
  /** How many along the track. */
  readonly samples: number;
  /** Their spacing. */
  readonly stepWavelengths: number;
  /** The antenna's power gain against the angle from the direction of travel. Default 1. */
  readonly antennaGain?: (angleRad: number) => number;
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
}

/** Complex gains along the track, each as its real and then its imaginary part. */
export interface WidebandChannel {
  readonly seed: Seed;
  /** For each tap. */
  readonly gains: readonly Float64Array[];
  /** Their sum. */
  readonly narrowband: Float64Array;
  /** The channel through an ideal low-pass filter: gains at delays 1 / bandwidth apart, from four before the first tap to four after the last. */
  filtered(bandwidthHz: number): { readonly delaysNs: number[]; readonly gains: Float64Array[] };
}

const MAX_VALUES = 2e7;
const GUARD_TAPS = 4;

const optionsField = objectField({
  taps: listField(
    objectField({
      delayNs: numberField(),
      powerDb: numberField({ min: -1000, max: 1000 }),
      spreadSquared: spreadField,
      orientationRad: orNone(numberField()),
    }),
    { min: 1 },
  ),
  shape: withDefault(shapeField, "sector"),
  samples: numberField({ integer: true, min: 1, max: 1e6 }),
  stepWavelengths: numberField({ above: 0, max: 4 }),
  antennaGain: withDefault(functionField<(angleRad: number) => number>(), () => 1),
  seed: orNone(seedField),
});

/** Shapes complex noise by the root of the Doppler spectrum. That diverges at its ends, so it is integrated over each bin. */
function diffuseGain(
  { fromRad, widthRad, share }: AngleModel["diffuse"],
  samples: number,
  step: number,
  gainAt: (angleRad: number) => number,
  random: Random,
): Float64Array {
  // Four times the track, so that it does not wrap around.
  const size = 2 ** Math.ceil(Math.log2(Math.max(1024, 4 * samples)));
  const powers = new Float64Array(size);
  const turn = 2 * Math.PI;
  const start = fromRad - turn * Math.floor(fromRad / turn);
  const overlap = (low: number, high: number) =>
    [0, turn, 2 * turn].reduce(
      (sum, by) => sum + Math.max(0, Math.min(high + by, start + widthRad) - Math.max(low + by, start)),
      0,
    );
  const reach = size * step;
  const angleAt = (bin: number) => Math.acos(Math.max(-1, Math.min(1, bin / reach)));
  for (let bin = -Math.round(reach); bin <= Math.round(reach); bin++) {
    const [low, high] = [angleAt(bin + 0.5), angleAt(bin - 0.5)];
    powers[bin & (size - 1)] +=
      (share / widthRad) *
      (overlap(low, high) * gainAt((low + high) / 2) + overlap(-high, -low) * gainAt(-(low + high) / 2));
  }
  const values = new Float64Array(2 * size);
  new FFT(size).inverseTransform(
    values,
    values.map((_, k) => size * Math.sqrt(powers[k >> 1] / 2) * random.normal()),
  );
  return values.slice(0, 2 * samples);
}

/**
 * Draws a channel whose taps fade independently, each with its own power and angular spread.
 * @example
 * widebandChannel({ taps: [{ delayNs: 0, powerDb: -80, spreadSquared: 0.35 }], samples: 80, stepWavelengths: 0.25, seed: 1 });
 */
export function widebandChannel(options: WidebandOptions): WidebandChannel {
  const { taps, shape, samples, stepWavelengths, antennaGain, ...given } = optionsField.read(options, "");
  const seed = given.seed ?? freshSeed();
  const requireFits = (count: number) =>
    requireNumber("The number of gains", count * samples, {
      max: MAX_VALUES,
      remedy: "Use fewer samples or taps.",
    });
  requireFits(taps.length);
  const streams = randomStreams(seed, "wideband");
  const gainAt = (angleRad: number) =>
    requireNumber("antennaGain", antennaGain(Math.atan2(Math.sin(angleRad), Math.cos(angleRad))), { min: 0 });
  const gains = taps.map(({ powerDb, spreadSquared, orientationRad }, index) => {
    const random = streams.at(index);
    const { rays, diffuse } = angleModel({
      shape,
      spreadSquared,
      orientationRad: orientationRad ?? 2 * Math.PI * random.uniform(),
    });
    const values =
      diffuse.share > 0
        ? diffuseGain(diffuse, samples, stepWavelengths, gainAt, random)
        : new Float64Array(2 * samples);
    for (const { angleRad, share } of rays) {
      const [amplitude, start] = [Math.sqrt(share * gainAt(angleRad)), random.uniform()];
      for (let k = 0; k < 2 * samples; k++)
        values[k] +=
          amplitude *
          Math.cos(2 * Math.PI * (start + (k >> 1) * stepWavelengths * Math.cos(angleRad) - (k & 1) / 4));
    }
    const amplitude = Math.sqrt(dbToLinear(powerDb));
    return values.map((value) => amplitude * value);
  });
  const mixed = (weights: readonly number[]) =>
    gains[0].map((_, k) => gains.reduce((sum, gain, tap) => sum + weights[tap] * gain[k], 0));
  function filtered(bandwidthHz: number) {
    const stepNs = 1e9 / requireNumber("bandwidthHz", bandwidthHz, { above: 0 });
    const [firstNs, lastNs] = [Math.min, Math.max].map((pick) => pick(...taps.map(({ delayNs }) => delayNs)));
    const count = Math.ceil((lastNs - firstNs) / stepNs) + 2 * GUARD_TAPS + 1;
    requireFits(count);
    const delaysNs = Array.from({ length: count }, (_, k) => firstNs + (k - GUARD_TAPS) * stepNs);
    const sinc = (x: number) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
    return {
      delaysNs,
      gains: delaysNs.map((atNs) => mixed(taps.map(({ delayNs }) => sinc((atNs - delayNs) / stepNs)))),
    };
  }
  return Object.freeze({ seed, gains, narrowband: mixed(taps.map(() => 1)), filtered });
}
