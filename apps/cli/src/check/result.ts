import { naming } from "@shadowfield/core/parts";
import {
  checkLayout,
  checkMatrix,
  checkModel,
  checkPlausibility,
  checkTheorems,
  correlationKinds,
  dependenceOf,
  type Dimensions,
  feasibleNeighbour,
  gammaMarginal,
  type MatrixCheck,
  truncatedLognormal,
  type Witness,
} from "@shadowfield/correlation";
import { isBuiltIn } from "@shadowfield/correlation/parts";
import { sourceName } from "@shadowfield/io/parts/node";
import { jsonOfModel } from "../kit/correlation-text.js";
import { refuseFlags } from "../kit/refusals.js";
import type { MatrixSubject, ModelSubject } from "../kit/subject.js";
import { progressBar } from "../kit/terminal.js";
import type { CheckFlags } from "./flags.js";

export const CHECK_FORMAT_VERSION = 1;

/** A witness, or for a matrix, which has no points, the rest of one. */
function witnessOf<Points>(points: Points, { weights, minEigenvalue, eigenvalues }: MatrixCheck) {
  return weights && { points, minEigenvalue, eigenvalues, weights };
}

export function matrixResult({ name, rows, labels, warnings }: MatrixSubject, flags: CheckFlags) {
  const { maxPoints, gammaShape, truncate } = flags;
  refuseFlags(
    { "--max-points": maxPoints, "--gamma-shape": gammaShape, "--truncate": truncate },
    `${name} is a matrix, not a model`,
  );
  const check = naming(name, () => checkMatrix(rows));
  const { status, size, rank, minEigenvalue, eigenvalues } = check;
  const reasons = {
    definite: "The matrix is positive definite.",
    semidefinite: `The matrix is positive semidefinite, and singular: its rank is ${rank} of ${size}. A plain Cholesky routine may fail on it.`,
    indefinite: "The matrix has a negative eigenvalue, so no random vector has it as its covariance.",
  };
  return {
    formatVersion: CHECK_FORMAT_VERSION,
    subject: "matrix" as const,
    verdict: status === "indefinite" ? "disproved" : "proved",
    feasible: status !== "indefinite",
    reason: reasons[status],
    witness: witnessOf(null, check),
    status,
    size,
    rank,
    minEigenvalue,
    eigenvalues,
    labels,
    warnings: [...warnings, ...check.warnings],
  };
}

function marginalOf({ gammaShape, truncate }: CheckFlags) {
  if (gammaShape !== undefined) return naming("--gamma-shape", () => gammaMarginal({ shape: gammaShape }));
  // The spread has no bearing on correlation.
  return truncate === undefined
    ? undefined
    : naming("--truncate", () => truncatedLognormal({ sigmaDb: 1, limitSigmas: truncate }));
}

export function modelResult({ name, model, dimensions, pointsM, warnings }: ModelSubject, flags: CheckFlags) {
  const marginal = marginalOf(flags);
  const dependsOn = naming(name, () => dependenceOf(model));
  const onLayout =
    pointsM &&
    naming(`${name} on ${sourceName(flags.positions ?? "")}`, () =>
      checkLayout(model, pointsM, { marginal }),
    );
  const bar = progressBar();
  const options = {
    dimensions,
    marginal,
    maxPoints: flags.maxPoints,
    seed: flags.seed,
    onProgress: bar.update,
  };
  const general = naming(name, () => checkModel(model, options));
  bar.clear();
  const ownWitness: Witness | null = pointsM && onLayout ? witnessOf(pointsM, onLayout) : null;
  const check = ownWitness
    ? {
        ...general,
        verdict: "disproved",
        feasible: false,
        reason: `Your ${ownWitness.points.length} positions give a correlation matrix with a negative eigenvalue.`,
        witness: ownWitness,
        neighbour: general.neighbour ?? (marginal ? null : feasibleNeighbour(model)),
      }
    : general;
  const verdictIn = (space: Dimensions) =>
    (space === dimensions ? check : checkModel(model, { dimensions: space })).verdict;
  const isKnown = check.search === null && ["distance", "offset"].includes(dependsOn);
  const about = isBuiltIn(model)
    ? correlationKinds.find(({ kind }) => kind === model.kind)?.about
    : undefined;
  const criteria = checkPlausibility(model);
  return {
    formatVersion: CHECK_FORMAT_VERSION,
    subject: "model" as const,
    correlation: jsonOfModel(model),
    marginal: marginal ?? null,
    ...check,
    verdictByDimensions: isKnown ? { 1: verdictIn(1), 2: verdictIn(2), 3: verdictIn(3) } : null,
    dependsOn,
    layout: onLayout
      ? {
          status: onLayout.status,
          size: onLayout.size,
          rank: onLayout.rank,
          minEigenvalue: onLayout.minEigenvalue,
          eigenvalues: onLayout.eigenvalues,
        }
      : null,
    theorems: marginal ? [] : checkTheorems(model, { dimensions }),
    plausibility: {
      violated: criteria.filter(({ holds }) => !holds).map(({ number }) => number),
      published: about?.publishedViolations ?? null,
      criteria,
    },
    warnings: [...warnings, ...check.warnings],
  };
}

export type MatrixResult = ReturnType<typeof matrixResult>;
export type ModelResult = ReturnType<typeof modelResult>;
