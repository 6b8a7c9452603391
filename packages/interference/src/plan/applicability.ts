import { isModelOf } from "@shadowfield/core/parts";
import { hasNodes } from "../cells/build/nodes.js";
import { type Reuse, trialsPerBlock, triangleWidthsOf } from "../engine/job.js";
import { kernelCanDraw } from "../kernel/fresh-layout-engine.js";
import { fixed } from "../layouts/fixed.js";
import { regionOf } from "../layouts/regions.js";
import { MAX_GRID_FREE_POINTS } from "../polar/grid-free.js";
import { isOfDistance } from "../scenario/dependence.js";
import type { Scenario } from "../scenario/scenario.js";

/** The methods that run trials, but for `cells`, which has a planner of its own. */
export const SAMPLING_METHODS = ["cholesky", "exact", "field", "limit"] as const;
export type SamplingMethod = (typeof SAMPLING_METHODS)[number] | "cells";

/** The kernel counts interferers in 32 bits, and streams them. A layout drawn in TypeScript is held whole. */
const MAX_STREAMED = 1e9;
const MAX_HELD = 1.01e6;
/** Every thread factors every layout of its own. */
const MAX_FACTORED = 4000;

/** Why a method needs more than a layout of known density, or undefined if this scenario has one. */
export function regionObstacle({ layout }: Scenario): string | undefined {
  if (regionOf(layout)) return undefined;
  const what = isModelOf(layout, fixed) ? "fixed positions are" : `the "${layout.kind}" layout is`;
  return `it needs independent positions from an annulus, rectangle, polygon or Gaussian cluster, which ${what} not`;
}

/** Why a method cannot run this scenario, or undefined if it can. Nothing is allocated to find out. */
export function obstacleTo(method: SamplingMethod, scenario: Scenario, reuse?: Reuse): string | undefined {
  const { interferers, count, correlation } = scenario;
  const most = count === "poisson" ? interferers + 7 * Math.sqrt(interferers) + 10 : interferers;
  const tooMany = (limit: number) =>
    `it takes at most ${limit} interferers, not ${count === "poisson" ? "a Poisson count around " : ""}${interferers}`;
  if (method === "cells") {
    if (!hasNodes(scenario)) return `it needs a built-in layout, which "${scenario.layout.kind}" is not`;
    if (reuse && trialsPerBlock(reuse) > 1)
      return "it draws all anew in every trial, so it has nothing to reuse";
    return interferers > MAX_STREAMED ? tooMany(MAX_STREAMED) : undefined;
  }
  if (method === "cholesky") {
    const gigabytes = Number(((4 * interferers ** 2) / 1e9).toPrecision(2));
    return most > MAX_FACTORED
      ? `${tooMany(MAX_FACTORED)}: one factor would need ${gigabytes} GB, and its time grows as the cube`
      : undefined;
  }
  if (method === "field" && isOfDistance(scenario)) return most > MAX_HELD ? tooMany(1e6) : undefined;
  if (!triangleWidthsOf(scenario)) {
    const given = correlation.kind === "angle-ratio-triangular" ? "other values" : `"${correlation.kind}"`;
    return `it needs ${method === "field" ? "a model of distance, or " : ""}the correlation "angle-ratio-triangular" with peak 1 and floor 0, not ${given}`;
  }
  if (method === "exact") return most > MAX_GRID_FREE_POINTS ? tooMany(MAX_GRID_FREE_POINTS) : undefined;
  if (method === "limit")
    return reuse && trialsPerBlock(reuse) > 1
      ? "it draws no layouts, so it has nothing to reuse"
      : regionObstacle(scenario);
  const limit = kernelCanDraw(scenario) && !(reuse && trialsPerBlock(reuse) > 1) ? MAX_STREAMED : MAX_HELD;
  return most > limit ? tooMany(limit === MAX_HELD ? 1e6 : limit) : undefined;
}

/** The message for a method that cannot run, with the ones that can. */
export function refusal(method: string, obstacle: string, scenario: Scenario, reuse?: Reuse): string {
  const usable = ([...SAMPLING_METHODS, "cells"] as const)
    .filter((other) => !obstacleTo(other, scenario, reuse))
    .map((other) => `"${other}"`);
  const remedy =
    usable.length > 0
      ? `Use the method ${usable.join(", ")} or "auto".`
      : triangleWidthsOf(scenario) || hasNodes(scenario)
        ? "No method can: use fewer interferers" +
          (reuse && trialsPerBlock(reuse) > 1 ? ", or no reuse." : ".")
        : 'No method can: use fewer interferers, or the correlation "angle-ratio-triangular", which has no such limit.';
  return `The method "${method}" cannot run this scenario: ${obstacle}. ${remedy}`;
}
