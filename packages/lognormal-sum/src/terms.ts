import {
  type Field,
  InputError,
  listField,
  NEPERS_PER_DB,
  numberField,
  type NumberRange,
  orNone,
  withDefault,
} from "@shadowfield/core";
import { fieldError, inContext, isList, objectField, requireNumber } from "@shadowfield/core/parts";
import { isSemidefinite, type MatrixInput } from "@shadowfield/linalg";
import { logSumExp } from "@shadowfield/numerics";
import type { Terms } from "./api.js";

/** Checked terms in nepers. The means are relative to the largest, so that a common shift changes no digit of the work. */
export interface Summands {
  readonly size: number;
  readonly offsetDb: number;
  readonly means: Float64Array;
  readonly sigmas: Float64Array;
  covariance(i: number, j: number): number;
  /** The covariance that any two terms with a spread have, if it is the same for all; 0 for independent ones. */
  readonly common: number | null;
}

const MAX_TERMS = 1e6;
/** For the methods that visit every pair. */
export const MAX_CORRELATED_TERMS = 2000;

const oneOrEach = (range: NumberRange): Field<number | readonly number[]> => ({
  read: (value, path) =>
    (isList(value) ? listField(numberField(range), { min: 1, max: MAX_TERMS }) : numberField(range)).read(
      value,
      path,
    ),
  schema: {},
});

const readFields = (terms: Terms) =>
  objectField({
    meanDb: oneOrEach({ min: -1e4, max: 1e4 }),
    sigmaDb: oneOrEach({ min: 0, max: 50, remedy: "It is the standard deviation in dB, not the variance." }),
    count: orNone(numberField({ integer: true, min: 1, max: MAX_TERMS })),
    correlation: withDefault<unknown>({ read: (value) => value, schema: {} }, 0),
  }).read(terms, "");

function correlationOf(given: unknown, size: number): (i: number, j: number) => number {
  if (typeof given !== "object" || given === null) {
    const rho = requireNumber("correlation", given, {
      min: Math.max(-1, -1 / (size - 1)),
      max: 1,
      remedy: `${size} terms cannot all correlate so.`,
    });
    return () => rho;
  }
  const matrix = given as MatrixInput;
  const rows = "get" in matrix ? matrix.rows : matrix.length;
  const entry = (i: number, j: number) => ("get" in matrix ? matrix.get(i, j) : matrix[i][j]);
  try {
    if (rows !== size)
      throw new InputError(`It must have a row for each of the ${size} terms, but has ${rows}.`);
    const isValid = isSemidefinite(matrix, { tolerance: 1e-10 * size });
    for (let i = 0; i < size; i++)
      if (Math.abs(entry(i, i) - 1) > 1e-9)
        throw new InputError(
          `Its diagonal must be 1, but is ${entry(i, i)} in row ${i + 1}. Give correlations, not covariances.`,
        );
    if (!isValid)
      throw new InputError(
        "It is not positive semidefinite, so no terms can have it. Correct it, or repair it.",
      );
  } catch (error) {
    throw inContext("correlation", error);
  }
  const copy = new Float64Array(size * size).map((_, k) => entry(Math.floor(k / size), k % size));
  return (i, j) => (copy[i * size + j] + copy[j * size + i]) / 2;
}

function commonCovariance(
  sigmas: Float64Array,
  covariance: Summands["covariance"],
  rho: unknown,
): number | null {
  const varying = [...sigmas.keys()].filter((i) => sigmas[i] > 0);
  if (varying.length < 2 || rho === 0) return 0;
  const first = covariance(varying[0], varying[1]);
  const matches = (i: number, j: number) =>
    Math.abs(covariance(i, j) - first) <= 1e-12 * sigmas[i] * sigmas[j];
  if (typeof rho === "number" && varying.length > 2)
    return varying.every((i) => sigmas[i] === sigmas[varying[0]]) ? first : null;
  return varying.every((i) => varying.every((j) => j >= i || matches(i, j))) ? first : null;
}

export function readTerms(terms: Terms): Summands {
  const { meanDb, sigmaDb, count, correlation } = readFields(terms);
  const size = count ?? [meanDb, sigmaDb, correlation].find(isList)?.length ?? 1;
  const [meansDb, sigmasDb] = Object.entries({ meanDb, sigmaDb }).map(([name, values]) => {
    if (typeof values === "number") return new Float64Array(size).fill(values);
    if (values.length === size) return Float64Array.from(values);
    throw fieldError(
      name,
      `must be one number, or one for each of the ${size} terms, but holds ${values.length}.`,
    );
  });
  const offsetDb = meansDb.reduce((largest, mean) => Math.max(largest, mean));
  const sigmas = sigmasDb.map((sigma) => sigma * NEPERS_PER_DB);
  const rho = correlationOf(correlation, size);
  const covariance = (i: number, j: number) => sigmas[i] * sigmas[j] * (i === j ? 1 : rho(i, j));
  const means = meansDb.map((mean) => (mean - offsetDb) * NEPERS_PER_DB);
  return {
    size,
    offsetDb,
    means,
    sigmas,
    covariance,
    common: commonCovariance(sigmas, covariance, correlation),
  };
}

export const notApplicable = (method: string, reason: string) =>
  new InputError(`The method "${method}" does not apply: ${reason}.`, { cause: `${reason}.` });

export function readIndependent(terms: Terms, method: string): Summands {
  const summands = readTerms(terms);
  if (summands.common === 0) return summands;
  throw notApplicable(method, "it needs independent terms");
}

/** Refuses more correlated terms than a method that visits every pair can take. */
export function requireFewPairs({ size, common }: Summands, method: string): void {
  if (common !== 0 && size > MAX_CORRELATED_TERMS)
    throw notApplicable(method, `it takes at most ${MAX_CORRELATED_TERMS} correlated terms, not ${size}`);
}

/** The distinct terms with their counts, in an order that does not depend on the given one. */
export function distinctTerms({ means, sigmas }: Pick<Summands, "means" | "sigmas">) {
  const groups: { mean: number; sigma: number; count: number }[] = [];
  for (const i of [...means.keys()].sort((i, j) => sigmas[i] - sigmas[j] || means[i] - means[j])) {
    const last = groups.at(-1);
    if (last?.mean === means[i] && last.sigma === sigmas[i]) last.count++;
    else groups.push({ mean: means[i], sigma: sigmas[i], count: 1 });
  }
  return groups;
}

/** C w. */
export function covarianceTimes({ size, common, covariance }: Summands, weights: Float64Array): Float64Array {
  return weights.map((own, i) => {
    if (common === 0) return covariance(i, i) * own;
    let sum = 0;
    for (let j = 0; j < size; j++) sum += covariance(i, j) * weights[j];
    return sum;
  });
}

/** Each value's share of the sum of their exponentials. */
export function sharesOf(logarithms: Float64Array): Float64Array {
  const total = logSumExp(logarithms);
  return logarithms.map((value) => Math.exp(value - total));
}

/** The logarithm of each term's mean power. */
export const logMeanPowers = ({ means, sigmas }: Summands) =>
  means.map((mean, i) => mean + sigmas[i] ** 2 / 2);
