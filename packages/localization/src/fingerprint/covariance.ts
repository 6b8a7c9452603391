// One shape of covariance serves all transmitters, since most are heard at too few places to fit their own.
import { KrigingSystem } from "@shadowfield/kriging/parts";
import { minimize } from "@shadowfield/numerics";
import { dot } from "@shadowfield/numerics/parts";
import { gapBetween, spreadOver } from "./places.js";
import type { Level } from "./sites.js";
import { fitTrend, type Source } from "./trend.js";

/** The covariance of the levels about their trend, as a multiple of the variance of the shadowing. */
export interface Covariance {
  correlationAt(distanceM: number): number;
  /** The independent part that the readings of a site share, and that which averages out over them. */
  readonly siteNugget: number;
  readonly readingNugget: number;
  /** `null` where each transmitter's is to be estimated. */
  readonly varianceDb2: number | null;
  readonly decorrelationM?: number;
}

export const nuggetOf = (
  { siteNugget, readingNugget }: Pick<Covariance, "siteNugget" | "readingNugget">,
  { count }: Level,
) => siteNugget + readingNugget / count;

/** Keeps the matrices definite, and the maps from claiming to be exact. */
export const LEAST_NUGGET = 0.003;
/**
 * A survey on a grid has no close pairs, and cannot tell a nugget from a short decorrelation distance. Multipath makes
 * the nugget likely, so it has a source: this share of the shadowing's variance, give or take a factor of e.
 */
const USUAL_NUGGET = 0.5;
const [MOST_MAPS, MOST_SITES, LEAST_SITES] = [32, 100, 8];

/** An exponential covariance with nuggets by maximum likelihood, from the best-heard maps, each with its own variance. */
export function fitCovariance(
  maps: readonly { levels: readonly Level[]; source: Source }[],
  startM: number,
): Covariance {
  const samples = maps
    .filter(({ levels }) => levels.length >= LEAST_SITES)
    .sort((a, b) => b.levels.length - a.levels.length)
    .slice(0, MOST_MAPS)
    .map(({ levels: all, source }) => {
      const { residuals } = fitTrend(all, source);
      const levels = spreadOver(all, MOST_SITES);
      const gapsM = levels.map((from) => levels.map((to) => gapBetween(from.at, to.at)));
      return { levels, gapsM, residuals: spreadOver(residuals, MOST_SITES) };
    })
    .filter(({ residuals }) => dot(residuals, residuals) > 1e-6);
  function covarianceAt(point: readonly number[]) {
    const [scale, site, reading] = point.map((value) => Math.exp(Math.max(-5, Math.min(4, value))));
    const decorrelationM = startM * scale;
    return {
      correlationAt: (distanceM: number) => Math.exp(-distanceM / decorrelationM),
      siteNugget: LEAST_NUGGET + site,
      readingNugget: reading,
      varianceDb2: null,
      decorrelationM,
    };
  }
  function deviance(point: readonly number[]): number {
    const covariance = covarianceAt(point);
    const misfit = samples.reduce((sum, { levels, gapsM, residuals }) => {
      const system = new KrigingSystem(levels.length, (i, j) =>
        i === j ? 1 + nuggetOf(covariance, levels[i]) : covariance.correlationAt(gapsM[i][j]),
      );
      const [white] = system.whitened([(i) => residuals[i]]);
      return sum + levels.length * Math.log(dot(white, white)) + system.logDeterminant;
    }, 0);
    return misfit + (point[1] - Math.log(USUAL_NUGGET)) ** 2;
  }
  const start = [0, Math.log(USUAL_NUGGET), -1];
  return covarianceAt(
    samples.length > 0 ? minimize(deviance, start, { tolerance: 0.1, maxEvaluations: 60 }).point : start,
  );
}
