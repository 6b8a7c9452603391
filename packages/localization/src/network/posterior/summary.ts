// From draws of the positions to an estimate and a covariance for each node.
import type { Point } from "@shadowfield/core";
import { eigensystem } from "@shadowfield/linalg";
import { dot } from "@shadowfield/numerics/parts";
import { type Matrix, squareOf } from "../../algebra/small.js";
import { centroidOf, scatterAbout } from "../../geometry.js";

/** Two clusters are an ambiguity if each has this share of the draws, and their means are so many spreads apart. */
const RIVAL_SHARE = 0.1;
const APART = 7;

/** The mean of the draws, or that of their larger cluster if they fall into two. */
export function centerOf(draws: readonly Point[]): { positionM: Point; isAmbiguous: boolean } {
  const mean = centroidOf(draws);
  const axis = eigensystem(scatterAbout(mean, draws)).vectors[mean.length - 1];
  const sides = [1, -1]
    .map((side) => draws.filter((draw) => side * (dot(axis, draw) - dot(axis, mean)) > 0))
    .sort((a, b) => b.length - a.length);
  if (sides[1].length < RIVAL_SHARE * draws.length) return { positionM: mean, isAmbiguous: false };
  const centers = sides.map((side) => centroidOf(side));
  const within = sides.reduce(
    (sum, side, k) =>
      sum + side.reduce((inner, draw) => inner + (dot(axis, draw) - dot(axis, centers[k])) ** 2, 0),
    0,
  );
  const isAmbiguous =
    (dot(axis, centers[0]) - dot(axis, centers[1])) ** 2 > (APART ** 2 * within) / draws.length;
  return { positionM: isAmbiguous ? centers[0] : mean, isAmbiguous };
}

/** An ellipse from n independent draws must grow by about this over n to keep its level, as Hotelling's does. */
const SAMPLING_ALLOWANCE = 5;

/** The draws' scatter about `center`, with an allowance for their being few, which the means of batches of them show. */
export function scatterOf(center: Point, draws: readonly Point[], batches: number): Matrix {
  const size = draws.length / batches;
  const means = Array.from({ length: batches }, (_, k) => centroidOf(draws.slice(k * size, (k + 1) * size)));
  const [scatter, between] = [scatterAbout(center, draws), scatterAbout(centroidOf(means), means)];
  return squareOf(
    center.length,
    (i, j) => scatter[i][j] + (SAMPLING_ALLOWANCE * between[i][j]) / (batches - 1),
  );
}
