// The default method: the mean of the posterior, which has the least squared error where the costs have many minima.
import { randomStreams, toDegrees } from "@shadowfield/core";
import { sampleMean } from "@shadowfield/numerics";
import { type Matrix, scaled, traceOf } from "../../algebra/small.js";
import { totalSpreadDb } from "../../channel.js";
import { atLeast } from "../../credible.js";
import { scatterAbout } from "../../geometry.js";
import { channelCovariance } from "../../link-covariance.js";
import { LEAST_SHARE, spreadForEllipse } from "../../noise-prior.js";
import type { NetworkCalibration } from "../api.js";
import type { Estimate } from "../estimate.js";
import {
  type Coordinates,
  coordinatesOf,
  heardLinks,
  type Network,
  positionOf,
  positionsOf,
} from "../network.js";
import { KINDS } from "../terms.js";
import { Chain } from "./chain.js";
import { likeliestShape, type LinkShape, MIN_LINKS, shapeCovariance } from "./correlation.js";
import { Curvature } from "./curvature.js";
import { Detection } from "./detection.js";
import { drawShared } from "./shared.js";
import type { SlowMode } from "./slow-mode.js";
import { type ByKind, byKind, modelOf, mostProbable, spareOf, weightedTerms } from "./start.js";
import { centerOf, scatterOf } from "./summary.js";
import { independence, parentsOf, whiteningOf } from "./whitening.js";

/** The chain runs in rounds of sweeps. The first tune it, and some of those end with a new correlation of the links. */
const ROUNDS = { tuning: 5, kept: 7, refits: [0, 1, 2, 3] };
/** Between two draws. A mode costs far more where it must also be judged by who hears whom. */
const MOVES = { plain: { sweeps: 2, modes: 12 }, detection: { sweeps: 3, modes: 4 } };
const MODES = 20;
/** So many nodes hold the shared parameters still, which then need drawing less often. */
const LARGE = 400;
/** A link farther than this many spreads from its mean tells nothing of its neighbours. */
const TRUSTED = 4;
/**
 * The links' correlation is taken at estimated positions and then held, which makes the posterior too narrow, the more
 * so if it was learned. A variance grows by this times the correlated share, which restores the coverage in simulation.
 */
const WIDENING = { given: 0.5, learned: 2 };

/** Fewer for a large network, whose many nodes settle the shared parameters sooner. */
function drawsPerRound({ size }: Network, readings: number, hasHearing: boolean): number {
  const work = 2 * readings + 10 * size + (hasHearing ? size * (100 + size / 20) : 0);
  return Math.max(12, Math.min(size < 20 ? 60 : 32, Math.round(4e6 / work)));
}

function meanOf(draws: readonly Coordinates[]): Coordinates {
  const mean = new Float64Array(draws[0].length);
  for (const draw of draws) for (let i = 0; i < mean.length; i++) mean[i] += draw[i] / draws.length;
  return mean;
}

/** Whitens the levels for the positions reached so far, under the channel's correlation or the likeliest one. */
function recorrelate(
  chain: Chain,
  coordinates: Coordinates,
  residuals: readonly Float64Array[],
  last: LinkShape | null,
): LinkShape | null {
  const { network, detection } = chain;
  const { channel } = network.options;
  const { level } = chain.readings;
  // The levels that pass a sensitivity all lean upward, which would pass for correlation.
  const isCensored = typeof detection?.thresholdDbm === "number";
  const isExact = level.sigma < 100 * LEAST_SHARE * chain.model.typical.level;
  if (level.count === 0 || (!channel.correlation && (level.count < MIN_LINKS || isCensored || isExact)))
    return null;
  const positions = positionsOf(network, coordinates);
  const isTrusted = (link: number) => Math.abs(level.residuals[link]) < TRUSTED * level.sigma;
  const parents = parentsOf(positions, level.measured, isTrusted);
  const variance = Number(totalSpreadDb(channel)) ** 2;
  const given =
    channel.correlation && channelCovariance(channel, network.dimensions)(positions, level.measured);
  const shape = given
    ? null
    : likeliestShape(
        positions,
        level.measured,
        parents,
        residuals,
        [...parents.keys()].filter(isTrusted),
        last,
      );
  const covariance = given
    ? (i: number, j: number) => given(i, j) / variance
    : shape && shapeCovariance(positions, level.measured, shape);
  level.whiten(covariance ? whiteningOf(parents, covariance) : independence(level.count));
  return shape;
}

/** Runs the chain, and returns its draws of the positions and the means of all else. */
function run(chain: Chain) {
  const { network, sample, readings } = chain;
  const { onProgress, signal } = network.options;
  const perRound = drawsPerRound(
    network,
    KINDS.reduce((sum, kind) => sum + readings[kind].count, 0),
    chain.detection !== null,
  );
  const [draws, gains, shared]: [Coordinates[], Float64Array[], Float64Array[]] = [[], [], []];
  const outlierCounts = byKind((kind) => new Float64Array(readings[kind].count));
  let shape: LinkShape | null = null;
  const moves = MOVES[chain.detection ? "detection" : "plain"];
  let modes: SlowMode[] = [];
  const total = ROUNDS.tuning + ROUNDS.kept;
  for (const each of Object.values(readings)) each.drawOutliers(chain.random);
  for (let round = 0; round < total; round++) {
    onProgress?.({ stage: "sampling", done: round, total });
    const isTuning = round < ROUNDS.tuning;
    const residuals: Float64Array[] = [];
    for (let draw = 0; draw < perRound; draw++) {
      signal?.throwIfAborted();
      if (draw % 2 === 0) chain.surveyHearing();
      for (let sweep = 0; sweep < moves.sweeps; sweep++) chain.sweep(isTuning);
      if (modes.length > 0)
        chain.stepAlong(
          Array.from({ length: moves.modes }, (_, k) => modes[(draw * moves.modes + k) % modes.length]),
        );
      if (network.size < LARGE || draw % 3 === 0) drawShared(chain);
      draws.push(sample.coordinates.slice());
      if (isTuning && (perRound - draw) % 4 === 1) residuals.push(readings.level.residuals.slice());
      if (isTuning) continue;
      gains.push(sample.gainsDb.slice());
      shared.push(
        Float64Array.of(
          sample.powerDbm,
          sample.slope,
          chain.gainSigmaDb,
          ...KINDS.map((kind) => readings[kind].sigma),
        ),
      );
      for (const kind of KINDS)
        readings[kind].precisions.forEach((precision, i) => precision < 1 && outlierCounts[kind][i]++);
    }
    if (ROUNDS.refits.includes(round)) {
      const mean = meanOf(draws);
      shape = recorrelate(chain, mean, residuals, shape);
      if (round % 2 === 1) modes = new Curvature(chain, mean).modes(Math.min(MODES, network.unknown - 1));
    }
    if (isTuning) draws.length = 0;
  }
  const [powerDbm, slope, gainSigmaDb, ...spreads] = meanOf(shared);
  return {
    draws,
    shape,
    law: { loss: sample.loss, slope, powerDbm },
    gainSigmaDb,
    gainsDb: meanOf(gains),
    sigmas: byKind((kind) => spreads[KINDS.indexOf(kind)]),
    outlying: KINDS.flatMap((kind) =>
      chain.model.measured[kind].filter((_, i) => outlierCounts[kind][i] > draws.length / 2),
    ),
  };
}

const correlatedShare = ({ options: { channel }, levels }: Network, { shape }: ReturnType<typeof run>) =>
  shape?.share ??
  (channel.correlation && levels.length > 0
    ? (Number(channel.sigmaDb) / Number(totalSpreadDb(channel))) ** 2
    : null);

function calibrationOf(network: Network, result: ReturnType<typeof run>): Partial<NetworkCalibration> {
  const { law, shape, sigmas, gainSigmaDb } = result;
  const {
    levels,
    ranges,
    bearings,
    options: { channel },
  } = network;
  const share = correlatedShare(network, result);
  return {
    ...(levels.length > 0 && {
      powerDbm: law.powerDbm,
      exponent: channel.loss ? channel.exponent : law.slope,
      sigmaDb: sigmas.level * Math.sqrt(share ?? 1),
      nuggetDb: share === null ? null : sigmas.level * Math.sqrt(1 - share),
      correlation: shape && { kind: "exponential", decorrelationM: shape.decorrelationM },
      gainSigmaDb,
    }),
    ...(ranges.length > 0 && { rangeSigmaM: sigmas.range }),
    ...(bearings.length > 0 && { bearingSigmaDeg: toDegrees(sigmas.bearing) }),
  };
}

/** The least covariance of each node. It changes the chain's spreads, so the chain must have ended. */
function floorsOf(chain: Chain, coordinates: Coordinates, sigmas: ByKind<number>): Matrix[] {
  const { network, model, readings } = chain;
  const spare = spareOf(network, model);
  const raised = KINDS.filter(
    (kind) =>
      readings[kind].count > 0 &&
      spreadForEllipse(sigmas[kind], model.typical[kind], model.given[kind] !== null, spare) !== null,
  );
  for (const kind of raised) readings[kind].sigma = model.typical[kind];
  const curvature = new Curvature(chain, coordinates);
  return raised.length > 0 ? curvature.marginals() : curvature.inherited();
}

export function posteriorEstimate(network: Network): Estimate {
  const { unknown, options } = network;
  const model = modelOf(network);
  const detection = Detection.of(network, model.isBare);
  const [searching, sampling] = [0, 1].map((k) => randomStreams(options.seed, "network posterior").at(k));
  const start = mostProbable(network, model, detection, searching);
  const chain = new Chain(network, model, detection, start, sampling);
  const result = run(chain);

  const drawsOf = (node: number) => result.draws.map((draw) => positionOf(network, draw, node));
  const centers = Array.from({ length: unknown }, (_, node) => {
    const draws = drawsOf(node);
    const center = centerOf(draws);
    return { ...center, scatter: scatterOf(center.positionM, draws, ROUNDS.kept) };
  });
  const placement = centers.map(({ positionM }) => positionM);
  const measured = weightedTerms(model, result.sigmas);
  const floors = floorsOf(chain, coordinatesOf(network, placement), result.sigmas);
  const widening = 1 + WIDENING[result.shape ? "learned" : "given"] * (correlatedShare(network, result) ?? 0);
  const covariances = centers.map(({ scatter }, node) => scaled(atLeast(scatter, floors[node]), widening));
  const all = [...placement, ...network.anchorsM];
  const vagueM2 =
    traceOf(
      scatterAbout(
        network.anchorsM[0].map((_, k) => sampleMean(all.map((point) => point[k]))),
        all,
      ),
    ) / 2;
  const doubted = new Set(result.outlying.flatMap(({ a, b }) => [a, b]));
  return {
    placement,
    links: model.isBare ? heardLinks(network) : measured,
    bearings: network.bearings,
    fitted: start.state.coordinates,
    covariances,
    conditions: centers.map(({ isAmbiguous, scatter }, node) => ({
      "mirror-ambiguity": isAmbiguous,
      "weak-data":
        (!detection && spareOf(network, model) < 0) ||
        (!isAmbiguous && widening * traceOf(scatter) > vagueM2),
      outliers: doubted.has(node),
    })),
    gainsDb: network.levels.length > 0 ? result.gainsDb : undefined,
    calibration: calibrationOf(network, result),
    outliers: result.outlying.flatMap(({ readings }) => readings).sort((a, b) => a - b),
    warnings: detection?.warnings,
  };
}
