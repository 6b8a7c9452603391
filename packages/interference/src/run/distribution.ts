import { dbToLinear, linearToDb } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { trialsPerBlock } from "../engine/job.js";
import { probabilityRange, type Settings } from "./options.js";
import type { Exceedance, InterferenceDistribution, InterferenceQuantile } from "./result.js";
import { type Counted, estimatorOf, isWeighted } from "./tally.js";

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

const UNRESOLVED = { resolved: false } as const;

export const UNCHANGED: PowerMap = { scale: 1, offsetMw: 0 };

export const mapPower = ({ scale, offsetMw }: PowerMap, powerMw: number) =>
  Math.max(0, offsetMw + scale * powerMw);

export function simulatedLaw(counted: Counted, map = UNCHANGED): Law {
  const { trials, plan } = counted;
  const toDbm = (powerMw: number) => linearToDb(mapPower(map, powerMw));
  const estimator = estimatorOf(counted);
  const isUneven = isWeighted(plan) || trialsPerBlock(plan.reuse) > 1;
  return {
    trials,
    quantile(p) {
      const { value, low, high, effectiveSize } = estimator.quantile(p);
      const isOpen = high === Infinity || (low === 0 && value > 0);
      const worth = isUneven ? { effectiveTrials: Math.round(effectiveSize) } : {};
      return {
        dbm: toDbm(value),
        lowDbm: toDbm(low),
        highDbm: toDbm(high),
        ...worth,
        ...(isOpen && UNRESOLVED),
      };
    },
    exceedance(thresholdDbm) {
      const { value, low, high } = estimator.exceedance(
        (dbToLinear(thresholdDbm) - map.offsetMw) / map.scale,
      );
      return { probability: value, low, high, ...((low === 0 || high === 1) && UNRESOLVED) };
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
