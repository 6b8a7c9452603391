import { type Field, InputError, type Point } from "@shadowfield/core";
import { fieldError, unlessRefused } from "@shadowfield/core/parts";
import { cholesky, type CholeskyFactor, type MatrixInput, type SymmetricInput } from "@shadowfield/linalg";
import { linkModel } from "@shadowfield/links";
import { type Channel, needed } from "./channel.js";

/** A link by the indices of its transmitter and its receiver. */
export interface Pair {
  readonly a: number;
  readonly b: number;
}

/** The covariance of two links, by their indices, in dB². */
export type LinkCovariance = (first: number, second: number) => number;

/** Dense work on more links than this takes minutes. */
export const MAX_DENSE_LINKS = 5000;

/** Its entries are checked when it is factored. */
export const matrixField: Field<MatrixInput> = {
  read: (value) => value as MatrixInput,
  schema: { type: "array" },
};

/** For a channel with a correlation: the covariance of links between nodes at any positions. */
export function channelCovariance(channel: Channel, dimensions: number) {
  const { linkMethod, normalize, nuggetDb } = channel;
  const model = linkModel({
    correlation: needed(channel.correlation, "correlation", "a covariance of links"),
    sigmaDb: needed(channel.sigmaDb, "sigmaDb", "a correlation"),
    // The same covariance, without the list of links in advance.
    method: linkMethod === "nesh-covariance" ? "nesh" : linkMethod,
    normalize,
    dimensions: dimensions as 2 | 3,
    seed: 0,
  });
  return (positionsM: readonly Point[], pairs: readonly Pair[]): LinkCovariance => {
    const ends = positionsM.map((positionM, id) => ({ id, positionM }));
    const { entry } = model.covarianceMatrix(pairs.map(({ a, b }) => [ends[a], ends[b]]));
    return (i, j) => entry(i, j) + (i === j ? nuggetDb ** 2 : 0);
  };
}

/** Factors the covariance of `count` links. */
export function factorLinks(covariance: MatrixInput | LinkCovariance, count: number): CholeskyFactor {
  if (count > MAX_DENSE_LINKS)
    throw new InputError(
      `${count} correlated links are more than the limit of ${MAX_DENSE_LINKS}. Keep the shortest, or leave the correlation out.`,
    );
  if (typeof covariance === "function") {
    const input: SymmetricInput = { size: count, entry: covariance };
    const factor = unlessRefused(() => cholesky(input));
    if (factor) return factor;
    throw new InputError(
      "Some links have the same shadowing, as a link and its reverse do, so their covariance is singular. Add a nugget, or keep one of each.",
    );
  }
  const factor = cholesky(covariance);
  if (factor.size === count) return factor;
  throw fieldError(
    "linkCovariance",
    `has ${factor.size} rows, but there are ${count} links with a signal strength.`,
  );
}
