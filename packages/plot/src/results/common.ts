import type { Point } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";
import type { Grid } from "@shadowfield/fields";

/** What stands above a figure. */
export interface Heading {
  /** Default: what the figure shows. */
  readonly title?: string;
  /** A smaller line under it. */
  readonly subtitle?: string;
}

/** A figure's options, with its default title. Any key but those of a heading and `others` is refused. */
export function withTitle<Options extends Heading>(options: Options, title: string, ...others: string[]) {
  return { ...requireKeys("", options, ["title", "subtitle", ...others]), title: options.title ?? title };
}

export const METRES = { xLabel: "x (m)", yLabel: "y (m)" };

/** Probabilities that span these, in even steps of log odds, which are nearly even on lognormal paper. */
export function paperProbabilities(reach: readonly number[], count = 81): number[] {
  const [from, to] = [Math.min(...reach), Math.max(...reach)].map((p) => Math.log(p / (1 - p)));
  return Array.from({ length: count }, (_, i) => 1 / (1 + Math.exp(-from - ((to - from) * i) / (count - 1))));
}

/** Every so many of the items, which leaves at most `most`. */
export const thinnedTo =
  (most: number) =>
  <T>(items: readonly T[]) =>
    items.filter((_, i) => i % Math.ceil(items.length / most) === 0);

/** Square cells in rows, with row 0 at the lowest y. */
export type Cells = Required<Grid>;

/** The outer edges of a grid, as a heat map takes them. */
export function edgesOf({ size, stepM, originM }: Cells) {
  const [xEdges, yEdges] = [0, 1].map(
    (axis) => [originM[axis] - stepM / 2, originM[axis] + (size[axis] - 0.5) * stepM] as const,
  );
  const isInside = ([x, y]: Point) => x >= xEdges[0] && x <= xEdges[1] && y >= yEdges[0] && y <= yEdges[1];
  return { edges: { xEdges, yEdges }, isInside };
}

export const inRows = <T>(
  values: ArrayLike<T> & { slice(from: number, to: number): ArrayLike<T> },
  width: number,
) => Array.from({ length: values.length / width }, (_, row) => values.slice(row * width, (row + 1) * width));
