import type { Coordinates } from "../network.js";

/** A change of everything at once that costs about one unit of squared residuals. */
export interface SlowMode {
  readonly coordinates: Coordinates;
  readonly gainsDb: Float64Array;
  readonly powerDbm: number;
  readonly slope: number;
}
