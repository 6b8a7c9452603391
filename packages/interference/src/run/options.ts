import {
  booleanField,
  choiceField,
  freshSeed,
  InputError,
  listField,
  type LongRunOptions,
  numberField,
  orNone,
  type Seed,
  withDefault,
} from "@shadowfield/core";
import { longRunFields, objectField, seedField } from "@shadowfield/core/parts";
import type { Reuse } from "../engine/job.js";

const METHODS = ["auto", "cells", "field", "exact", "cholesky", "limit", "lognormal"] as const;

/**
 * - `cells`: any feasible model and built-in layout, at a cost that hardly depends on the number of interferers. It alone reaches rare levels.
 * - `cholesky`: exact, for any feasible model, up to 4000 interferers.
 * - `exact`: exact and grid-free, for the angle-ratio triangular model.
 * - `field`: that model on a polar grid, or a model of distance by nearest neighbours. Linear in the number of interferers.
 * - `limit`: its limit for many interferers, at a cost that does not depend on their number.
 * - `lognormal`: a closed form for a compact cluster; a heuristic.
 * - `auto`: the fastest of the first five whose bias is well inside the intervals.
 */
export type InterferenceMethod = "auto" | "cells" | "field" | "exact" | "cholesky" | "limit" | "lognormal";

/** Which of the exact moments an extrapolation reproduces. */
export type Matching = "mean" | "variance" | "both";

/** How to compute the interference. */
export interface InterferenceOptions extends LongRunOptions {
  /** Default: a fresh one, which the result reports. */
  readonly seed?: Seed;
  /** Default `"auto"`. */
  readonly method?: InterferenceMethod;
  /** Default: enough for ±0.1 dB, or ±0.15 dB at rare levels, if they fit in a few seconds. With `precisionDb`, the most that may run. */
  readonly trials?: number;
  /** Runs until no quantile's interval is wider than this, from its low end to its high end. */
  readonly precisionDb?: number;
  /** The paper's grid: round(360 n / `widthDeg`) sectors and 3n rings per `widthDb`. Default: as fine as the trials need. */
  readonly resolution?: number;
  /** Probabilities. Default 0.01, 0.1, 0.5, 0.9 and 0.99. */
  readonly quantiles?: readonly number[];
  /** Levels whose probability of being exceeded is wanted. */
  readonly thresholdsDbm?: readonly number[];
  /** Default: layouts are reused where preparing them would dominate the time; channels never. */
  readonly reuse?: Partial<Reuse>;
  /** Simulates this many interferers, and maps the result to the scenario's number. */
  readonly extrapolateFrom?: number;
  /** The map for `extrapolateFrom`, where the default is `"both"`, or for the `limit` method, where it is `"mean"`. */
  readonly matching?: Matching;
  /** Replaces an infeasible correlation model by its feasible neighbour, with a warning. It is otherwise refused. */
  readonly repair?: "neighbour";
  /** Whether to add the answer for independent shadowing. Default true. */
  readonly independent?: boolean;
  /** Whether to return every trial's value. They are plain samples, from a run of their own under importance sampling. Default false. */
  readonly keepSamples?: boolean;
  /**
   * Whether to draw high and low sums more often, and weight the trials to make up for it. It needs the method `cells`.
   * Default: yes if the number of trials is open, or if so many plain ones would hardly reach a level asked for.
   */
  readonly importanceSampling?: boolean;
  /** Whether to say who causes the interference. Default true. */
  readonly shares?: boolean;
}

/** Kept samples take 16 bytes each. */
export const MAX_KEPT_SAMPLES = 5e7;
export const MAX_TRIALS = 1e11;

export const probabilityRange = { above: 0, below: 1, remedy: "Give a probability, such as 0.99 for 99 %." };
const sharesField = withDefault(numberField({ integer: true, min: 1, max: 1_000_000 }), 1);

export const optionFields = {
  seed: orNone(seedField),
  method: withDefault(choiceField(METHODS), "auto"),
  trials: orNone(numberField({ integer: true, min: 1, max: MAX_TRIALS })),
  precisionDb: orNone(numberField({ min: 0.005, remedy: "Quantiles are resolved to about 0.001 dB." })),
  resolution: orNone(numberField({ integer: true, min: 1 })),
  quantiles: withDefault(
    listField(numberField(probabilityRange), { min: 1, max: 1000 }),
    [0.01, 0.1, 0.5, 0.9, 0.99],
  ),
  thresholdsDbm: withDefault(listField(numberField(), { max: 1000 }), []),
  reuse: orNone(objectField<Reuse>({ trialsPerLayout: sharesField, trialsPerChannel: sharesField })),
  extrapolateFrom: orNone(numberField({ integer: true, min: 1 })),
  matching: orNone(choiceField(["mean", "variance", "both"])),
  repair: orNone(choiceField(["neighbour"])),
  independent: withDefault(booleanField(), true),
  keepSamples: withDefault(booleanField(), false),
  importanceSampling: orNone(booleanField()),
  shares: withDefault(booleanField(), true),
  ...longRunFields,
} satisfies Record<keyof InterferenceOptions, unknown>;

type Given = { [K in keyof typeof optionFields]: ReturnType<(typeof optionFields)[K]["read"]> };

/** Checked options, with `null` for those left to the planner. */
export type Settings = Given & { readonly seed: Seed };

function requireConsistent(given: Given): void {
  const { method, resolution, extrapolateFrom, matching, keepSamples, trials } = given;
  if (resolution !== null && method !== "field" && method !== "limit") {
    throw new InputError(
      `The method "${method}" has no grid, so a resolution does nothing. Leave it out, or use "field".`,
    );
  }
  if (matching !== null && extrapolateFrom === null && method !== "limit") {
    throw new InputError(
      'A matching applies to an extrapolation. Give the number of interferers to extrapolate from, or use the method "limit".',
    );
  }
  if (extrapolateFrom !== null && (method === "limit" || method === "lognormal")) {
    throw new InputError(
      `The method "${method}" costs the same for any number of interferers, so there is nothing to extrapolate from.`,
    );
  }
  if (given.importanceSampling && method !== "auto" && method !== "cells") {
    throw new InputError(
      `The method "${method}" has no importance sampling. Use "cells" or "auto", with no resolution.`,
    );
  }
  if (given.importanceSampling && extrapolateFrom !== null) {
    throw new InputError(
      "An extrapolation does not hold at rare levels, so it has no importance sampling. Simulate all the interferers.",
    );
  }
  if (keepSamples && method === "lognormal") {
    throw new InputError(
      'The method "lognormal" is a formula and draws no samples. Use another method to get them.',
    );
  }
  if (keepSamples && trials !== null && trials > MAX_KEPT_SAMPLES) {
    throw new InputError(
      `At most ${MAX_KEPT_SAMPLES} samples can be kept, not ${trials}. Run fewer trials, or do without the samples.`,
    );
  }
}

export function settingsOf(options: InterferenceOptions): Settings {
  const read = objectField<Given>(optionFields).read(options, "");
  const given = {
    ...read,
    method: read.method === "auto" && read.resolution !== null ? ("field" as const) : read.method,
  };
  requireConsistent(given);
  return { ...given, seed: given.seed ?? freshSeed() };
}
