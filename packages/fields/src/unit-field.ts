/** A field of unit variance, which takes checked coordinates. */
export interface UnitField {
  sample(coordinates: Float64Array): Float64Array;
  covariance(first: Float64Array, second: Float64Array): number;
  readonly warnings: readonly string[];
}
