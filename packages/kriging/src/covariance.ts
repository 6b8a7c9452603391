import type { Point } from "@shadowfield/core";
import type { ShapeTable } from "./shape-table.js";
import type { Site } from "./sites.js";

/** `sill` times a correlation, plus each site's own error. */
export interface Covariance {
  readonly sill: number;
  readonly shape: ShapeTable | ((first: Point, second: Point) => number);
  noiseOf(site: Site): number;
}

/** A stationary covariance with a nugget. `scaleM` is about where its correlation is 1/e. */
export interface ModelCovariance extends Pick<Covariance, "sill" | "shape"> {
  readonly nuggetVariance: number;
  readonly scaleM: number;
}
