import { dbToLinear, linearToDb } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { estimateExceedance, estimateQuantile } from "@shadowfield/numerics/parts";
import { trialsPerBlock } from "../engine/job.js";
import { probabilityRange, type Settings } from "./options.js";
import type { Exceedance, InterferenceDistribution, InterferenceQuantile } from "./result.js";
import type { Counted } from "./simulation.js";

/** A distribution, however it was obtained. */
export interface Law {
  readonly trials: number;
  quantile(p: number): Omit<InterferenceQuantile, "p">;
  exceedance(thresholdDbm: number): Omit<Exceedance, "thresholdDbm">;
}

/** A rising straight line in linear power. */
export interface PowerMap {
  readonly scale: number;
  readonly offsetMw: number;
}

export const UNCHANGED: PowerMap = { scale: 1, offsetMw: 0 };

export const mapPower = ({ scale, offsetMw }: PowerMap, powerMw: number) =>
  Math.max(0, offsetMw + scale * powerMw);

export function simulatedLaw({ histogram, trials, plan }: Counted, map = UNCHANGED): Law {
  const toDbm = (powerMw: number) => linearToDb(mapPower(map, powerMw));
  return {
    trials,
    quantile(p) {
      const { value, low, high, effectiveSize } = estimateQuantile(histogram, p);
      const worth = trialsPerBlock(plan.reuse) > 1 ? { effectiveTrials: Math.round(effectiveSize) } : {};
      return { dbm: toDbm(value), lowDbm: toDbm(low), highDbm: toDbm(high), ...worth };
    },
    exceedance(thresholdDbm) {
      const { value, low, high } = estimateExceedance(
        histogram,
        (dbToLinear(thresholdDbm) - map.offsetMw) / map.scale,
      );
      return { probability: value, low, high };
    },
  };
}

/** Answers what the caller asked of a law. */
export function summarize(law: Law, { quantiles, thresholdsDbm }: Settings): InterferenceDistribution {
  const quantileAt = (p: number) => ({ p, ...law.quantile(requireNumber("p", p, probabilityRange)) });
  const exceedanceAt = (thresholdDbm: number) => ({
    thresholdDbm,
    ...law.exceedance(requireNumber("thresholdDbm", thresholdDbm)),
  });
  return {
    trials: law.trials,
    quantiles: quantiles.map(quantileAt),
    exceedances: thresholdsDbm.map(exceedanceAt),
    quantileAt,
    exceedanceAt,
  };
}
