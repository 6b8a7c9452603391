import { identicalSum } from "@shadowfield/lognormal-sum/parts";
import { regionOf } from "../layouts/regions.js";
import { logRange } from "../moments/region-nodes.js";
import { termNodes } from "../moments/term-nodes.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Law } from "./distribution.js";

/** The quadrature turns the layout into a comb of levels. This much shadowing or this many terms smooth it out. */
const SMOOTHING_SIGMA_DB = 2;
const SMOOTHING_TERMS = 1000;
/** The least error that is claimed. It covers the quadrature, which the convolution's own estimate does not see. */
const QUADRATURE_ERROR_DB = 0.001;

/** True if, under independent shadowing, the terms are independent and identical with a law that can be tabulated. */
export function canConvolve({ layout, interferers }: Scenario, budget: LinkBudget): boolean {
  const sigmaDb = Math.hypot(budget.sigmaDb(layout.extent.maxRadiusM), budget.spreadDb);
  return (
    regionOf(layout) !== undefined &&
    (sigmaDb >= SMOOTHING_SIGMA_DB || interferers * budget.activity >= SMOOTHING_TERMS)
  );
}

/** The sum under independent shadowing, at a cost that grows only with the logarithm of the number of interferers. */
export function convolvedLaw(scenario: Scenario, budget: LinkBudget): Law | undefined {
  const region = regionOf(scenario.layout);
  if (!region || !canConvolve(scenario, budget)) return undefined;
  const [least, greatest] = logRange(region, budget.innerRadiusM);
  const maxLogStep = Math.min(0.5, (greatest - least) / (budget.isRadial ? 64 : 16));
  const components = termNodes(region, scenario, budget, { order: 8, maxLogStep }).map(
    ({ weight, levelDbm, sigmaDb }) => ({
      weight,
      meanDb: levelDbm,
      sigmaDb: Math.hypot(sigmaDb, budget.spreadDb),
    }),
  );
  const sum = identicalSum({
    term: { components, gains: budget.gains, activity: budget.activity },
    count: scenario.interferers,
    poisson: scenario.count === "poisson",
  });
  const cut = sum.cutProbability;
  const errorDb = (p: number) =>
    QUADRATURE_ERROR_DB + sum.errorDb(Math.min(1 - Number.EPSILON / 2, Math.max(cut, p)));
  return {
    trials: 0,
    quantile(p) {
      const dbm = sum.quantile(p);
      return {
        dbm,
        lowDbm: p > cut ? sum.quantile(p - cut) - errorDb(p) : -Infinity,
        highDbm: p + cut < 1 ? sum.quantile(p + cut) + errorDb(p) : Infinity,
      };
    },
    exceedance(thresholdDbm) {
      const marginDb = errorDb(sum.cdf(thresholdDbm));
      return {
        probability: sum.ccdf(thresholdDbm),
        low: Math.max(0, sum.ccdf(thresholdDbm + marginDb) - cut),
        high: Math.min(1, sum.ccdf(thresholdDbm - marginDb) + cut),
      };
    },
  };
}
