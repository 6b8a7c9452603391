import { defineKind, type Field, type ModelJson, numberField } from "@shadowfield/core";
import { modelField } from "@shadowfield/core/parts";

/** What a model of the shadowing spread does. */
export interface SigmaBehaviour {
  /** The standard deviation of the spatially correlated shadowing on a path of this length. */
  sigmaDb(distanceM: number): number;
}

/** The spread of shadowing against distance. */
export interface Sigma extends SigmaBehaviour {
  readonly kind: string;
}

/** Parameters of {@link constantSigma}. */
export interface ConstantSigmaOptions {
  /** The standard deviation. */
  readonly db: number;
}

/** Parameters of {@link saturatingSigma}. */
export interface SaturatingSigmaOptions {
  /** The standard deviation on long paths. */
  readonly maxDb: number;
  /** The distance at which it has reached 1 − 1/e of that. */
  readonly scaleM: number;
}

/** Reads a standard deviation in dB. */
export const spreadField: Field<number> = numberField({
  min: 0,
  max: 30,
  remedy: "Give a standard deviation in dB, not a variance; 4 to 12 dB is typical.",
});

/** The same spread at every distance. */
export const constantSigma = defineKind<"constant", ConstantSigmaOptions, SigmaBehaviour>({
  kind: "constant",
  summary: "The same standard deviation at every distance.",
  parameters: { db: spreadField },
  behaviour: ({ db }) => ({ sigmaDb: () => db }),
});

/** `maxDb` (1 − exp(−r / `scaleM`)): short paths meet few obstacles. Szyszkowicz et al. (2011), Table II. */
export const saturatingSigma = defineKind<"saturating", SaturatingSigmaOptions, SigmaBehaviour>({
  kind: "saturating",
  summary: "maxDb (1 - exp(-r / scaleM)).",
  parameters: { maxDb: spreadField, scaleM: numberField({ above: 0 }) },
  behaviour: ({ maxDb, scaleM }) => ({ sigmaDb: (distanceM) => -maxDb * Math.expm1(-distanceM / scaleM) }),
});

/** Every built-in kind of spread. */
export const sigmaKinds = [constantSigma, saturatingSigma] as const;

/** The `kind` and the parameters of {@link constantSigma} or {@link saturatingSigma}, as JSON. */
export type SigmaJson = ModelJson<(typeof sigmaKinds)[number]>;

/** Reads a model of the spread, and holds the schema of its JSON. */
export const sigmaField: Field<Sigma> = modelField<Sigma>(sigmaKinds, "sigmaDb");
