// A sliding-correlator sounder. Patwari (1999), chapter 2.
import { listField, numberField } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { fitLine, type Line, numbersField } from "./readings.js";

/** A sounder that sends a maximal-length sequence. */
export interface SounderOptions {
  /** Chips in one period. */
  readonly length: number;
  /** The duration of one chip. */
  readonly chipNs: number;
}

/** One path of a channel. */
export interface Ray {
  /** Of the voltage, not in dB. */
  readonly amplitude: number;
  readonly phaseRad: number;
  readonly delayNs: number;
}

/** What a sounder sees and resolves. */
export interface Sounder {
  /** Paths this far apart are always resolved. */
  readonly resolutionNs: number;
  /** From null to null. */
  readonly bandwidthHz: number;
  /** The spread of delay that it shows for a lone path. */
  readonly leastDelaySpreadNs: number;
  /** The area under one path's pulse. A sampled profile's sum times its step, over this, is the power. */
  readonly pulseAreaNs: number;
  /** Equation 2.7. */
  autocorrelation(delayNs: number): number;
  /** The frequency and the share of the power of spectral line number `index` (equation 2.8). */
  spectralLine(index: number): { readonly frequencyHz: number; readonly power: number };
  /** The power that it shows at each delay (equation 2.11). */
  profile(rays: readonly Ray[], delaysNs: readonly number[]): number[];
  /** How much a clock that slips by this stretches time (equation 2.16), and how long a sweep then takes. */
  sweep(slipHz: number): { readonly dilation: number; readonly durationS: number };
}

const positive = numberField({ above: 0 });
const raysField = listField(
  objectField({ amplitude: numberField(), phaseRad: numberField(), delayNs: numberField() }),
);

/**
 * The resolution, range and sweep of a sliding-correlator sounder. Patwari (1999), chapter 2.
 * @example
 * sounder({ length: 2047, chipNs: 10 }).sweep(10e3); // { dilation: 10000, durationS: 0.2047 }
 */
export function sounder(options: SounderOptions): Sounder {
  const { length, chipNs } = objectField({
    length: numberField({ integer: true, min: 3 }),
    chipNs: positive,
  }).read(options, "");
  const periodNs = length * chipNs;
  function autocorrelation(delayNs: number): number {
    const chips =
      Math.abs(numberField().read(delayNs, "delayNs") - periodNs * Math.round(delayNs / periodNs)) / chipNs;
    return 1 - (1 + 1 / length) * Math.min(1, chips);
  }
  return Object.freeze({
    resolutionNs: 2 * chipNs,
    bandwidthHz: 2e9 / chipNs,
    leastDelaySpreadNs: chipNs / Math.sqrt(10),
    pulseAreaNs: (2 * chipNs) / 3,
    autocorrelation,
    spectralLine(index) {
      const x = (Math.PI * numberField({ integer: true }).read(index, "index")) / length;
      return {
        frequencyHz: (1e9 * index) / periodNs,
        power: (index === 0 ? 1 : (length + 1) * (Math.sin(x) / x) ** 2) / length ** 2,
      };
    },
    profile(given, delaysNs) {
      const rays = raysField.read(given, "rays");
      const part = (wave: typeof Math.cos, atNs: number) =>
        rays.reduce(
          (sum, ray) => sum + ray.amplitude * wave(ray.phaseRad) * autocorrelation(atNs - ray.delayNs),
          0,
        );
      return numbersField()
        .read(delaysNs, "delaysNs")
        .map((atNs) => part(Math.cos, atNs) ** 2 + part(Math.sin, atNs) ** 2);
    },
    sweep: (slipHz) => ({
      dilation: 1e9 / chipNs / positive.read(slipHz, "slipHz"),
      durationS: length / slipHz,
    }),
  } satisfies Sounder);
}

/** The line from a receiver's voltage to the attenuation, through a bench calibration (equations 2.17 and 2.18). */
export function calibrateSounder(options: {
  readonly voltagesV: readonly number[];
  readonly attenuationsDb: readonly number[];
  /** Of both antennas together. */
  readonly antennaGainsDb: number;
}): Line & { pathLossDb(voltageV: number): number } {
  const { antennaGainsDb, ...lists } = objectField({
    voltagesV: numbersField({}, 2),
    attenuationsDb: numbersField(),
    antennaGainsDb: numberField(),
  }).read(options, "");
  const line = fitLine(lists);
  return {
    ...line,
    pathLossDb: (voltageV) =>
      line.intercept + line.slope * numberField().read(voltageV, "voltageV") + antennaGainsDb,
  };
}
