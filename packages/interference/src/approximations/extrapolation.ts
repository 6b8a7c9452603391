import { InputError } from "@shadowfield/core";
import { type InterferenceMoments, varianceOfSum } from "../moments/moments.js";
import type { Matching } from "../run/options.js";
import type { ExtrapolationReport } from "../run/result.js";
import type { Scenario } from "../scenario/scenario.js";

/**
 * The map from the interference of `fromInterferers` to that of the scenario, or from N times the limit J if that
 * is null. Szyszkowicz et al. (2011), equations 14, 16 and 21, and from the limit 15, 19 and 24.
 */
export function extrapolation(
  scenario: Scenario,
  moments: InterferenceMoments,
  fromInterferers: number | null,
  matching: Matching,
): ExtrapolationReport {
  const { interferers, count } = scenario;
  const { meanMw, varianceMw2, termMeanMw, pairMeanProductMw2, gainMean } = moments;
  const sourceMeanMw = (meanMw * (fromInterferers ?? interferers)) / interferers;
  const sourceVarianceMw2 =
    fromInterferers === null
      ? (interferers * gainMean) ** 2 * (pairMeanProductMw2 - termMeanMw ** 2)
      : varianceOfSum(moments, fromInterferers, count);
  const scale = matching === "mean" ? meanMw / sourceMeanMw : Math.sqrt(varianceMw2 / sourceVarianceMw2);
  if (!(scale > 0 && scale < Infinity)) {
    throw new InputError(
      'What is simulated has no variance, so none can be matched. Use the matching "mean".',
    );
  }
  return {
    fromInterferers,
    matching,
    scale,
    offsetMw: matching === "both" ? meanMw - scale * sourceMeanMw : 0,
  };
}

export function extrapolationWarnings({ fromInterferers, offsetMw }: ExtrapolationReport): string[] {
  const warnings = [];
  if (fromInterferers !== null) {
    warnings.push(
      `The result is extrapolated from ${fromInterferers} interferers, and the intervals leave that error out. On the ` +
        'annulus preset it is up to 1 dB from 500 and up to 4 dB from 100. The method "auto" needs no extrapolation.',
    );
  }
  if (offsetMw < 0) {
    warnings.push(
      'Matching both moments subtracts power here, so low quantiles are too low, and those below zero are reported as zero. Use the matching "mean" for them.',
    );
  }
  return warnings;
}
