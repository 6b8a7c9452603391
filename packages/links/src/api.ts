import type { Point, Seed } from "@shadowfield/core";
import type { FieldMethod, ShadowField, ShadowingOptions } from "@shadowfield/fields";

/** A position, or a named node at one. Only the methods with a map for each node or direction need the name. */
export type LinkEnd = Point | { readonly id: string | number; readonly positionM: Point };

/** From the transmitter to the receiver. */
export type Link = readonly [from: LinkEnd, to: LinkEnd];

/**
 * With ρ the correlation between the link's own two ends, the variance as published is σ² times:
 *
 * | Method | Variance | Reciprocal | What it is |
 * |---|---|---|---|
 * | `sinusoids` | 1 + ρ², but normalized by default | yes | A sum of sinusoids over both ends |
 * | `sinusoids-directed` | 1 | no | The same, with the product law of Wang et al. (2004) |
 * | `wang` | 1 | no | Their filtered 4-D lattice |
 * | `wang-mirrored` | up to 1.72 | yes | The lattice with its noise mirrored, as they propose |
 * | `wang-symmetric` | 1 + ρ² | yes | The sum of the lattice's two directions |
 * | `mendo` | 1 | no | One map for transmitters and one for receivers |
 * | `helmle` | 1 + ρ | yes | One map, summed at both ends |
 * | `helmle-per-node` | 1 | yes | A map for each node |
 * | `helmle-per-direction` | 1 + ρ | no | One map toward the higher id, and one back |
 * | `lu` | (1 − ρ)² | yes | One map, weighted by the link's length |
 * | `nesh` | from 0 up to 1 | yes | Line integrals through one field |
 * | `nesh-covariance` | the same | yes | Their covariance, factored for a fixed set of links |
 */
export type LinkMethod =
  | "sinusoids"
  | "sinusoids-directed"
  | "wang"
  | "wang-mirrored"
  | "wang-symmetric"
  | "mendo"
  | "helmle"
  | "helmle-per-node"
  | "helmle-per-direction"
  | "lu"
  | "nesh"
  | "nesh-covariance";

/** Shadowing between any two nodes. An option that the method has no use for is refused. */
export interface LinkOptions extends ShadowingOptions {
  /** Default `"sinusoids"`. */
  readonly method?: LinkMethod;
  /** Scales every link to the variance `sigmaDb`², whatever its length. Default: true for `sinusoids`, and otherwise false, as published. */
  readonly normalize?: boolean;
  /** Default 2. Wang's lattice and NeSh lie in a plane. */
  readonly dimensions?: 2 | 3;
  /** For `sinusoids` and `nesh`: how many. Default 512, and 4096 for `nesh`. */
  readonly sinusoids?: number;
  /** For the same. Default `"stratified"`. */
  readonly frequencies?: "stratified" | "random";
  /** For Mendo, Helmle and Lu: how the maps are made, or a function that makes one with `sigmaDb` 1. Default: sums of sinusoids. */
  readonly maps?: FieldMethod | ((seed: Seed) => ShadowField);
  /** For `lu`: reads the map this many decorrelation distances inward from each end. Default 0. */
  readonly nearField?: number;
  /** For Wang's lattice: its step. Default: half the half-correlation distance, as in the paper. */
  readonly stepM?: number;
  /** For Wang's lattice: the filter's width in steps; odd. Default 21. */
  readonly taps?: number;
  /** For `nesh-covariance`: every link that will be asked for, up to 10000. Its values depend on this list. */
  readonly links?: readonly Link[];
}

/** A value depends on the seed and the two ends alone, to the last bit. Any length is valid, 0 included. */
export interface LinkModel {
  /** The one in use. */
  readonly method: LinkMethod;
  readonly seed: Seed;
  /** True if swapping the ends changes nothing. */
  readonly reciprocal: boolean;
  /** The gain in dB. */
  at(from: LinkEnd, to: LinkEnd): number;
  /** The same for many links, and faster. */
  sample(links: readonly Link[]): Float64Array;
  /** The exact covariance over seeds, in dB², the nugget included. */
  covariance(first: Link, second: Link): number;
  /** The same for all pairs of many links, and faster, in the form that `@shadowfield/linalg` takes. */
  covarianceMatrix(links: readonly Link[]): {
    readonly size: number;
    entry(first: number, second: number): number;
  };
  /** Beyond this length a value is no longer close to Gaussian. It is `Infinity` for all but `nesh`. */
  readonly reliableLengthM: number;
  readonly warnings: readonly string[];
}
