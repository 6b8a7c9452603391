import type { Point } from "@shadowfield/core";
import { logSumExp } from "@shadowfield/numerics";
import { type Matrix, squareOf, traceOf } from "../algebra/small.js";
import { totalSpreadDb } from "../channel.js";
import { atLeast, credibleCovariance, medianOf } from "../credible.js";
import { fixOf } from "../ellipse.js";
import { flagsWhere } from "../flags.js";
import { centroidOf, distanceBetween } from "../geometry.js";
import { spreadForEllipse } from "../noise-prior.js";
import type { EmitterFix } from "./api.js";
import { type Cloud, cloudOf, covarianceAt, pointsAt } from "./cloud.js";
import { Likelihood } from "./likelihood.js";
import { areaOf, isOnEdge, type Scene } from "./scene.js";
import { sensorCovariance } from "./sensors.js";

/** Correlated shares of the variance, and decorrelation distances over the sensors' extent. A few sensors get the first. */
const SHAPES = [
  [0.5, 0.2],
  [0, 1],
  [0.8, 0.03],
  [0.8, 0.1],
  [0.9, 0.3],
  [0.97, 0.6],
];
const SENSORS_TO_CHOOSE = 12;
/** Another shape must be this much likelier than the first. */
const LOG_ODDS_TO_CHANGE = Math.log(3);
/** A second peak with this share of the posterior, behind a valley this deep, is an ambiguity. */
const RIVAL_SHARE = 0.1;
const LOG_VALLEY = Math.log(20);

/** Sensors on one spot differ by more than a model without a nugget allows. */
function withLeastNugget(covariance: Matrix): Matrix {
  const isTied = covariance.some((row, i) =>
    row.some((value, j) => j < i && value * value > 0.98 * row[i] * covariance[j][j]),
  );
  return isTied ? covariance.map((row, i) => row.with(i, 1.01 * row[i])) : covariance;
}

export function posteriorOf(scene: Scene): { likelihood: Likelihood; cloud: Cloud } {
  const { sensors, channel, sigmasDb } = scene;
  const isSpreadKnown = sigmasDb !== null || channel.sigmaDb !== null;
  const solved = (likelihood: Likelihood) => ({ likelihood, cloud: cloudOf(scene, likelihood) });
  if (isSpreadKnown || channel.correlation)
    return solved(
      new Likelihood(scene, withLeastNugget(sensorCovariance(sensors, channel, sigmasDb)), isSpreadKnown),
    );
  const apartM = (i: number, j: number) => distanceBetween(sensors.positionsM[i], sensors.positionsM[j]);
  const under = ([share, reach]: number[]) =>
    new Likelihood(
      scene,
      squareOf(sensors.count, (i, j) =>
        i === j ? 1 : share * Math.exp(-apartM(i, j) / (reach * sensors.sizeM)),
      ),
      false,
    );
  const first = solved(under(SHAPES[0]));
  if (sensors.count < SENSORS_TO_CHOOSE) return first;
  const draws = pointsAt(
    first.cloud,
    Array.from({ length: 24 }, (_, i) => (i + 0.5) / 24),
  );
  const before = draws.map(([xM, yM]) => first.likelihood.at(xM, yM));
  const [best] = SHAPES.slice(1)
    .map(under)
    .map((likelihood) => ({
      likelihood,
      logOdds:
        logSumExp(draws.map(([xM, yM], i) => likelihood.at(xM, yM) - before[i])) - Math.log(draws.length),
    }))
    .sort((a, b) => b.logOdds - a.logOdds);
  return best.logOdds > LOG_ODDS_TO_CHANGE ? solved(best.likelihood) : first;
}

/** The cloud on each side of the bisector of two positions, the heavier first, if both count and a valley parts them. */
function sidesOf({ points, weights, logDensityAt }: Cloud, ends: readonly Point[], needsValley: boolean) {
  const rim = Math.min(...ends.map(logDensityAt));
  const isLow = (share: number) => logDensityAt(centroidOf(ends, [share, 1 - share])) < rim - LOG_VALLEY;
  if (needsValley && ![0.5, 0.25, 0.75].some(isLow)) return null;
  const sides = ends.map((end, k) => {
    const own = weights.map((weight, i) =>
      distanceBetween(points[i], end) < distanceBetween(points[i], ends[1 - k]) ? weight : 0,
    );
    return { own, share: own.reduce((sum, weight) => sum + weight) };
  });
  if (sides.some(({ share }) => share < RIVAL_SHARE)) return null;
  return sides.sort((a, b) => b.share - a.share).map(({ own }) => medianOf(points, own));
}

export function posteriorFix(scene: Scene): EmitterFix {
  const { sensors, channel, region } = scene;
  const { likelihood, cloud } = posteriorOf(scene);
  const { points, weights, peaks } = cloud;
  const [top] = peaks;
  const mirror = sensors.mirror();
  const isOnLine = mirror.spreadsM[0] < 1e-3 * mirror.spreadsM[1];
  const image = mirror.reflect(top.positionM);
  let sides =
    isOnLine && distanceBetween(image, top.positionM) > 1e-3 * sensors.sizeM
      ? sidesOf(cloud, [top.positionM, image], false)
      : null;
  for (const [i, peak] of peaks.entries())
    for (const other of peaks.slice(0, i)) sides ??= sidesOf(cloud, [other.positionM, peak.positionM], true);
  const positionM = sides?.[0] ?? medianOf(points, weights);
  const credible = credibleCovariance(positionM, points, weights);
  // The centre of a ring of positions, as around a sensor, is none of them, so the account is that of the densest point.
  const densest = [positionM, ...peaks.map((peak) => peak.positionM)].reduce((a, b) =>
    cloud.logDensityAt(b) > cloud.logDensityAt(a) ? b : a,
  );
  const account = likelihood.account(densest);
  const { outliers, slope, sigmaDb, powerDbm, logLikelihood } = account;
  const leastDb = spreadForEllipse(sigmaDb, likelihood.typicalDb, likelihood.isSpreadKnown, likelihood.spare);
  const covarianceM2 =
    leastDb === null
      ? credible
      : atLeast(credible, covarianceAt({ ...account, sigmaDb: leastDb }, sensors.sizeM));
  // Half the summed variances of a position anywhere in a square region, and about half those of the default prior.
  const vagueM2 = scene.isRegionGiven ? areaOf(region) / 12 : sensors.sizeM ** 2 / 6;
  return {
    ...fixOf(
      positionM,
      covarianceM2,
      flagsWhere({
        "mirror-ambiguity": sides !== null,
        "on-edge": isOnEdge(region, densest),
        "weak-data": likelihood.spare < 0 || traceOf(credible) > vagueM2,
        inconsistent: sigmaDb > 1.5 * (totalSpreadDb(channel) ?? Infinity),
        outliers: outliers.length > 0,
      }),
    ),
    alternativeM: sides?.[1] ?? null,
    powerDbm,
    exponent: channel.loss ? channel.exponent : slope,
    sigmaDb: totalSpreadDb(channel) ?? (likelihood.spare > 0 && leastDb === null ? sigmaDb : null),
    outliers,
    cost: -2 * logLikelihood,
    converged: true,
  };
}
