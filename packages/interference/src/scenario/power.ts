import { type Fading, rayleigh } from "@shadowfield/channel";
import { spreadField } from "@shadowfield/channel/parts";
import { defineKind, type Field, type ModelJson, numberField, withDefault } from "@shadowfield/core";
import { fieldError, modelField } from "@shadowfield/core/parts";
import { coordinateField, lengthField, levelField } from "../layouts/fields.js";

/** What a power model does: a level, and the independent random factors that multiply it in each trial. */
export interface PowerBehaviour {
  /** The transmit level of an interferer at this position. */
  levelDbm(xM: number, yM: number): number;
  /** True if the level is the same everywhere, which makes the integrals cheaper. */
  readonly ignoresPosition?: boolean;
  /** Standard deviation of a normal variation in dB. */
  readonly spreadDb?: number;
  /** A random power gain. */
  readonly gain?: Fading;
  /** The probability of transmitting at all. */
  readonly activity?: number;
}

/** What the interferers transmit. */
export interface Power extends PowerBehaviour {
  readonly kind: string;
}

/** The same level for all, always. */
export interface ConstantPowerOptions {
  readonly dbm: number;
}

/** Exponentially distributed power. */
export interface ExponentialPowerOptions {
  readonly meanDbm: number;
}

/** A level that is on with some probability. */
export interface OnOffPowerOptions extends ConstantPowerOptions {
  /** That of being on. */
  readonly probability: number;
}

/** A level that is normal in dBm. */
export interface LognormalPowerOptions {
  readonly medianDbm: number;
  readonly sigmaDb: number;
}

/** Power that rises with the distance d to the interferers' own station: `dbm` + 10 `exponent` log10(d / `referenceM`). */
export interface PowerControlOptions {
  /** The level at the reference distance. */
  readonly dbm: number;
  /** The path loss exponent that is compensated, times the fraction compensated. */
  readonly exponent: number;
  /** The level is held at this once it gets there. */
  readonly maxDbm: number;
  /** And likewise from below. Default −100 dBm. */
  readonly minDbm?: number;
  /** Default 1 m. */
  readonly referenceM?: number;
  /** Position of the station. Default: at the receiver. */
  readonly stationXM?: number;
  readonly stationYM?: number;
}

export const probabilityField = numberField({
  min: 1e-9,
  max: 1,
  remedy: "Give a probability, not a percentage.",
});

const everywhere = (dbm: number) => ({ levelDbm: () => dbm, ignoresPosition: true });

export const constantPower = defineKind<"constant", ConstantPowerOptions, PowerBehaviour>({
  kind: "constant",
  summary: "The same level for all interferers.",
  parameters: { dbm: levelField },
  behaviour: ({ dbm }) => everywhere(dbm),
});

const exponentialPower = defineKind<"exponential", ExponentialPowerOptions, PowerBehaviour>({
  kind: "exponential",
  summary: "Exponentially distributed power with this mean.",
  parameters: { meanDbm: levelField },
  behaviour: ({ meanDbm }) => ({ ...everywhere(meanDbm), gain: rayleigh({}) }),
});

const onOffPower = defineKind<"on-off", OnOffPowerOptions, PowerBehaviour>({
  kind: "on-off",
  summary: "This level with the given probability, and otherwise silence.",
  parameters: { dbm: levelField, probability: probabilityField },
  behaviour: ({ dbm, probability }) => ({ ...everywhere(dbm), activity: probability }),
});

const lognormalPower = defineKind<"lognormal", LognormalPowerOptions, PowerBehaviour>({
  kind: "lognormal",
  summary: "A level that is normal in dBm.",
  parameters: { medianDbm: levelField, sigmaDb: spreadField },
  behaviour: ({ medianDbm, sigmaDb }) => ({ ...everywhere(medianDbm), spreadDb: sigmaDb }),
});

export const powerControl = defineKind<"power-control", PowerControlOptions, PowerBehaviour>({
  kind: "power-control",
  summary:
    "dbm + 10 exponent log10(d / referenceM) between minDbm and maxDbm, with d the distance to the station.",
  parameters: {
    dbm: levelField,
    exponent: numberField({ above: 0, max: 10 }),
    maxDbm: levelField,
    minDbm: withDefault(levelField, -100),
    referenceM: withDefault(lengthField, 1),
    stationXM: withDefault(coordinateField, 0),
    stationYM: withDefault(coordinateField, 0),
  },
  behaviour({ dbm, exponent, maxDbm, minDbm, referenceM, stationXM, stationYM }, at) {
    if (maxDbm < minDbm)
      throw fieldError(at("maxDbm"), `(${maxDbm}) must be at least ${at("minDbm")} (${minDbm}).`);
    return {
      levelDbm(xM, yM) {
        const squareRatio = ((xM - stationXM) ** 2 + (yM - stationYM) ** 2) / referenceM ** 2;
        return Math.max(minDbm, Math.min(maxDbm, dbm + 5 * exponent * Math.log10(squareRatio)));
      },
    };
  },
});

export const powerKinds = [
  constantPower,
  exponentialPower,
  onOffPower,
  lognormalPower,
  powerControl,
] as const;

/**
 * A built-in model of transmit power as JSON. Its `kind` is `constant`, `exponential`, `on-off`, `lognormal` or
 * `power-control`, with the parameters of {@link ConstantPowerOptions}, {@link ExponentialPowerOptions},
 * {@link OnOffPowerOptions}, {@link LognormalPowerOptions} or {@link PowerControlOptions}.
 */
export type PowerJson = ModelJson<(typeof powerKinds)[number]>;

export const powerField: Field<Power> = modelField<Power>(powerKinds, "levelDbm");
