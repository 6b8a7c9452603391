// The posterior of a position as weighted points. They come evenly from several proposals at once, each point
// weighted by the posterior over their sum (Veach and Guibas 1995), so peaks of any width are resolved.
import type { Point } from "@shadowfield/core";
import { inverseOf, type Matrix } from "../algebra/small.js";
import type { Region } from "../api.js";
import { boxOf, distanceBetween, hullOf } from "../geometry.js";
import type { Account, Likelihood } from "./likelihood.js";
import { areaOf, clampedTo, type Scene, spiralInto, strongestOf } from "./scene.js";

interface Proposal {
  readonly points: readonly Point[];
  /** Its points per square metre. */
  densityAt(xM: number, yM: number): number;
}

/** A local maximum of the likelihood. */
export interface Peak extends Account {
  readonly positionM: Point;
}

export interface Cloud {
  readonly points: readonly Point[];
  /** They sum to 1. */
  readonly weights: number[];
  /** Likeliest first. */
  readonly peaks: readonly Peak[];
  logDensityAt(positionM: Point): number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The prior falls to a third at a tenth of the sensors' extent outside their hull, and to 0.002 at all of it. */
const PRIOR_REACH = 0.4;
const PRIOR_POWER = 5;
const MAX_STEPS = 25;

const isIn = ({ minXM, maxXM, minYM, maxYM }: Region, xM: number, yM: number) =>
  xM >= minXM && xM <= maxXM && yM >= minYM && yM <= maxYM;

function evenlyOver(box: Region, count: number): Proposal {
  const density = count / areaOf(box);
  return {
    points: Array.from({ length: count }, (_, i) => [
      box.minXM + ((i + 0.5) / count) * (box.maxXM - box.minXM),
      box.minYM + ((0.5 + i * GOLDEN) % 1) * (box.maxYM - box.minYM),
    ]),
    densityAt: (xM, yM) => (isIn(box, xM, yM) ? density : 0),
  };
}

function aroundSensor([x, y]: Point, outerM: number, count: number): Proposal {
  const shrink = 1e-5;
  return {
    points: spiralInto([x, y], outerM, shrink, count),
    densityAt(xM, yM) {
      const square = (xM - x) ** 2 + (yM - y) ** 2;
      const isInside = square <= outerM ** 2 && square >= (shrink * outerM) ** 2;
      return isInside ? count / (-2 * Math.PI * Math.log(shrink) * square) : 0;
    },
  };
}

/** Student's t with two degrees of freedom, in opposite pairs, so that a symmetric peak keeps its centre exactly. */
function aroundPeak([x, y]: Point, covariance: Matrix, count: number): Proposal {
  const a = Math.sqrt(covariance[0][0]);
  const b = covariance[0][1] / a;
  const c = Math.sqrt(covariance[1][1] - b * b);
  const points: Point[] = [];
  for (let i = 0; i < count / 2; i++) {
    const radius = Math.sqrt(2 * (count / (count - 2 * i - 1) - 1));
    const [u, v] = [radius * Math.cos(Math.PI * GOLDEN * i), radius * Math.sin(Math.PI * GOLDEN * i)];
    points.push([x + a * u, y + b * u + c * v], [x - a * u, y - b * u - c * v]);
  }
  return {
    points,
    densityAt(xM, yM) {
      const u = (xM - x) / a;
      const v = (yM - y - b * u) / c;
      return count / (2 * Math.PI * a * c * (1 + (u * u + v * v) / 2) ** 2);
    },
  };
}

/** A peak's covariance, which no direction lets exceed the sensors' extent. */
export function covarianceAt({ information, sigmaDb }: Account, sizeM: number): Matrix {
  const ridge = Math.max((2 / sizeM) ** 2, (1e-9 * (information[0][0] + information[1][1])) / sigmaDb ** 2);
  const precision = information.map((row, i) =>
    row.map((value, j) => value / sigmaDb ** 2 + (i === j ? ridge : 0)),
  );
  return (
    inverseOf(precision) ?? [
      [1 / ridge, 0],
      [0, 1 / ridge],
    ]
  );
}

/** Gauss-Newton, with halved steps where a whole one does not gain. */
function climb({ sensors, region }: Scene, likelihood: Likelihood, start: Point): Peak {
  let positionM = start;
  let account = likelihood.account(start);
  for (let step = 0; step < MAX_STEPS; step++) {
    const { pull, sigmaDb, logLikelihood } = account;
    const move = covarianceAt(account, sensors.sizeM).map(
      (row) => (row[0] * pull[0] + row[1] * pull[1]) / sigmaDb ** 2,
    );
    const next = [1, 0.4, 0.1]
      .map((share) => clampedTo(region, [positionM[0] + share * move[0], positionM[1] + share * move[1]]))
      .find(([xM, yM]) => likelihood.at(xM, yM) > logLikelihood);
    if (!next) break;
    [positionM, account] = [next, likelihood.account(next)];
    if (account.logLikelihood < logLikelihood + 0.01) break;
  }
  return { ...account, positionM };
}

/** The best few of the points, no two of them within `apartM`. */
function bestApart(
  points: readonly Point[],
  scores: readonly number[],
  apartM: number,
  count: number,
): Point[] {
  const chosen: Point[] = [];
  const isFree = ([x, y]: Point) =>
    chosen.every((other) => (x - other[0]) ** 2 + (y - other[1]) ** 2 > apartM ** 2);
  while (chosen.length < count) {
    let best = -1;
    for (let i = 0; i < points.length; i++)
      if ((best < 0 || scores[i] > scores[best]) && isFree(points[i])) best = i;
    if (best < 0) break;
    chosen.push(points[best]);
  }
  return chosen;
}

export function cloudOf(scene: Scene, likelihood: Likelihood): Cloud {
  const { sensors, region, isRegionGiven } = scene;
  const { sizeM } = sensors;
  const hull = hullOf(sensors.positionsM);
  const logPriorAt = (xM: number, yM: number) =>
    isRegionGiven ? 0 : -PRIOR_POWER * Math.log1p(hull.gapM(xM, yM) / (PRIOR_REACH * sizeM));
  const [points, logLikelihoods, logDensities, proposals]: [Point[], number[], number[], Proposal[]] = [
    [],
    [],
    [],
    [],
  ];
  function draw(proposal: Proposal): void {
    proposals.push(proposal);
    for (const point of proposal.points) {
      if (!isIn(region, point[0], point[1])) continue;
      const logLikelihood = likelihood.at(point[0], point[1]);
      points.push(point);
      logLikelihoods.push(logLikelihood);
      logDensities.push(logLikelihood + logPriorAt(point[0], point[1]));
    }
  }
  draw(evenlyOver(region, isRegionGiven ? 233 : 89));
  draw(evenlyOver(boxOf(sensors.positionsM, sizeM / 5), 233));
  for (const sensor of strongestOf(scene, 2)) draw(aroundSensor(sensors.positionsM[sensor], sizeM / 5, 34));

  const starts = new Set([
    ...bestApart(points, logDensities, sizeM / 8, 3),
    ...bestApart(points, logLikelihoods, sizeM / 2, 2),
  ]);
  const byLikelihood = (a: Peak, b: Peak) => b.logLikelihood - a.logLikelihood;
  const found = [...starts].map((start) => climb(scene, likelihood, start)).sort(byLikelihood);
  const mirrored = sensors.mirror().reflect(found[0].positionM);
  found.push(climb(scene, likelihood, clampedTo(region, mirrored)));
  const peaks: Peak[] = [];
  const widthM = (peak: Peak) => peak.sigmaDb / Math.sqrt(peak.information[0][0] + peak.information[1][1]);
  for (const peak of found.sort(byLikelihood))
    if (!peaks.some((kept) => distanceBetween(kept.positionM, peak.positionM) < widthM(kept)))
      peaks.push(peak);
  const share = 2 * Math.ceil(160 / Math.max(2, peaks.length));
  for (const peak of peaks) draw(aroundPeak(peak.positionM, covarianceAt(peak, sizeM), share));

  const top = Math.max(...logDensities);
  const masses = points.map(([xM, yM], i) => {
    let density = 0;
    for (const proposal of proposals) density += proposal.densityAt(xM, yM);
    return Math.exp(logDensities[i] - top) / density;
  });
  const total = masses.reduce((sum, mass) => sum + mass);
  const counts = (_: unknown, i: number) => masses[i] > 1e-7 * total;
  return {
    points: points.filter(counts),
    weights: masses.filter(counts).map((mass) => mass / total),
    peaks,
    logDensityAt: ([xM, yM]) => likelihood.at(xM, yM) + logPriorAt(xM, yM),
  };
}

/** The points at which the cloud's running weight passes each of the levels, which rise from 0 to 1. */
export function pointsAt({ points, weights }: Cloud, levels: readonly number[]): Point[] {
  let [i, passed] = [0, weights[0]];
  return levels.map((level) => {
    while (passed < level && i < points.length - 1) passed += weights[++i];
    return points[i];
  });
}
