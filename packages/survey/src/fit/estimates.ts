import { InputError } from "@shadowfield/core";
import type { Watchers } from "@shadowfield/core/parts";
import { regress, residualOf, unwhitened } from "@shadowfield/kriging/parts";
import type { FitDetails, FittedKind, Interval } from "@shadowfield/model";
import { logGammaAtNormal } from "@shadowfield/numerics/parts";
import { polarPlacing } from "../likelihood/polar.js";
import { mergedSites, rowSites } from "../likelihood/sites.js";
import type { Rows } from "../rows.js";
import type { Trend } from "../trend.js";
import { chooseCovariance } from "./choice.js";
import { fitOutdoor } from "./outdoor.js";
import { profile } from "./profile.js";
import { likelihoodSurface, modelOf, type Trial } from "./surface.js";

/** The numbers of a fit, before they are put into a model. */
export interface Estimates extends Pick<
  FitDetails,
  "method" | "isExact" | "logLikelihood" | "candidates" | "exponentErrors" | "outdoorModel"
> {
  readonly slopes: readonly number[];
  readonly offsets: readonly number[];
  readonly freedom: number;
  /** The spread of the readings about the trend. */
  readonly totalDb: number;
  /** `null` if the readings are taken as independent. */
  readonly covariance: Trial | null;
  /** False if other covariances, of any longer range, do as well. */
  readonly isIdentified: boolean;
  readonly intervals: Omit<FitDetails["intervals"], "exponents">;
  readonly warnings: readonly string[];
}

const OPEN: Interval = [null, null];
/** Fewer sites than this, beyond the trend's coefficients, say nothing of correlation. */
const LEAST_SITES = 10;
const WHOLE = "sigmaDb holds the whole spread";
const metres = (value: number) => `${Number(value.toPrecision(3))} m`;

/** Least squares. Readings at one distance from one transmitter may share their shadowing, so the errors allow for that. */
export function independentEstimates(rows: Rows, trend: Trend, warnings: readonly string[] = []): Estimates {
  const sites = rowSites(rows, trend);
  const regression = regress(unwhitened(sites, rows.transmitters.length), trend.hasOffsets);
  const freedom = sites.length - regression.coefficients;
  if (freedom < 1)
    throw new InputError(
      `A fit of ${regression.coefficients} coefficients and a spread needs at least ${regression.coefficients + 1} readings, not ${sites.length}.`,
    );
  const totalDb = Math.sqrt(
    sites.reduce((sum, site) => sum + residualOf(regression, site) ** 2, 0) / freedom,
  );
  const links = mergedSites(
    { ...rows, points: rows.points ?? (rows.distancesM ?? rows.rssDbm).map((distanceM) => [distanceM, 0]) },
    trend,
  ).all;
  const spare = links.length - regression.coefficients;
  // With one effect for each link, as large as the links' mean residuals.
  const linkVariance =
    links.reduce((sum, link) => sum + link.count * residualOf(regression, link) ** 2, 0) / spare;
  const isClustered = spare >= 1 && linkVariance > totalDb ** 2;
  const sigmaAt = (score: number) =>
    totalDb *
    Math.sqrt(
      (isClustered ? spare : freedom) /
        (2 * Math.exp(logGammaAtNormal((isClustered ? spare : freedom) / 2, score))),
    );
  return {
    ...{
      method: "least-squares",
      isExact: true,
      logLikelihood: null,
      candidates: [],
      covariance: null,
      outdoorModel: null,
      isIdentified: false,
      warnings,
    },
    slopes: regression.slopes,
    offsets: regression.offsets,
    exponentErrors: regression.slopeCovariance.map((row, k) =>
      Math.sqrt(row[k] * (isClustered ? linkVariance : totalDb ** 2)),
    ),
    freedom: isClustered ? spare : freedom,
    totalDb,
    intervals: { sigmaDb: [sigmaAt(1.96), sigmaAt(-1.96)], nuggetDb: OPEN, decorrelationM: OPEN },
  };
}

/** The trend and the covariance together, where the survey shows a correlation. */
export function estimate(
  rows: Rows,
  trend: Trend,
  kinds: readonly FittedKind[],
  method: "reml" | "ml",
  watchers: Watchers,
): Estimates {
  const plain = (reason?: string) =>
    independentEstimates(
      rows,
      trend,
      reason
        ? [`${reason}, so the decorrelation distance and the nugget cannot be identified, and ${WHOLE}.`]
        : [],
    );
  if (kinds.length === 0) return plain();
  if (!rows.points) return plain("The readings have no positions");
  const sites = mergedSites(rows, trend);
  const start = plain();
  if (sites.all.length < LEAST_SITES + start.slopes.length + sites.groupCount)
    return plain("The readings are from too few positions");
  if (start.totalDb < 1e-6) return plain("The readings lie on the path loss");
  const surface = likelihoodSurface(sites, trend.hasOffsets, method === "reml", watchers);
  const { best, candidates } = chooseCovariance(surface, kinds);
  if (!best) return plain("Even the nearest readings show no correlation");

  const { widenings, ...intervals } = profile(surface, best);
  const isIdentified = Math.exp(best.at[0]) < surface.extentM;
  const final = surface.refined(
    isIdentified ? best : surface.climb(best.kind, best.at.with(0, Math.log(surface.extentM)), [1]),
  );
  const rescaled = (key: "sigmaDb" | "nuggetDb") =>
    intervals[key].map(
      (end, side) =>
        end && (side ? Math.max : Math.min)(final[key], end * Math.sqrt(final.variance / best.variance)),
    ) as unknown as Interval;
  const { regression, variance, freedom, isExact, logLikelihood } = final;
  const [decorrelationM, [shortestM, longestM]] = [Math.exp(best.at[0]), intervals.decorrelationM];
  const warnings = !isIdentified
    ? [
        `The correlation reaches beyond the survey's ${metres(surface.extentM)}, so the decorrelation distance cannot be identified${shortestM ? `; it is above ${metres(shortestM)}` : ""}. ${WHOLE} that the survey shows.`,
      ]
    : longestM === null || surface.extentM < 5 * decorrelationM
      ? [
          `The survey spans only ${Number((surface.extentM / decorrelationM).toPrecision(2))} decorrelation distances, so it fixes sigma² over that distance far better than either. See their intervals.`,
        ]
      : [];
  return {
    ...{ method, isExact, logLikelihood, candidates, freedom, isIdentified, warnings },
    slopes: regression.slopes,
    offsets: regression.offsets,
    exponentErrors: regression.slopeCovariance.map((row, k) => widenings[k] * Math.sqrt(variance * row[k])),
    totalDb: isIdentified ? Math.hypot(final.sigmaDb, final.nuggetDb) : start.totalDb,
    covariance: final,
    outdoorModel: fitOutdoor(
      sites,
      polarPlacing(rows, trend.minDistanceM),
      trend.hasOffsets,
      method === "reml",
      best,
      watchers,
    ),
    intervals: isIdentified
      ? { ...intervals, sigmaDb: rescaled("sigmaDb"), nuggetDb: rescaled("nuggetDb") }
      : { ...intervals, sigmaDb: OPEN },
  };
}

/** A trial's covariance as a model's parameters. A nugget below a hundredth of the spread is none. */
export const parametersOf = (trial: Trial) => ({
  sigmaDb: trial.sigmaDb,
  nuggetDb: trial.nuggetDb < 0.01 * trial.sigmaDb ? 0 : trial.nuggetDb,
  correlation: modelOf(trial),
});
