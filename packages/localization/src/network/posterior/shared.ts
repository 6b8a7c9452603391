// The steps of the sampler for what all nodes share: the law, the spreads, the outliers, and the reach of links and of the prior.
import type { Random } from "@shadowfield/core";
import { EXPONENT_PRIOR, exponentEnergy, logNoiseDensity } from "../../noise-prior.js";
import { lengthOf } from "../network.js";
import type { Chain } from "./chain.js";
import type { CodedPair, Detection } from "./detection.js";
import type { Readings } from "./readings.js";

/** The gains' spread over that of the shadowing has a half-Cauchy prior of this scale. */
const GAIN_SHARE = 0.3;
/** The rim of the reach is from this sharp to this soft, in nepers of length. */
const WIDTH = { min: 0.05, max: 1.5 };

/** Metropolis steps of the given sizes along each coordinate in turn. */
function walked(
  energyAt: (point: readonly number[]) => number,
  start: number[],
  steps: number[],
  random: Random,
  turns = 2,
): number[] {
  let [point, energy] = [start, energyAt(start)];
  for (let turn = 0; turn < turns * steps.length; turn++) {
    const k = turn % steps.length;
    if (steps[k] === 0) continue;
    const next = point.with(k, point[k] + 2 * steps[k] * random.normal());
    const nextEnergy = energyAt(next);
    if (nextEnergy - energy < -Math.log(random.uniform())) [point, energy] = [next, nextEnergy];
  }
  return point;
}

const gainShareEnergy = (logShare: number) => Math.log1p(Math.exp(2 * logShare) / GAIN_SHARE ** 2) - logShare;

const spreadEnergy = ({ model }: Chain, { kind, count }: Readings, squares: number, logSigma: number) =>
  count * logSigma +
  squares / (2 * Math.exp(2 * logSigma)) -
  logNoiseDensity(model.beliefs[kind], Math.exp(logSigma));

/** Draws the power, the slope and the spread of the levels together, since missed pairs tie them. */
function drawLaw(chain: Chain, pairs: readonly CodedPair[]): void {
  const { sample, model, detection, random, gainSigmaDb } = chain;
  const { level } = chain.readings;
  const { coordinates, gainsDb } = sample;
  const lossOf = ({ a, b }: { a: number; b: number }) => sample.loss.at(lengthOf(coordinates, a, b));
  const pairLossesDb = pairs.map(lossOf);
  const lossesDb = level.lossesDb();
  const { byPower, innovations } = level;
  const bySlope = level.whitened(lossesDb);
  // The slope turns about the mean loss, where it leaves the power's best value alone.
  const pivotDb = model.freesPower ? -level.product(byPower, bySlope) / level.product(byPower, byPower) : 0;
  for (let i = 0; i < level.count; i++) bySlope[i] += pivotDb * byPower[i];
  const [ee, ep, es] = [innovations, byPower, bySlope].map((column) => level.product(innovations, column));
  const [pp, ps, ss] = [
    level.product(byPower, byPower),
    level.product(byPower, bySlope),
    level.product(bySlope, bySlope),
  ];
  const marginsDb = pairs.map(
    ({ a, b }, k) =>
      sample.powerDbm -
      sample.slope * pairLossesDb[k] +
      gainsDb[a] +
      gainsDb[b] -
      Number(detection?.thresholdDbm),
  );
  function energyAt([rise, turn, logSigma]: readonly number[]): number {
    const squares = ee + rise * (2 * ep + rise * pp + 2 * turn * ps) + turn * (2 * es + turn * ss);
    let energy = spreadEnergy(chain, level, squares, logSigma);
    if (gainSigmaDb > 0) energy += gainShareEnergy(Math.log(gainSigmaDb) - logSigma);
    if (model.freesSlope) energy += exponentEnergy(sample.slope + turn);
    const perDb = Math.exp(-logSigma);
    for (let k = 0; detection && k < pairs.length; k++)
      energy += detection.energyOf(
        pairs[k].code,
        perDb * (marginsDb[k] + rise - turn * (pairLossesDb[k] - pivotDb)),
      );
    return energy;
  }
  const steps = [
    model.freesPower ? level.sigma / Math.sqrt(pp) : 0,
    model.freesSlope ? 1 / Math.sqrt(ss / level.sigma ** 2 + EXPONENT_PRIOR.sd ** -2) : 0,
    1 / Math.sqrt(2 * level.count),
  ];
  const [rise, turn, logSigma] = walked(energyAt, [0, 0, Math.log(level.sigma)], steps, random);
  sample.powerDbm += rise + turn * pivotDb;
  sample.slope += turn;
  level.sigma = Math.exp(logSigma);
  for (let i = 0; i < level.count; i++) {
    level.residuals[i] += turn * (lossesDb[i] - pivotDb) - rise;
    level.innovations[i] += rise * byPower[i] + turn * bySlope[i];
  }
}

function drawReach(
  { sample, network, random }: Chain,
  detection: Detection,
  pairs: readonly CodedPair[],
): void {
  const logs = pairs.map(({ a, b }) => Math.log(lengthOf(sample.coordinates, a, b)));
  const most = logs.reduce((longest, log) => Math.max(longest, log), -Infinity) + 3;
  function energyAt([logReach, logWidth]: readonly number[]): number {
    const width = Math.exp(logWidth);
    if (width < WIDTH.min || width > WIDTH.max || logReach > most) return Infinity;
    return pairs.reduce(
      (sum, { code }, k) => sum + detection.energyOf(code, (logReach - logs[k]) / width),
      0,
    );
  }
  const step = 0.7 / Math.sqrt(network.size);
  const [logReach, logWidth] = walked(
    energyAt,
    [detection.logReach, Math.log(detection.width)],
    [step * detection.width, step],
    random,
  );
  Object.assign(detection, { logReach, width: Math.exp(logWidth) });
}

export function drawShared(chain: Chain): void {
  const { readings, sample, area, random, network, detection } = chain;
  const drawOne = (energyAt: (value: number) => number, start: number, count: number) =>
    walked(([value]) => energyAt(value), [start], [1 / Math.sqrt(2 * count)], random)[0];
  const pairs = detection?.hasMisses ? detection.pairsAt(sample) : [];
  const missed = detection?.thresholdDbm === null ? [] : pairs.filter(({ code }) => code === 1);
  // Five times the spread reaches several times as many pairs as are counted.
  for (const each of Object.values(readings))
    each.drawOutliers(random, each.kind === "level" ? 4 * missed.length : 0);
  if (readings.level.count > 0) drawLaw(chain, missed);
  if (detection?.hasMisses) {
    if (detection.thresholdDbm === null) drawReach(chain, detection, pairs);
    detection.fitLost(sample, readings.level.sigma, pairs);
  }
  for (const each of [readings.range, readings.bearing].filter(({ count }) => count > 0)) {
    const squares = each.product(each.innovations, each.innovations);
    each.sigma = Math.exp(
      drawOne((log) => spreadEnergy(chain, each, squares, log), Math.log(each.sigma), each.count),
    );
  }
  if (chain.gainSigmaDb > 0) {
    const squares = sample.gainsDb.reduce((sum, db) => sum + db * db, 0);
    const energyAt = (log: number) =>
      network.size * log +
      squares / (2 * Math.exp(2 * log)) +
      gainShareEnergy(log - Math.log(readings.level.sigma));
    chain.gainSigmaDb = Math.exp(drawOne(energyAt, Math.log(chain.gainSigmaDb), network.size));
  }
  area.logReach = drawOne(area.energyAt(sample.coordinates), area.logReach, Math.sqrt(network.unknown));
}
