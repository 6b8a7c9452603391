import { defineKind, type Field, type ModelJson, NEPERS_PER_DB, numberField } from "@shadowfield/core";
import { modelField } from "@shadowfield/core/parts";
import { normalCdf, normalQuantile, trigamma } from "@shadowfield/numerics";
import { findCrossing, logGammaAtNormal } from "@shadowfield/numerics/parts";
import { positiveField } from "../shapes.js";

/** A distribution of the shadowing on one path, other than the normal in dB. */
export interface Marginal {
  readonly kind: string;
  /** The shadowing, in dB, at the same probability as the standard normal value `z`. It never falls as `z` rises. */
  fromNormal(z: number): number;
}

/** Parameters of {@link truncatedLognormal}. */
export interface TruncatedLognormalOptions {
  /** The spread before the cut. */
  readonly sigmaDb: number;
  /** Where both tails are cut, in units of `sigmaDb`. */
  readonly limitSigmas: number;
}

/** Normal in dB, but never beyond a limit. */
export const truncatedLognormal = defineKind<
  "truncated-lognormal",
  TruncatedLognormalOptions,
  Omit<Marginal, "kind">
>({
  kind: "truncated-lognormal",
  summary: "Normal in dB, with both tails cut.",
  parameters: { sigmaDb: positiveField, limitSigmas: numberField({ min: 0.01 }) },
  behaviour({ sigmaDb, limitSigmas }) {
    const tail = normalCdf(-limitSigmas);
    return {
      fromNormal(z) {
        const size = -normalQuantile(tail + (1 - 2 * tail) * normalCdf(-Math.abs(z)));
        return sigmaDb * Math.sign(z) * Math.min(limitSigmas, size);
      },
    };
  },
});

/** Parameters of {@link gammaMarginal}. */
export interface GammaMarginalOptions {
  /** The shape m, from 0.05 to 10000. {@link gammaShapeFor} gives the one for a spread in dB. */
  readonly shape: number;
}

const [MIN_SHAPE, MAX_SHAPE] = [0.05, 1e4];

/** A power gain that is gamma distributed with mean 1, given in dB. */
export const gammaMarginal = defineKind<"gamma", GammaMarginalOptions, Omit<Marginal, "kind">>({
  kind: "gamma",
  summary: "A gamma-distributed power gain of mean 1.",
  parameters: { shape: numberField({ min: MIN_SHAPE, max: MAX_SHAPE }) },
  behaviour: ({ shape }) => ({
    fromNormal: (z) => (logGammaAtNormal(shape, z) - Math.log(shape)) / NEPERS_PER_DB,
  }),
});

/** The shape of the gamma marginal whose spread in dB is `sigmaDb`. */
export function gammaShapeFor(sigmaDb: number): number {
  const variance = (NEPERS_PER_DB * numberField({ min: 0.05, max: 80 }).read(sigmaDb, "sigmaDb")) ** 2;
  return findCrossing((shape) => variance - trigamma(shape), MIN_SHAPE, MAX_SHAPE);
}

/** The `kind` and the parameters of {@link truncatedLognormal} or {@link gammaMarginal}, as JSON. */
export type MarginalJson = ModelJson<typeof truncatedLognormal | typeof gammaMarginal>;

export const marginalField: Field<Marginal> = modelField<Marginal>(
  [truncatedLognormal, gammaMarginal],
  "fromNormal",
);
