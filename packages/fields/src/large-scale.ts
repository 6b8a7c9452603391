import {
  booleanField,
  childSeed,
  choiceField,
  freshSeed,
  InputError,
  orNone,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { objectField, seedField } from "@shadowfield/core/parts";
import {
  exponential,
  type LargeScaleParameter,
  standardPreset,
  type StandardPresetId,
  standardPresetIds,
} from "@shadowfield/correlation";
import { factorRows, type RepairMethod, semidefiniteCholesky } from "@shadowfield/linalg";
import { repairMethodField } from "@shadowfield/linalg/parts";
import type { FieldMethod } from "./api.js";
import { unitField } from "./choose-field.js";
import { type FieldSet, mixedFields, mixingOf } from "./field-set.js";
import { dimensionsField, readWithMethod, stepField } from "./options.js";
import { validCorrelation } from "./sites.js";
import { stationaryModel } from "./stationary.js";

/** The large-scale parameters of a standard scenario. */
export interface LargeScaleOptions {
  /** One that has cross-correlations. */
  readonly preset: StandardPresetId;
  /** Replaces the preset's. Our sources give only that of SF for WINNER, the office and the factory. */
  readonly decorrelationsM?: Readonly<Partial<Record<LargeScaleParameter, number>>>;
  /** Adds the two zenith spreads to a WINNER preset. Most such tables then need `repairMatrix`. Default false. */
  readonly winnerPlus?: boolean;
  /** Repairs an indefinite table, which is otherwise refused. */
  readonly repairMatrix?: RepairMethod;
  /** Default 2. */
  readonly dimensions?: 2 | 3;
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
}

/** Standard normal values; scale each by its parameter's spread in dB or in log10. */
export interface LargeScaleFields extends FieldSet {
  /** In the order of the values, with SF first. K is left out where there is no line of sight. */
  readonly parameters: readonly LargeScaleParameter[];
}

const distance = orNone(stepField);
const distancesField = objectField({
  SF: distance,
  K: distance,
  DS: distance,
  ASD: distance,
  ASA: distance,
  ZSD: distance,
  ZSA: distance,
});

const fields = {
  preset: choiceField(standardPresetIds),
  decorrelationsM: orNone(distancesField),
  winnerPlus: withDefault(booleanField(), false),
  repairMatrix: orNone(repairMethodField),
  dimensions: dimensionsField,
  seed: orNone(seedField),
};

/**
 * The cross-correlated parameters of 3GPP and WINNER over space. As in the standard, independent exponential fields
 * are mixed by the Cholesky factor, SF first. So SF keeps its own decorrelation distance, and the others get a blend.
 * @example
 * largeScaleFields({ preset: "tr38901-uma-los", seed: 1 }).at([120, -40]); // SF, K, DS, ASD, ASA, ZSD, ZSA
 */
export function largeScaleFields(options: LargeScaleOptions & FieldMethod): LargeScaleFields {
  const { preset, decorrelationsM, winnerPlus, repairMatrix, dimensions, method, ...given } = readWithMethod(
    fields,
    options,
  );
  const seed = given.seed ?? freshSeed();
  const table = standardPreset(preset)[winnerPlus ? "largeScaleWinnerPlus" : "largeScale"];
  if (!table)
    throw new InputError(`The preset ${preset} has no ${winnerPlus ? "WINNER+ " : ""}cross-correlations.`);
  const kept = [...table.parameters.keys()].filter(
    (i) => table.parameters[i] !== "K" || preset.endsWith("-los"),
  );
  const parameters = kept.map((i) => table.parameters[i]);
  const distancesM = kept.map((i) => decorrelationsM?.[table.parameters[i]] ?? table.decorrelationsM[i]);
  const missing = parameters.filter((_, k) => distancesM[k] === null);
  if (missing.length > 0)
    throw new InputError(
      `The preset ${preset} has no decorrelation distance for ${missing.join(", ")}. Give them in decorrelationsM.`,
    );
  const warnings: string[] = [];
  const matrix = validCorrelation(
    `The table of ${preset}`,
    kept.map((i) => kept.map((j) => table.crossCorrelation[i][j])),
    kept.length,
    repairMatrix,
    warnings,
  );
  // A repaired table is singular. Its factor then pivots, but starts from SF all the same, since all variances are 1.
  const factor = semidefiniteCholesky(matrix);
  const mixing = mixingOf(factorRows(factor));
  const sources = Array.from(factor.order, (k) =>
    unitField(
      stationaryModel(exponential({ decorrelationM: Number(distancesM[k]) }), dimensions, null),
      dimensions,
      method,
      childSeed(seed, parameters[k]),
    ),
  );
  return Object.freeze({
    ...mixedFields(sources, () => mixing, { seed, dimensions, count: kept.length, warnings }),
    parameters,
  });
}
