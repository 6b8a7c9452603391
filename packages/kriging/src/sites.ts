import type { Point } from "@shadowfield/core";

/** The mean of the readings of one group at one position. */
export interface Site {
  readonly point: Point;
  /** The coordinates in which correlation is measured. They are the point itself, unless they are polar. */
  readonly place: Point;
  /** Sites of different groups, such as transmitters, are independent. They share the slopes, and each group has an offset. */
  readonly group: number;
  readonly count: number;
  /** 1, the trend's features, and the level less the trend's known part. */
  readonly columns: readonly number[];
}

export interface Sites {
  /** Sorted, so that the order of the readings changes nothing. */
  readonly all: readonly Site[];
  readonly groupCount: number;
  /** Between readings at one site. It is often far below the nugget, since they share their multipath. 0 if there are too few. */
  readonly repeatVariance: number;
}

/** The variance of a site's own error, under a model with this nugget. */
export const noiseOf =
  ({ repeatVariance }: Sites, nuggetVariance: number) =>
  (site: Site) =>
    nuggetVariance - Math.min(nuggetVariance, repeatVariance) * (1 - 1 / site.count);
