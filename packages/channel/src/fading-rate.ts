// The angular spread from how fast the power fades along a track. Patwari (1999), chapter 4.
import {
  choiceField,
  linearToDb,
  listField,
  NEPERS_PER_DB,
  numberField,
  withDefault,
} from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import FFT from "fft.js";
import { total } from "./readings.js";

/** How to take the slope of a track. */
export interface RateOptions {
  /** The spacing of the samples; at most 0.25. */
  readonly stepWavelengths: number;
  /**
   * `fft`, the default, interpolates the track less its mean. `fft-as-printed` keeps the mean, whose padding adds a
   * false rate. `sinc` is equation 4.7. `difference` finds only 0.63 of the true rate at a quarter wavelength.
   */
  readonly method?: "fft" | "fft-as-printed" | "sinc" | "difference";
  /** For the FFT; a power of two. Default 8. */
  readonly upsample?: number;
}

const stepField = numberField({ above: 0, max: 0.25, remedy: "Wider steps alias the fading." });
const rateFields = {
  stepWavelengths: stepField,
  method: withDefault(choiceField(["fft", "fft-as-printed", "sinc", "difference"]), "fft"),
  upsample: withDefault(numberField({ integer: true, min: 1, max: 64 }), 8),
};
const trackField = listField(numberField({ min: 0, remedy: "Give linear powers, not dB." }), {
  min: 4,
  max: 20_000,
});

function interpolated(values: readonly number[], factor: number): number[] {
  if (factor & (factor - 1)) throw fieldError("upsample", `must be a power of two, but is ${factor}.`);
  if (factor === 1) return [...values];
  const size = 2 ** Math.ceil(Math.log2(values.length + 1));
  const [spectrum, wide, fine] = [1, factor, factor].map((times) => new Float64Array(2 * size * times));
  new FFT(size).transform(
    spectrum,
    new Float64Array(2 * size).map((_, k) => (k & 1 ? 0 : (values[k >> 1] ?? 0))),
  );
  // The highest bin is shared between both signs of frequency.
  spectrum[size] /= 2;
  wide.set(spectrum.subarray(0, size + 2));
  wide.set(spectrum.subarray(size), wide.length - size);
  new FFT(size * factor).inverseTransform(fine, wide);
  return Array.from({ length: values.length * factor }, (_, k) => factor * fine[2 * k]);
}

/** The variance of the slope of linear power along one track, over (k × mean power)². */
export function fadingRate(options: RateOptions & { readonly powers: readonly number[] }): number {
  const { powers, stepWavelengths, method, upsample } = objectField({
    powers: trackField,
    ...rateFields,
  }).read(options, "");
  const mean = total(powers) / powers.length;
  if (mean === 0) throw fieldError("powers", "are all 0.");
  const values = powers.map((power) => power / mean - (method === "fft-as-printed" ? 0 : 1));
  const factor = method.startsWith("fft") ? upsample : 1;
  const slopes =
    method === "sinc"
      ? values.map((_, j) =>
          values.reduce(
            (sum, value, i) => (i === j ? sum : sum + ((j - i) & 1 ? -value : value) / (j - i)),
            0,
          ),
        )
      : interpolated(values, factor).flatMap((value, k, all) =>
          k === 0 ? [] : [factor * (value - all[k - 1])],
        );
  return total(slopes.map((slope) => slope * slope)) / slopes.length / (2 * Math.PI * stepWavelengths) ** 2;
}

/** What independent errors of the power add to Λ² (equations 4.30 and 4.35). Find their spread with the antenna held still. */
export function noiseSpreadBias(options: {
  readonly noiseDb: number;
  readonly stepWavelengths: number;
}): number {
  const { noiseDb, stepWavelengths } = objectField({
    noiseDb: numberField({ min: 0 }),
    stepWavelengths: stepField,
  }).read(options, "");
  return Math.expm1((NEPERS_PER_DB * noiseDb) ** 2) / (12 * stepWavelengths ** 2);
}

/** Λ² from two perpendicular tracks. */
export interface TrackSpread {
  /** Less `noiseBias`, and not clipped: with two tracks of 20 wavelengths its error is about 0.15, so it can exceed 1. */
  readonly spreadSquared: number;
  /** One for each track. */
  readonly fadingRates: readonly number[];
  /** What the readings' noise would have added to Λ². */
  readonly noiseBias: number;
  /** For each track, the mean level of its last quarter less that of its first. */
  readonly endGapsDb: readonly number[];
  readonly warnings: readonly string[];
}

/** A quarter of a 20-wavelength track has a mean within about 1.5 dB, so two differ by this once in twenty. */
const NOTABLE_GAP_DB = 4.5;

/** Equation 4.3, and the local-area test of section 4.4.2. */
export function spreadFromTracks(
  options: RateOptions & { readonly tracks: readonly (readonly number[])[]; readonly noiseDb?: number },
): TrackSpread {
  const { tracks, noiseDb, ...rate } = objectField({
    tracks: listField(trackField, { min: 2, max: 2 }),
    noiseDb: withDefault(numberField({ min: 0 }), 0),
    ...rateFields,
  }).read(options, "");
  const fadingRates = tracks.map((powers) => fadingRate({ powers, ...rate }));
  const noiseBias = noiseSpreadBias({ noiseDb, stepWavelengths: rate.stepWavelengths });
  const endGapsDb = tracks.map(
    (powers) =>
      linearToDb(total(powers.slice(-(powers.length >> 2))) / total(powers.slice(0, powers.length >> 2))) ||
      0,
  );
  const warnings = endGapsDb.flatMap((gapDb, k) =>
    Math.abs(gapDb) > NOTABLE_GAP_DB
      ? [
          `The ends of track ${k + 1} differ by ${Math.abs(gapDb).toFixed(1)} dB, so it may cross the edge of a shadow, which inflates the spread.`,
        ]
      : [],
  );
  return { spreadSquared: total(fadingRates) / 2 - noiseBias, fadingRates, noiseBias, endGapsDb, warnings };
}
