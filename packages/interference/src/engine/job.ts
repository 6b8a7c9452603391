import { randomStreams, type RandomStreams, type Seed } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { angleRatioTriangular } from "@shadowfield/correlation";
import type { CellRecipe } from "../cells/builder.js";
import { samplePoisson } from "../counts/poisson.js";
import type { PolarGridOptions } from "../polar/polar-field.js";
import type { TriangleWidths } from "../polar/widths.js";
import type { Scenario } from "../scenario/scenario.js";

/** Sample reuse, as in Szyszkowicz et al. (2011), section IV-D. Random power, activity and fading are always fresh. */
export interface Reuse {
  /** How many trials one draw of the positions serves. */
  readonly trialsPerLayout: number;
  /** How many trials one draw of the shadowing noise serves. Above 1 it buys little: the intervals widen to match. */
  readonly trialsPerChannel: number;
}

export const NO_REUSE: Reuse = { trialsPerLayout: 1, trialsPerChannel: 1 };

/** How a trial gets its shadowing. */
export type Sampling =
  | { readonly method: "field" | "limit"; readonly grid: PolarGridOptions }
  | { readonly method: "neighbours"; readonly neighbours: number }
  | { readonly method: "exact" | "cholesky" | "independent" }
  | CellRecipe;

/** With the scenario, everything that decides the value of trial number k. It is plain data, so it can cross to a thread. */
export interface Job {
  readonly sampling: Sampling;
  readonly reuse: Reuse;
  readonly seed: Seed;
}

/** Returns the interference, in mW, of `count` trials from number `first` on. If they have weights, those follow. */
export type Engine = (first: number, count: number) => Float64Array<ArrayBuffer>;

/** A block crosses its own layouts with its own channels, so blocks are independent of each other. */
export const trialsPerBlock = ({ trialsPerLayout, trialsPerChannel }: Reuse) =>
  trialsPerLayout * trialsPerChannel;

export const layoutOfTrial = (trial: number, { trialsPerLayout }: Reuse) =>
  Math.floor(trial / trialsPerLayout);

export const channelOfTrial = (trial: number, reuse: Reuse) =>
  Math.floor(trial / trialsPerBlock(reuse)) * reuse.trialsPerLayout + (trial % reuse.trialsPerLayout);

/** Each kind of randomness has its own streams, numbered by layout, channel or trial. */
export interface JobStreams {
  readonly layout: RandomStreams;
  readonly channel: RandomStreams;
  readonly residual: RandomStreams;
  readonly activity: RandomStreams;
  gain(factor: number): RandomStreams;
  /** The number of interferers in a layout. */
  countOf(layout: number): number;
}

export function jobStreams({ interferers, count }: Scenario, { seed }: Job): JobStreams {
  const counts = randomStreams(seed, "count");
  return {
    layout: randomStreams(seed, "layout"),
    channel: randomStreams(seed, "channel"),
    residual: randomStreams(seed, "residual"),
    activity: randomStreams(seed, "activity"),
    gain: (factor) => randomStreams(seed, `gain ${factor}`),
    countOf: (layout) => (count === "poisson" ? samplePoisson(interferers, counts.at(layout)) : interferers),
  };
}

/** The widths of the one model that is a box sum of white noise, which the field and the grid-free sampler need. */
export function triangleWidthsOf({ correlation }: Scenario): TriangleWidths | undefined {
  if (!isModelOf(correlation, angleRatioTriangular) || correlation.peak !== 1 || correlation.floor !== 0)
    return undefined;
  return { widthDeg: correlation.widthDeg, widthDb: correlation.widthDb };
}
