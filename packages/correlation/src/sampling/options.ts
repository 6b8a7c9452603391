import {
  choiceField,
  type Field,
  freshSeed,
  InputError,
  listField,
  numberField,
  orNone,
  type Point,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { fieldError, functionField, isList, objectField, seedField } from "@shadowfield/core/parts";
import type { RepairMethod } from "@shadowfield/linalg";
import type { CorrelationInput } from "../api.js";
import { correlationField } from "../catalogue.js";
import { pointsField } from "../matrix.js";
import { positiveField } from "../shapes.js";
import { type Marginal, marginalField, type MarginalJson } from "./marginals.js";

/** The instants at which every path is sampled. Give one of the two correlations. */
export interface TimeOptions {
  readonly timesS: readonly number[];
  /** The lag at which an exponential correlation is 1/e. It takes linear time. */
  readonly decorrelationS?: number;
  /** Any other correlation, as a function of a lag above 0. */
  readonly autocorrelation?: (lagS: number) => number;
}

/** A second value for each path, for the opposite direction. */
export interface DuplexOptions {
  /** The correlation between the two directions. Perahia and Cox (2001) measured 0.66 and more. */
  readonly rho: number;
  /** Default: `sigmaDb`. */
  readonly returnSigmaDb?: number | readonly number[];
}

/** Shadowing on the paths from the origin to fixed points. */
export interface ShadowingSamplerOptions {
  /** Between two paths. */
  readonly correlation: CorrelationInput;
  /** The far ends of the paths. Their shared end is at the origin. */
  readonly pointsM: readonly Point[];
  /** The spread of the correlated part, for all points or for each. Required, unless a `marginal` sets the spread. */
  readonly sigmaDb?: number | readonly number[];
  /** The spread of a part that is independent between points. It shares their time and duplex correlation. Default 0. */
  readonly nuggetDb?: number;
  /** Adds a value for each time. */
  readonly time?: TimeOptions;
  /** Adds a value for each direction. */
  readonly duplex?: DuplexOptions;
  /** Default: normal in dB. */
  readonly marginal?: Marginal | MarginalJson;
  /** Accepts an infeasible model: `neighbour` replaces it by a feasible one, and the others repair its matrix on these points. */
  readonly repair?: RepairMethod | "neighbour";
  /** Default: a fresh one, which the sampler reports. */
  readonly seed?: Seed;
}

/** 400 MB in one draw. */
const MAX_VALUES = 5e7;

const spreadField = numberField({ min: 0 });
const spreadsField: Field<number | readonly number[]> = {
  read: (value, path) => (isList(value) ? listField(spreadField) : spreadField).read(value, path),
  schema: {},
};

const optionsField = objectField({
  correlation: correlationField,
  pointsM: pointsField,
  sigmaDb: orNone(spreadsField),
  nuggetDb: withDefault(spreadField, 0),
  time: orNone(
    objectField({
      timesS: listField(numberField(), { min: 1 }),
      decorrelationS: orNone(positiveField),
      autocorrelation: orNone(functionField<(lagS: number) => number>()),
    }),
  ),
  duplex: orNone(objectField({ rho: numberField({ min: -1, max: 1 }), returnSigmaDb: orNone(spreadsField) })),
  marginal: orNone(marginalField),
  repair: orNone(choiceField(["nearest", "clip", "shrink", "neighbour"])),
  seed: orNone(seedField),
});

function perPoint(name: string, spreads: number | readonly number[], count: number): readonly number[] {
  if (typeof spreads === "number") return new Array(count).fill(spreads);
  if (spreads.length === count) return spreads;
  throw fieldError(
    name,
    `must be one number, or one for each of the ${count} points, but holds ${spreads.length}.`,
  );
}

export function samplerSettings(options: ShadowingSamplerOptions) {
  const given = optionsField.read(options, "");
  const { pointsM, sigmaDb, nuggetDb, time, duplex, marginal } = given;
  if (marginal && (sigmaDb !== null || nuggetDb > 0))
    throw new InputError(
      'A marginal sets the spread, so leave out sigmaDb and nuggetDb. For an independent part, use the kind "nugget".',
    );
  if (marginal && (time || duplex))
    throw new InputError(
      "A marginal cannot go with time or duplex: its Gaussian correlation has no Kronecker factors.",
    );
  if (!marginal && sigmaDb === null) throw fieldError("sigmaDb", "is missing. Add it: it has no default.");
  if (time && (time.decorrelationS === null) === (time.autocorrelation === null))
    throw fieldError("time", "needs either decorrelationS or autocorrelation.");
  const shape = [time?.timesS.length ?? 1, pointsM.length, duplex ? 2 : 1] as const;
  if (shape[0] * shape[1] * shape[2] > MAX_VALUES)
    throw new InputError(
      `A draw would hold ${shape.join(" × ")} values, and the limit is ${MAX_VALUES}. Use fewer times or points.`,
    );
  const forward = perPoint("sigmaDb", sigmaDb ?? 1, pointsM.length);
  const spreadsDb = [
    forward,
    ...(duplex ? [perPoint("duplex.returnSigmaDb", duplex.returnSigmaDb ?? forward, pointsM.length)] : []),
  ];
  return { ...given, seed: given.seed ?? freshSeed(), shape, spreadsDb };
}

export type SamplerSettings = ReturnType<typeof samplerSettings>;
