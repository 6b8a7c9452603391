import { defineKind, type Field, type ModelJson, numberField } from "@shadowfield/core";
import { modelField } from "@shadowfield/core/parts";
import { logBesselI0, logGamma } from "@shadowfield/numerics";

/** What a fading model does. Samplers, moments and convolutions all follow from the one density. */
export interface FadingBehaviour {
  /** The natural logarithm of the probability density of the linear power gain. */
  logDensity(powerGain: number): number;
}

/** Small-scale fading: a random power gain, independent from path to path. The built-in kinds have mean 1. */
export interface Fading extends FadingBehaviour {
  readonly kind: string;
}

/** Parameters of {@link rician}. */
export interface RicianOptions {
  /** Power of the direct ray over that of the scattered ones, as a ratio and not in dB. */
  readonly kFactor: number;
}

/** Parameters of {@link nakagami}. */
export interface NakagamiOptions {
  /** The shape: 1 is Rayleigh fading, and larger values fade less. */
  readonly m: number;
}

/** Many rays and no direct one: the power is exponential. */
export const rayleigh = defineKind<"rayleigh", object, FadingBehaviour>({
  kind: "rayleigh",
  summary: "Exponential power with mean 1.",
  parameters: {},
  behaviour: () => ({ logDensity: (gain) => -gain }),
});

/** One direct ray among many scattered ones. */
export const rician = defineKind<"rician", RicianOptions, FadingBehaviour>({
  kind: "rician",
  summary: "A direct ray with kFactor (linear) times the power of the scattered ones.",
  parameters: { kFactor: numberField({ min: 0, max: 1000, remedy: "Give it as a power ratio, not in dB." }) },
  behaviour: ({ kFactor: k }) => ({
    logDensity: (gain) => Math.log1p(k) - k - (k + 1) * gain + logBesselI0(2 * Math.sqrt(k * (k + 1) * gain)),
  }),
});

/** Nakagami-m fading: the power is gamma distributed with shape `m`. */
export const nakagami = defineKind<"nakagami", NakagamiOptions, FadingBehaviour>({
  kind: "nakagami",
  summary: "Gamma-distributed power with shape m and mean 1.",
  parameters: { m: numberField({ min: 0.5, max: 1000 }) },
  behaviour({ m }) {
    const logScale = m * Math.log(m) - logGamma(m);
    return { logDensity: (gain) => logScale + (m === 1 ? 0 : (m - 1) * Math.log(gain)) - m * gain };
  },
});

/** Parameters of {@link weibull}. */
export interface WeibullOptions {
  /** Of the power: 1 is Rayleigh fading, and larger values fade less. */
  readonly shape: number;
}

/** A power with Weibull's law. Zanella (2016), equation 25. */
export const weibull = defineKind<"weibull", WeibullOptions, FadingBehaviour>({
  kind: "weibull",
  summary: "Weibull-distributed power with mean 1.",
  parameters: { shape: numberField({ min: 0.5, max: 30 }) },
  behaviour({ shape }) {
    const logRate = logGamma(1 + 1 / shape);
    return {
      logDensity: (gain) =>
        Math.log(shape) +
        shape * logRate +
        (shape === 1 ? 0 : (shape - 1) * Math.log(gain)) -
        Math.exp(shape * logRate) * gain ** shape,
    };
  },
});

/** Every built-in kind of fading. */
export const fadingKinds = [rayleigh, rician, nakagami, weibull] as const;

/** The `kind` and the parameters of {@link rayleigh}, {@link rician}, {@link nakagami} or {@link weibull}, as JSON. */
export type FadingJson = ModelJson<(typeof fadingKinds)[number]>;

/** Reads a fading model, and holds the schema of its JSON. */
export const fadingField: Field<Fading> = modelField<Fading>(fadingKinds, "logDensity");
