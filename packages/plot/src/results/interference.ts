import { grouped } from "@shadowfield/core/parts";
import type { InterferenceDistribution, InterferenceResult } from "@shadowfield/interference";
import { type PaperPoint, probabilityPaper } from "../probability-paper.js";
import { type Heading, paperProbabilities, withTitle } from "./common.js";

/** The correlated and the independent distribution on lognormal paper, as far into the tails as ten trials reach, and at least to the levels asked for that the run resolved. */
export function interferenceFigure(
  result: InterferenceResult,
  options: Heading & { readonly width?: number } = {},
): string {
  const { title, subtitle, width } = withTitle(options, "Aggregate interference", "width");
  const { trials, method, quantiles, exceedances, independent, interrupted } = result;
  const tail = trials > 0 ? Math.min(0.1, Math.max(1e-6, 10 / trials)) : 1e-4;
  const asked = result.importanceSampling
    ? [
        ...quantiles.filter(({ resolved }) => resolved !== false).map(({ p }) => p),
        ...exceedances.filter(({ resolved }) => resolved !== false).map(({ probability }) => 1 - probability),
      ]
    : quantiles.map(({ p }) => p).filter((p) => trials === 0 || trials * Math.min(p, 1 - p) >= 1);
  const probabilities = paperProbabilities([tail, 1 - tail, ...asked]);
  const pointsOf = ({ quantileAt }: InterferenceDistribution): PaperPoint[] =>
    probabilities
      .map(quantileAt)
      .filter(({ resolved, effectiveTrials }) => resolved !== false || effectiveTrials !== 0)
      .map(({ p, dbm, lowDbm, highDbm }) => ({ p, db: dbm, lowDb: lowDbm, highDb: highDbm }));
  const basis =
    trials > 0
      ? `${grouped(trials)} ${result.importanceSampling ? "weighted " : ""}trials${interrupted ? " (interrupted)" : ""}, seed ${result.seed}. Bands are 95 % intervals.`
      : "a heuristic formula.";
  return probabilityPaper({
    title,
    subtitle: subtitle ?? `Method ${method}, ${basis}`,
    width,
    levelLabel: "Aggregate interference (dBm)",
    curves: [
      { label: "Correlated shadowing", points: pointsOf(result) },
      ...(independent ? [{ label: "Independent shadowing", points: pointsOf(independent) }] : []),
    ],
    thresholdsDb: exceedances.map(({ thresholdDbm }) => thresholdDbm),
  });
}
