import { NEPERS_PER_DB } from "@shadowfield/core";
import { biasAt } from "../cells/plan/cell-bias.js";
import { trialsPerBlock, triangleWidthsOf } from "../engine/job.js";
import { obstacleTo } from "../plan/applicability.js";
import { polarGridSize } from "../polar/polar-field.js";
import { isOfDistance } from "../scenario/dependence.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Settings } from "./options.js";
import { widestDb, widthsDb } from "./precision.js";
import type { InterferenceDistribution, InterferenceResult } from "./result.js";
import { type Counted, estimatorOf, isWeighted } from "./tally.js";

/** Standard errors in the half-width of a 95 % interval. */
const HALF_WIDTH = 1.96;
/** A default run whose intervals are wider than this says how to narrow them. */
const NOTABLY_WIDE_DB = 1;
/** Fewer blocks than this make the spread between them, and so the interval, unreliable. */
const RELIABLE_BLOCKS = 30;

export function biasBoundOf(counted: Counted, { quantiles, exceedances }: InterferenceDistribution): number {
  const { sampling, bias } = counted.plan;
  if (sampling.method !== "cells") return (bias.bound * Math.sqrt(counted.trials)) / HALF_WIDTH;
  const asked = [
    ...quantiles.map(({ p }) => p),
    ...exceedances.map(({ probability }) => 1 - probability),
  ].filter((p) => p > 0 && p < 1);
  const widths = widthsDb(estimatorOf(counted), asked);
  return Math.max(
    0,
    ...asked.map((p, i) => (2 * biasAt(sampling, p)) / NEPERS_PER_DB / widths[i]).filter(Number.isFinite),
  );
}

type ModelReport = Pick<InterferenceResult, "grid" | "neighbours" | "cells" | "importanceSampling">;

export function modelReport({ plan }: Counted): ModelReport {
  const { sampling } = plan;
  if (sampling.method === "cells")
    return { cells: sampling.report, ...(isWeighted(plan) && { importanceSampling: true }) };
  if ("neighbours" in sampling) return { neighbours: sampling.neighbours };
  if (!("grid" in sampling)) return {};
  const { sectors, rings } = polarGridSize(sampling.grid);
  return {
    grid: {
      widthDeg: sampling.grid.widthDeg,
      widthDb: sampling.grid.widthDb,
      angularCells: sectors,
      radialCells: rings,
    },
  };
}

export const methodOf = ({ plan: { sampling } }: Counted) =>
  (sampling.method === "neighbours" ? "field" : sampling.method) as InterferenceResult["method"];

export function methodReason({ plan }: Counted, scenario: Scenario, { method }: Settings): string {
  if (method !== "auto") return "as requested";
  if (!triangleWidthsOf(scenario) && !isOfDistance(scenario) && obstacleTo("cells", scenario, plan.reuse))
    return "chosen as the only one for this correlation model";
  return plan.bias.bound === 0
    ? "chosen as the fastest; it has no bias"
    : "chosen as the fastest whose bias is well inside the intervals";
}

/** What the caller should know about the method's own errors. */
export function methodWarnings(simulation: Counted, scenario: Scenario, settings: Settings): string[] {
  const { plan, trials } = simulation;
  const { sampling, reuse, bias } = plan;
  const warnings: string[] = [];
  const modelWidthDeg = triangleWidthsOf(scenario)?.widthDeg ?? 0;
  if ("grid" in sampling && Math.abs(sampling.grid.widthDeg - modelWidthDeg) > 1e-9) {
    warnings.push(
      `At resolution ${settings.resolution} the grid closes the circle with a width of ${sampling.grid.widthDeg.toFixed(3)}° ` +
        `instead of ${modelWidthDeg}°. Leave the resolution out to keep the width exact.`,
    );
  }
  const biasShare = (bias.estimate * Math.sqrt(trials)) / HALF_WIDTH;
  if (biasShare > 1 && sampling.method !== "cells") {
    const [source, remedy] =
      sampling.method === "limit"
        ? [`the large-N limit at ${scenario.interferers} interferers`, 'Use the method "auto".']
        : "neighbours" in sampling
          ? [
              `conditioning on ${sampling.neighbours} neighbours`,
              obstacleTo("cholesky", scenario)
                ? "Run fewer trials, or use a rougher model."
                : 'Use the method "cholesky".',
            ]
          : [
              "the grid",
              settings.resolution
                ? "Raise the resolution, or leave it out."
                : `No finer grid fits.${obstacleTo("exact", scenario) ? "" : ' Use the method "exact".'}`,
            ];
    warnings.push(
      `The bias of ${source} is about ${Number(biasShare.toPrecision(2))} times the half-width of the intervals, which leave it out. ${remedy}`,
    );
  }
  const blocks = Math.ceil(trials / trialsPerBlock(reuse));
  if (trialsPerBlock(reuse) > 1 && blocks < RELIABLE_BLOCKS) {
    warnings.push(
      `Reuse leaves ${blocks === 1 ? "one independent block" : `${blocks} independent blocks`} of trials, and reliable intervals need ${RELIABLE_BLOCKS}. Run more trials, or reuse less.`,
    );
  }
  return warnings;
}

/** What the caller should know about the width of the intervals. */
export function widthWarnings(
  simulation: Counted,
  { quantiles }: InterferenceDistribution,
  settings: Settings,
): string[] {
  const { precisionDb, trials, signal } = settings;
  const { sampling } = simulation.plan;
  const isIndependent =
    sampling.method === "cells" ? sampling.isIndependent : sampling.method === "independent";
  const subject = isIndependent ? "independent-shadowing " : "";
  const widest = widestDb(simulation, settings.quantiles);
  const open = quantiles.filter(({ resolved }) => resolved === false);
  if (precisionDb !== null && widest > precisionDb && !signal?.aborted) {
    const cause =
      simulation.trials === trials
        ? "Allow more trials."
        : "A quantile lies on a jump of the distribution, where more trials do not help.";
    return [
      `After ${simulation.trials} trials an ${subject}interval is still wider than ${precisionDb} dB. ${cause}`,
    ];
  }
  const allowedDb = Math.max(0, ...widthsDb(estimatorOf(simulation), settings.quantiles));
  if (allowedDb > (precisionDb ?? (trials === null ? Infinity : 2 * widest)) && allowedDb > widest) {
    return [
      `No finer cells fit, and their bias keeps an ${subject}interval ${allowedDb.toPrecision(2)} dB wide however many trials run.`,
    ];
  }
  if (open.length > 0) {
    const isForced = !isIndependent && settings.method !== "auto" && settings.method !== "cells";
    const remedy = `Run more, or set a precision.${isForced ? ' The method "auto" reaches rare levels by importance sampling.' : ""}`;
    return [
      `Too few trials (${simulation.trials}) to bound the ${subject}quantile at ${open.map(({ p }) => p).join(", ")} on both sides. ${remedy}`,
    ];
  }
  if (
    trials === null &&
    precisionDb === null &&
    widest > NOTABLY_WIDE_DB &&
    widest < Infinity &&
    !signal?.aborted
  ) {
    return [
      `The default of ${simulation.trials} trials leaves ${subject}intervals up to ${widest.toFixed(1)} dB wide. Set a precision to narrow them.`,
    ];
  }
  return [];
}
