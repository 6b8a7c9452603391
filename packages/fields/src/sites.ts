import {
  childSeed,
  type Field,
  freshSeed,
  InputError,
  listField,
  numberField,
  orNone,
  type Point,
  withDefault,
} from "@shadowfield/core";
import { inContext, isList } from "@shadowfield/core/parts";
import {
  definiteness,
  type MatrixInput,
  repairCorrelation,
  type RepairMethod,
  symmetricRoot,
} from "@shadowfield/linalg";
import { repairMethodField } from "@shadowfield/linalg/parts";
import type { FieldMethod, FromModel, ShadowingOptions } from "./api.js";
import { unitField } from "./choose-field.js";
import { type FieldSet, mixedFields, type Mixing, mixingOf } from "./field-set.js";
import { dimensionsField, readWithMethod, shadowingFields, spreadField, withFieldModel } from "./options.js";
import { withSpreads } from "./shadow-field.js";
import { spreadsOf, stationaryModel } from "./stationary.js";

/** The shadowing from several sites to any position. */
export interface SiteOptions extends Omit<ShadowingOptions, "sigmaDb"> {
  /** How many there are. */
  readonly sites: number;
  /** For all sites, or for each. The nugget is independent between them. */
  readonly sigmaDb: number | readonly number[];
  /**
   * The correlation between two sites' shadowing at one position: one number, a matrix, or a matrix for each position.
   * Sectors of one mast have 1. A matrix that varies also changes each site's own correlation over distance. Default 0.
   */
  readonly siteCorrelation?: number | MatrixInput | ((pointM: Point) => MatrixInput);
  /** Repairs a fixed `siteCorrelation` matrix that is indefinite, with a warning. It is otherwise refused. */
  readonly repairMatrix?: RepairMethod;
  /** Default 2. */
  readonly dimensions?: 2 | 3;
}

const anyField = <T>(): Field<T> => ({ read: (value) => value as T, schema: {} });

const fields = {
  ...shadowingFields,
  sites: numberField({ integer: true, min: 1, max: 5000 }),
  sigmaDb: anyField<SiteOptions["sigmaDb"]>(),
  siteCorrelation: withDefault(anyField<NonNullable<SiteOptions["siteCorrelation"]>>(), 0),
  repairMatrix: orNone(repairMethodField),
  dimensions: dimensionsField,
};

/** The matrix if it is a valid correlation matrix of this size, or else its repair if that was asked for. */
export function validCorrelation(
  name: string,
  matrix: MatrixInput,
  size: number,
  method: RepairMethod | null,
  warnings: string[],
): MatrixInput {
  try {
    const { status, minEigenvalue, eigenvalues } = definiteness(matrix);
    if (eigenvalues.length !== size)
      throw new InputError(`It must have ${size} rows, but has ${eigenvalues.length}.`);
    const row = eigenvalues.findIndex(
      (_, i) => Math.abs(("get" in matrix ? matrix.get(i, i) : matrix[i][i]) - 1) > 1e-9,
    );
    if (row >= 0) throw new InputError(`Its diagonal must be 1, but is not in row ${row + 1}.`);
    if (status !== "indefinite") return matrix;
    if (!method)
      throw new InputError(
        `It has the eigenvalue ${minEigenvalue.toPrecision(4)}, so nothing can have it. Correct it, or ask for its repair.`,
      );
    const repair = repairCorrelation(matrix, { method });
    warnings.push(
      `${name} had the eigenvalue ${minEigenvalue.toPrecision(3)} and was repaired (${method}), by a distance of ${repair.distance.toPrecision(3)}.`,
    );
    return repair.matrix;
  } catch (error) {
    throw inContext(name, error);
  }
}

/**
 * A field for each site, correlated with the others. Memory does not grow with the number of users.
 * @example
 * const correlation = { kind: "exponential", decorrelationM: 50 };
 * siteFields({ correlation, sigmaDb: 8, sites: 57, siteCorrelation: 0.5, seed: 1 }).at([120, -40]);
 */
export function siteFields(
  options: (SiteOptions & FieldMethod) | FromModel<SiteOptions & FieldMethod>,
): FieldSet {
  const {
    correlation,
    sites,
    sigmaDb,
    nuggetDb,
    siteCorrelation,
    repairMatrix,
    dimensions,
    method,
    repair,
    ...given
  } = readWithMethod(fields, withFieldModel(options));
  const seed = given.seed ?? freshSeed();
  const sigmasDb = isList(sigmaDb)
    ? listField(spreadField, { min: sites, max: sites }).read(sigmaDb, "sigmaDb")
    : new Array<number>(sites).fill(spreadField.read(sigmaDb, "sigmaDb"));
  const stationary = stationaryModel(correlation, dimensions, repair);
  const warnings = [...stationary.warnings];
  // The symmetric root changes smoothly with the matrix, and does not depend on the order of the sites.
  const rootOf = (matrix: MatrixInput, how: RepairMethod | null) =>
    mixingOf(symmetricRoot(validCorrelation("siteCorrelation", matrix, sites, how, warnings)));
  function equalCorrelation(rho: number): Mixing {
    numberField({
      min: Math.max(-1, -1 / (sites - 1)),
      max: 1,
      remedy: `${sites} sites cannot all correlate so.`,
    }).read(rho, "siteCorrelation");
    if (rho < 0)
      return rootOf(
        sigmasDb.map((_, i) => sigmasDb.map((_, j) => (i === j ? 1 : rho))),
        null,
      );
    // A common field and one for each, so that adding a site leaves the others as they were.
    return sigmasDb.map((_, site) => [
      [site, Math.sqrt(1 - rho)],
      [sites, Math.sqrt(rho)],
    ]);
  }
  const scaled = (mixing: Mixing): Mixing =>
    mixing.map((terms, site) => [
      ...terms.map(([source, weight]) => [source, sigmasDb[site] * weight] as const),
      ...(nuggetDb > 0 ? [[sites + 1 + site, nuggetDb] as const] : []),
    ]);
  const fixed =
    typeof siteCorrelation === "function"
      ? undefined
      : scaled(
          typeof siteCorrelation === "number"
            ? equalCorrelation(siteCorrelation)
            : rootOf(siteCorrelation, repairMatrix),
        );
  const correlated = (label: string) => {
    const own = childSeed(seed, label);
    return withSpreads(
      unitField(stationary, dimensions, method, own),
      dimensions,
      spreadsOf(stationary, 1, 0),
      own,
    );
  };
  const silent = {
    sample: (coordinates: Float64Array) => new Float64Array(coordinates.length / dimensions),
    covariance: () => 0,
    warnings: [],
  };
  const sources = [
    ...sigmasDb.map((_, site) => correlated(`site ${site}`)),
    typeof siteCorrelation === "number" && siteCorrelation > 0 ? correlated("all sites") : silent,
    ...(nuggetDb > 0
      ? sigmasDb.map((_, site) =>
          withSpreads(silent, dimensions, { correlatedDb: 0, whiteDb: 1 }, childSeed(seed, `nugget ${site}`)),
        )
      : []),
  ];
  const mixingAt = (point: Float64Array) =>
    fixed ?? scaled(rootOf((siteCorrelation as (pointM: Point) => MatrixInput)([...point]), null));
  return mixedFields(sources, mixingAt, { seed, dimensions, count: sites, warnings });
}
