import {
  defineKind,
  type Field,
  listField,
  type ModelJson,
  numberField,
  withDefault,
} from "@shadowfield/core";
import { fieldError, modelField } from "@shadowfield/core/parts";

/** What a path loss model does. Only `lossDb` is required. */
export interface PathLossBehaviour {
  /** The median loss. It is `-Infinity` at zero distance if the model is singular there. */
  lossDb(distanceM: number): number;
  /** Distances at which the formula bends. Integrals are split there. */
  readonly edgesM?: readonly number[];
}

/** Median loss against distance. */
export interface PathLoss extends PathLossBehaviour {
  readonly kind: string;
}

/** Parameters of {@link logDistance}. */
export interface LogDistanceOptions {
  /** The loss grows by 10 × `exponent` dB per decade of distance. */
  readonly exponent: number;
  /** Loss at the reference distance. Default 0 dB. */
  readonly referenceLossDb?: number;
  /** Default 1 m. */
  readonly referenceM?: number;
  /** Nearer than this the loss stays constant, which removes the singularity at zero. Default 0 m. */
  readonly minDistanceM?: number;
}

/** Parameters of {@link smoothDualSlope}. */
export interface SmoothDualSlopeOptions extends LogDistanceOptions {
  /** Added to the exponent well beyond the breakpoint. */
  readonly extraExponent: number;
  /** Around this distance the extra exponent sets in. */
  readonly breakpointM: number;
}

const exponentField = numberField({
  min: 0,
  max: 10,
  remedy: "It is positive for a loss: 2 in free space, 3 to 5 in towns.",
});

const referenceFields = {
  referenceLossDb: withDefault(numberField({ min: -300, max: 300 }), 0),
  referenceM: withDefault(numberField({ above: 0 }), 1),
  minDistanceM: withDefault(numberField({ min: 0 }), 0),
};

const logDistanceFields = { exponent: exponentField, ...referenceFields };

function powerLaw(
  parameters: Required<LogDistanceOptions>,
  extraDb: (distanceM: number) => number,
): PathLossBehaviour {
  const { exponent, referenceLossDb, referenceM, minDistanceM } = parameters;
  return {
    lossDb(distanceM) {
      const heldM = Math.max(distanceM, minDistanceM);
      return (
        referenceLossDb +
        (exponent === 0 ? 0 : 10 * exponent * Math.log10(heldM / referenceM)) +
        extraDb(heldM)
      );
    },
    edgesM: minDistanceM > 0 ? [minDistanceM] : [],
  };
}

/**
 * `referenceLossDb` + 10 `exponent` log10(r / `referenceM`).
 * @example
 * logDistance({ exponent: 3, referenceLossDb: 40 }).lossDb(100); // 100
 */
export const logDistance = defineKind<"log-distance", LogDistanceOptions, PathLossBehaviour>({
  kind: "log-distance",
  summary: "referenceLossDb + 10 exponent log10(r / referenceM).",
  parameters: logDistanceFields,
  behaviour: (parameters) => powerLaw(parameters, () => 0),
});

/** The log-distance loss plus 10 `extraExponent` log10(1 + r / `breakpointM`). Szyszkowicz et al. (2011), Table II. */
export const smoothDualSlope = defineKind<"smooth-dual-slope", SmoothDualSlopeOptions, PathLossBehaviour>({
  kind: "smooth-dual-slope",
  summary: "The log-distance loss plus 10 extraExponent log10(1 + r / breakpointM).",
  parameters: { ...logDistanceFields, extraExponent: exponentField, breakpointM: numberField({ above: 0 }) },
  behaviour: (parameters) =>
    powerLaw(
      parameters,
      (distanceM) => 10 * parameters.extraExponent * Math.log10(1 + distanceM / parameters.breakpointM),
    ),
});

/** Parameters of {@link multiSlope}. */
export interface MultiSlopeOptions extends Omit<LogDistanceOptions, "exponent"> {
  /** From near to far; one more than there are breaks. */
  readonly exponents: readonly number[];
  /** Where the exponent changes, in rising order. */
  readonly breaksM: readonly number[];
}

/** A log-distance loss whose exponent changes at each break, without a jump. Zanella (2016), equations 3 and 4. */
export const multiSlope = defineKind<"multi-slope", MultiSlopeOptions, PathLossBehaviour>({
  kind: "multi-slope",
  summary: "A continuous log-distance loss whose exponent changes at each of breaksM.",
  parameters: {
    exponents: listField(numberField({ min: -20, max: 20 }), { min: 1, max: 10 }),
    breaksM: listField(numberField({ above: 0 })),
    ...referenceFields,
  },
  behaviour({ exponents, breaksM, ...reference }, at) {
    if (breaksM.length !== exponents.length - 1 || breaksM.some((breakM, k) => breakM <= breaksM[k - 1]))
      throw fieldError(at("breaksM"), `must rise, and hold one distance less than there are exponents.`);
    const { lossDb, edgesM = [] } = powerLaw({ ...reference, exponent: exponents[0] }, (distanceM) =>
      breaksM.reduce(
        (sum, breakM, k) =>
          sum + 10 * (exponents[k + 1] - exponents[k]) * Math.log10(Math.max(1, distanceM / breakM)),
        0,
      ),
    );
    return { lossDb, edgesM: [...edgesM, ...breaksM] };
  },
});

/** Every built-in kind of path loss. */
export const pathLossKinds = [logDistance, smoothDualSlope, multiSlope] as const;

/** The `kind` and the parameters of {@link logDistance}, {@link smoothDualSlope} or {@link multiSlope}, as JSON. */
export type PathLossJson = ModelJson<(typeof pathLossKinds)[number]>;

/** Reads a path loss model, and holds the schema of its JSON. */
export const pathLossField: Field<PathLoss> = modelField<PathLoss>(pathLossKinds, "lossDb");
