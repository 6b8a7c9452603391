// Szyszkowicz (2007), chapter 4.
import { booleanField, InputError, linearToDb, NEPERS_PER_DB, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { fentonWilkinson, outageProbability, type SumDistribution } from "@shadowfield/lognormal-sum";
import { powerLognormalWith } from "@shadowfield/lognormal-sum/parts";
import { gainMoment, logGainMoments } from "../scenario/random-gain.js";
import type {
  BernoulliFit,
  CellularAnalysis,
  CellularAnalysisOptions,
  CellularScenario,
  ModelCellularScenario,
} from "./api.js";
import { cellRule, siteOf, squareBetween } from "./hexagons.js";
import { type Network, readNetwork } from "./network.js";

/** The disc that stands in for a cell in the moments of a controlled power (equation 4.5). */
const DISC_RADIUS = 0.915;

/** Means over the user's place: κ(β) and κ(2β) for each cell, and E[(Σ r^−β)²]. `overOwn` gives κ̃, with the own path loss made up. */
export function pathMoments(
  { cells, exponent, link, user }: Pick<Network, "cells" | "exponent" | "link" | "user">,
  isTurned: boolean,
  overOwn: boolean,
) {
  const sites = cells.map(siteOf);
  const [first, second] = [sites.map(() => 0), sites.map(() => 0)];
  let ofSum = 0;
  for (const { place, weight } of user && link === "downlink"
    ? [{ place: user, weight: 1 }]
    : cellRule(isTurned)) {
    const gains = sites.map(
      (site) => ((overOwn ? squareBetween(place, [0, 0]) : 1) / squareBetween(place, site)) ** (exponent / 2),
    );
    gains.forEach((gain, k) => {
      first[k] += weight * gain;
      second[k] += weight * gain * gain;
    });
    ofSum += weight * total(gains) ** 2;
  }
  return { first, second, ofSum };
}

const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value);

/** The lognormal with the mean and variance of the wanted signal's level. */
function signalOf({ powerControl, controlErrorDb, sigmaDb, exponent, fading, user }: Network) {
  const { mean, variance } = logGainMoments({
    spreadDb: powerControl ? controlErrorDb : sigmaDb,
    gains: fading ? [fading] : [],
  });
  const places = powerControl ? [] : user ? [{ place: user, weight: 1 }] : cellRule(false);
  const [gain, square] = [1, 2].map((order) =>
    places.reduce(
      (sum, { place, weight }) =>
        sum + weight * ((-exponent / 2) * Math.log(squareBetween(place, [0, 0]))) ** order,
      0,
    ),
  );
  return {
    signalMeanDb: (mean + gain) / NEPERS_PER_DB,
    signalSigmaDb: Math.sqrt(Math.max(0, variance + square - gain ** 2)) / NEPERS_PER_DB,
  };
}

/**
 * The moments of cellular interference, and the two fits of the thesis.
 * @example
 * analyzeCellular({ exponent: 4, sigmaDb: 12, fading: { kind: "rayleigh" } }).bernoulliPowerLognormal?.active.quantile(0.99);
 */
export function analyzeCellular(
  scenario: CellularScenario | ModelCellularScenario,
  options: CellularAnalysisOptions = {},
): CellularAnalysis {
  const network = readNetwork(scenario);
  const { cells, link, exponent, sigmaDb, activity, fading, powerControl, controlErrorDb, anyActive } =
    network;
  const { shortForm, turned } = objectField({
    shortForm: withDefault(booleanField(), false),
    turned: withDefault(booleanField(), false),
  }).read(options, "");
  if (network.correlation || network.association === "best")
    throw new InputError(
      "The analysis assumes independent shadowing and the nearest site. Leave out correlation and association, or simulate.",
    );
  const spreadDb = powerControl ? Math.hypot(sigmaDb, sigmaDb, controlErrorDb) : sigmaDb;

  /** With `overOwn`, a controlled power's own path loss is in the geometry, as the uplink needs; otherwise it is a factor. */
  function termsOf(overOwn: boolean) {
    const paths = pathMoments(network, turned, overOwn);
    // Equations 4.7 and 4.14.
    const [b1, b2] = [1, 2].map(
      (n) =>
        gainMoment({ activity, spreadDb, gains: fading ? [fading] : [] }, n) *
        (powerControl && !overOwn ? (2 / (2 + n * exponent)) * DISC_RADIUS ** (n * exponent) : 1),
    );
    const cross =
      link === "downlink"
        ? paths.ofSum - total(paths.second)
        : total(paths.first) ** 2 - total(paths.first.map((kappa) => kappa ** 2));
    const variances = paths.first.map((kappa, k) =>
      Math.max(0, Math.log((activity * paths.second[k] * b2) / (kappa * b1) ** 2)),
    );
    return {
      mean: total(paths.first) * b1,
      own: total(paths.second) * b2,
      cross: cross * b1 ** 2,
      variances,
    };
  }
  const exact = termsOf(powerControl && link === "uplink");
  const moments = [exact.mean, exact.own + exact.cross] as const;
  const signal = signalOf(network);
  const fitOf = (active: SumDistribution): BernoulliFit => ({
    active,
    outage: (thresholdDb) => anyActive * outageProbability(active, { ...signal, thresholdDb }),
  });

  const matched = shortForm ? { ...termsOf(false), cross: 0 } : exact;
  const variance = Math.max(0, Math.log((anyActive * (matched.own + matched.cross)) / matched.mean ** 2));
  const lognormal = fentonWilkinson({
    meanDb: linearToDb(matched.mean / anyActive) - variance / 2 / NEPERS_PER_DB,
    sigmaDb: Math.sqrt(variance) / NEPERS_PER_DB,
  });
  const widest = Math.max(...exact.variances);
  const power = activity * (shortForm ? cells.length : total(exact.variances.map((own) => widest / own)));
  const shape = {
    meanPowerDb: linearToDb(exact.mean / anyActive),
    scaleDb: Math.sqrt(widest) / NEPERS_PER_DB,
    power,
  };
  return Object.freeze({
    interferers: cells.length,
    anyActive,
    moments,
    bernoulliLognormal: fitOf(lognormal),
    bernoulliPowerLognormal:
      power >= 1 && Math.min(...exact.variances) > 1e-9 ? fitOf(powerLognormalWith(shape)) : null,
  });
}
