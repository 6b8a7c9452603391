// What a job costs, in nanoseconds of one core. The figures only rank methods and size the default run. They are
// constants rather than timings, because a result must depend on its seed alone.
import { isModelOf } from "@shadowfield/core/parts";
import { type Reuse, type Sampling, trialsPerBlock } from "../engine/job.js";
import { kernelCanDraw } from "../kernel/fresh-layout-engine.js";
import { LANES } from "../kernel/kernel.js";
import type { Layout } from "../layouts/api.js";
import { fixed } from "../layouts/fixed.js";
import { regionOf } from "../layouts/regions.js";
import { regionMass } from "../moments/region-nodes.js";
import { polarGridSize } from "../polar/polar-field.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";

/** The cost of a number of trials. */
export type CostModel = (sampling: Sampling, reuse: Reuse, trials: number) => number;

const NORMAL_NS = 1.75;
const PLACEMENT_NS: Readonly<Record<string, number>> = {
  annulus: 0.9,
  rectangle: 2.6,
  "gaussian-cluster": 3.8,
  polygon: 4.7,
  clustered: 7,
};

/** How many points are drawn for each that falls outside the exclusion zone. */
function drawsPerPoint(layout: Layout): number {
  const region = regionOf(layout);
  if (!region || !("exclusionRadiusM" in layout) || layout.exclusionRadiusM !== layout.extent.minRadiusM)
    return 1;
  const kept = regionMass(region) / regionMass({ ...region, edgesM: [0, ...region.edgesM] });
  // Four lanes redraw together until the last is out, and each redraw is a call of its own.
  return 1 + (7 * (1 - kept)) / kept;
}

/** To prepare the shadowing of a layout of `n` interferers, and to draw it once. */
function correlatorNs(sampling: Sampling, n: number): [prepare: number, draw: number] {
  switch (sampling.method) {
    case "exact": {
      const depth = Math.log2(2 * n + 2) * (1 + Math.min(4, n / 30_000));
      return [6000 + 60 * n * depth, 150 + 6.2 * n * depth];
    }
    case "cholesky":
      return [3000 + 28 * n ** 2 + 0.03 * n ** 3, 1.3 * n + 0.065 * n ** 2];
    case "neighbours": {
      const m = sampling.neighbours;
      return [
        30_000 + n * (2500 + 300 * m + 10 * m ** 2 + 0.2 * m ** 3),
        n * (1.8 + 0.22 * m) * (1 + Math.min(1, n / 1e5)),
      ];
    }
    default:
      return [0, 1.3 * n];
  }
}

export function costModel(scenario: Scenario, budget: LinkBudget): CostModel {
  const { interferers: n, layout, antenna, power, count } = scenario;
  const drawnInKernel = kernelCanDraw(scenario);
  const isStatic = isModelOf(layout, fixed);
  const draws = drawsPerPoint(layout);
  const gainNs =
    1.1 * (budget.gains.length + (budget.spreadDb > 0 ? 1 : 0)) + (budget.activity < 1 ? 0.7 : 0);
  const freshNs =
    2.4 +
    draws * (PLACEMENT_NS[layout.kind] ?? 0) +
    (antenna ? 1.5 : 0) +
    (power.ignoresPosition ? 0 : 2.3) +
    gainNs;
  const clusters = "clusters" in layout ? Number(layout.clusters) : 0;

  return (sampling, reuse, trials) => {
    const { method } = sampling;
    const size = "grid" in sampling ? polarGridSize(sampling.grid) : undefined;
    const isBlended = "grid" in sampling && Boolean(sampling.grid.blend);
    const fieldNs = size
      ? (NORMAL_NS + (isBlended ? 0.2 : 0)) * size.noise * (size.noise > 15_000 ? 1.25 : 1)
      : 0;
    const residualNs = isBlended ? 1.4 : 0;
    if (size && method === "limit") return trials * (70 + fieldNs + 1.1 * size.sectors * size.rings);
    if ((method === "field" || method === "independent") && drawnInKernel && trialsPerBlock(reuse) === 1) {
      return (
        trials *
        (120 +
          (count === "poisson" ? 300 : 0) +
          fieldNs +
          6 * clusters +
          n * (freshNs + (size ? residualNs : 0.6)))
      );
    }
    const [prepareNs, drawNs] = correlatorNs(sampling, n);
    const layouts = isStatic ? 1 : Math.ceil(trials / reuse.trialsPerLayout);
    const lanes = isStatic ? trials : layouts * LANES * Math.ceil(reuse.trialsPerLayout / LANES);
    const layoutNs = 1500 + 100 * clusters + 300 * n + prepareNs;
    return (
      layouts * layoutNs +
      lanes * (70 + fieldNs / reuse.trialsPerChannel + drawNs + n * (0.9 + residualNs + gainNs))
    );
  };
}
