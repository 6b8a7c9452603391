import type { Fields, Seed } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import type { Stationary } from "@shadowfield/fields/parts";
import type { LinkMethod } from "./api.js";
import type { EndRules, Ends } from "./ends.js";

/** A Gaussian process on links, at a scale of its own choosing. Its variance is never 0. */
export interface LinkProcess {
  sample(links: readonly Ends[]): Float64Array;
  covariance(first: Ends, second: Ends): number;
  /** A faster `covariance` among many links, by their indices. */
  covarianceAmong?(links: readonly Ends[]): (first: number, second: number) => number;
  /** What the process is multiplied by, for σ = 1, in the model as published. Default 1. */
  publishedScale?(link: Ends): number;
  readonly reliableLengthM?: number;
  readonly warnings: readonly string[];
}

/** What every method is given. */
export interface Context {
  readonly stationary: Stationary;
  readonly dimensions: 2 | 3;
  readonly seed: Seed;
  readonly rules: EndRules;
}

interface Traits extends Omit<EndRules, "dimensions"> {
  readonly name: LinkMethod;
  readonly isPlanar?: boolean;
  /** Whether it is normalized unless the caller says otherwise. */
  readonly normalizes?: boolean;
  /** True if a draw of many links costs more than one from their factored covariance. */
  readonly isSlow?: boolean;
}

export interface Method extends Traits {
  readonly optionNames: readonly string[];
  build(context: Context, options: unknown): LinkProcess;
}

/** Defines a link model by its own options and its process. Scaling, the nugget and the checks come with that. */
export function defineMethod<Options>(
  definition: Traits & {
    readonly options: Fields<Options>;
    build(context: Context, options: Required<Options>): LinkProcess;
  },
): Method {
  const { options, build, ...traits } = definition;
  const field = objectField(options);
  return {
    ...traits,
    optionNames: Object.keys(options),
    build: (context, given) => build(context, field.read(given, "")),
  };
}
