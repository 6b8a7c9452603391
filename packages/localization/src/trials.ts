// Monte Carlo trials of an estimator against its bound.
import {
  childSeed,
  InputError,
  type Point,
  type Random,
  randomStreams,
  type Seed,
  toDegrees,
} from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { correlate, semidefiniteCholesky } from "@shadowfield/linalg";
import { positionErrors } from "./accuracy.js";
import type { Fix, Region } from "./api.js";
import { emitterBound } from "./bounds/emitter.js";
import { networkBound } from "./bounds/network.js";
import { type Channel, channelField, needed, type RssChannel, totalSpreadDb } from "./channel.js";
import { locateEmitter } from "./emitter/locate.js";
import { sensorCovariance, Sensors } from "./emitter/sensors.js";
import { distanceBetween } from "./geometry.js";
import { channelCovariance, factorLinks } from "./link-covariance.js";
import type { NetworkReading } from "./network/api.js";
import { locateNetwork } from "./network/locate.js";
import {
  type EmitterScenario,
  type LocalizationScenario,
  localizationScenarioField,
  type NetworkScenario,
  type Scatter,
} from "./scenario.js";

/** The outcome of one trial. */
export interface LocalizationTrial {
  /** The error of each position that was estimated. */
  readonly errorsM: readonly number[];
  /** How many 95 % ellipses held the truth. */
  readonly covered: number;
  /** How many estimates had an ellipse. */
  readonly withEllipse: number;
  /** How many nodes got no position. */
  readonly failed: number;
  /** The Cramér-Rao bound of each position; empty if it is singular. */
  readonly boundsM: readonly number[];
}

function placed(what: Scatter, { minXM, maxXM, minYM, maxYM }: Region, random: Random): readonly Point[] {
  if (typeof what !== "number") return what;
  return Array.from({ length: what }, () => [
    minXM + (maxXM - minXM) * random.uniform(),
    minYM + (maxYM - minYM) * random.uniform(),
  ]);
}

function outcomeOf(
  fixes: readonly Fix[],
  truthsM: readonly Point[],
  total: number,
  boundsM: number[],
): LocalizationTrial {
  const { errorsM, held } = positionErrors(fixes, truthsM);
  const known = errorsM.filter((errorM) => errorM !== null);
  const tried = held.filter((holds) => holds !== null);
  return {
    errorsM: known,
    covered: tried.filter(Boolean).length,
    withEllipse: tried.length,
    failed: total - known.length,
    boundsM,
  };
}

function simulated(given: RssChannel) {
  const truth: Channel = channelField.read(given, "channel");
  const [loss, spreadDb] = [
    needed(truth.loss, "exponent", "a simulation"),
    needed(totalSpreadDb(truth), "sigmaDb", "a simulation"),
  ];
  return { truth, spreadDb, levelAt: (distanceM: number) => (truth.powerDbm ?? 0) - loss.at(distanceM) };
}

function emitterTrials({
  region,
  sensors,
  emitterM,
  channel,
  method,
  calibrated,
}: Required<EmitterScenario>) {
  const { truth, levelAt } = simulated(channel);
  return (random: Random): LocalizationTrial => {
    const sensorsM = placed(sensors, region, random);
    const [truthM] = placed(emitterM ? [emitterM] : 1, region, random);
    const array = new Sensors(sensorsM, null);
    const factor = semidefiniteCholesky(sensorCovariance(array, truth, null));
    const shadowingDb = correlate(
      factor,
      Array.from({ length: factor.rank }, () => random.normal()),
    );
    const rssDbm = sensorsM.map((_, i) => levelAt(array.distanceM(i, truthM[0], truthM[1])) + shadowingDb[i]);
    const fix = locateEmitter({ sensorsM, rssDbm, region, method, channel: calibrated ? channel : {} });
    const { rmsM } = emitterBound({
      sensorsM,
      channel,
      powerKnown: calibrated && truth.powerDbm !== null,
    }).at(truthM);
    return outcomeOf([fix], [truthM], 1, rmsM === null ? [] : [rmsM]);
  };
}

function networkTrials({
  region,
  nodes,
  anchors,
  maxLengthM,
  method,
  calibrated,
  ...measured
}: Required<NetworkScenario>) {
  const { channel, rangeSigmaM, bearingSigmaDeg } = measured;
  if (!channel && !rangeSigmaM && !bearingSigmaDeg)
    throw new InputError("Nothing is measured. Give a channel, rangeSigmaM or bearingSigmaDeg.");
  const levels = channel && simulated(channel);
  const covarianceAt = levels?.truth.correlation && channelCovariance(levels.truth, 2);
  const corners = [region.minYM, region.maxYM].flatMap((yM) =>
    [region.minXM, region.maxXM].map((xM) => [xM, yM]),
  );
  const told = calibrated
    ? {
        rangeSigmaM,
        bearingSigmaDeg,
        channel: channel ? { ...channel, powerDbm: channel.powerDbm ?? 0 } : {},
      }
    : {};
  return (random: Random, seed: Seed): LocalizationTrial => {
    const [nodesM, anchorsM] = [nodes, anchors ?? corners].map((what) => placed(what, region, random));
    const all = [...nodesM, ...anchorsM];
    const pairs = all
      .flatMap((from, a) =>
        all.slice(a + 1).map((to, k) => ({ a, b: a + 1 + k, lengthM: distanceBetween(from, to) })),
      )
      .filter(({ lengthM }) => lengthM <= (maxLengthM ?? Infinity) + 1e-9);
    const hasEnd = (isEnd: (node: number) => boolean) => pairs.some(({ a, b }) => isEnd(a) || isEnd(b));
    if (!hasEnd((node) => node < nodesM.length) || !hasEnd((node) => node >= nodesM.length))
      return outcomeOf([], [], nodesM.length, []);
    const normals = pairs.map(() => random.normal());
    const shadowingDb = covarianceAt
      ? correlate(factorLinks(covarianceAt(all, pairs), pairs.length), normals)
      : normals.map((z) => z * (levels?.spreadDb ?? 0));
    const readings = pairs.map(({ a, b, lengthM }, k): NetworkReading => ({
      a,
      b,
      ...(levels && { rssDbm: levels.levelAt(lengthM) + shadowingDb[k] }),
      ...(rangeSigmaM && { rangeM: lengthM + rangeSigmaM * random.normal() }),
      ...(bearingSigmaDeg && {
        bearingDeg:
          toDegrees(Math.atan2(all[a][1] - all[b][1], all[a][0] - all[b][0])) +
          bearingSigmaDeg * random.normal(),
      }),
    }));
    const fixes = locateNetwork({
      readings,
      anchors: anchorsM.map((positionM, k) => ({ id: nodesM.length + k, positionM })),
      method,
      seed,
      ...told,
    }).nodes;
    const bound = networkBound({
      nodesM,
      anchorsM,
      links: pairs.map(({ a, b }) => [a, b]),
      channel,
      rangeSigmaM,
      bearingSigmaDeg,
    });
    return outcomeOf(
      fixes,
      fixes.map(({ id }) => nodesM[Number(id)]),
      nodesM.length,
      bound.nodes?.map(({ rmsM }) => rmsM) ?? [],
    );
  };
}

/**
 * Simulates a scenario, locates it and compares the errors with the bound, as in Taylor (2013), chapter 4, and Patwari
 * et al. (2001), section 5. A trial depends on the seed and its index alone.
 * @example
 * const region = { minXM: 0, maxXM: 1000, minYM: 0, maxYM: 1000 };
 * const trials = localizationTrials({ kind: "emitter", region, sensors: 10, channel: { exponent: 4, sigmaDb: 8 } });
 * trials.run(1, 0).errorsM.length; // 1
 */
export function localizationTrials(scenario: LocalizationScenario): {
  /** The trial of that index. */
  run(seed: Seed, trialIndex: number): LocalizationTrial;
} {
  const checked = localizationScenarioField.read(scenario, "");
  const trial = checked.kind === "emitter" ? emitterTrials(checked) : networkTrials(checked);
  return {
    run: (seed, trialIndex) =>
      trial(
        randomStreams(seed, "localization").at(
          requireNumber("trialIndex", trialIndex, { integer: true, min: 0 }),
        ),
        childSeed(seed, `trial ${trialIndex}`),
      ),
  };
}
