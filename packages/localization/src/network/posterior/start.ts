// The most probable positions, with outliers tamed, from which sampling starts.
import { type Random, toRadians } from "@shadowfield/core";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { dot, groupedBy } from "@shadowfield/numerics/parts";
import { powerLaw, totalSpreadDb } from "../../channel.js";
import {
  EXPONENT_PRIOR,
  LEAST_SHARE,
  type NoiseBelief,
  noiseBeliefs,
  TYPICAL_SIGMA_DB,
} from "../../noise-prior.js";
import type { Problem } from "../descent.js";
import { byNode, heardLinks, lengthOf, type Measured, type Network, otherEnd, pairKey } from "../network.js";
import { improved, minimaOf } from "../search.js";
import { type Kind, KINDS, type Law, residualOf, type State, type Term, termsOf } from "../terms.js";
import type { Detection } from "./detection.js";

/** Residuals count less beyond this many spreads. */
const HUBER_SCALE = 1.5;
const EFFORT = 1;
const MAX_ROUNDS = 20;
const MAX_NODES_WITH_GAINS = 200;

export type ByKind<T> = Record<Kind, T>;
export const byKind = <T>(make: (kind: Kind) => T) =>
  Object.fromEntries(KINDS.map((kind) => [kind, make(kind)])) as ByKind<T>;

/** A network's readings as the default method models them. */
export interface Model {
  /** The levels of a pair are averaged, since they share their shadowing; `readings` are those that went in. */
  readonly measured: ByKind<
    readonly (Omit<Measured, "reading"> & { readonly readings: readonly number[] })[]
  >;
  readonly beliefs: ByKind<readonly NoiseBelief[]>;
  /** The spreads that were given, and the same with usual ones for the rest. */
  readonly given: ByKind<number | null>;
  readonly typical: ByKind<number>;
  readonly law: Law;
  readonly freesPower: boolean;
  readonly freesSlope: boolean;
  /** Nothing is measured but who hears whom. */
  readonly isBare: boolean;
}

export function modelOf(network: Network): Model {
  const { levels, ranges, bearings, options } = network;
  const alone = ({ a, b, value, reading }: Measured) => ({ a, b, value, readings: [reading] });
  const level = [...groupedBy(levels, pairKey).values()].map((same) => ({
    a: same[0].a,
    b: same[0].b,
    value: sampleMean(same.map(({ value }) => value)),
    readings: same.map(({ reading }) => reading),
  }));
  const isBare = levels.length + ranges.length + bearings.length === 0;
  const given = {
    level: totalSpreadDb(options.channel),
    range: options.rangeSigmaM,
    bearing: options.bearingSigmaDeg && toRadians(options.bearingSigmaDeg),
  };
  const typicalRangeM =
    (ranges.length > 0 && sampleMean(ranges.map(({ value }) => Math.abs(value)))) || network.extentM;
  const usual = { level: TYPICAL_SIGMA_DB, range: 0.05 * typicalRangeM, bearing: toRadians(5) };
  const typical = byKind((kind) => given[kind] ?? usual[kind]);
  const loss = level.length > 0 ? options.channel.loss : null;
  const [slope, powerDbm] = [
    loss ? 1 : EXPONENT_PRIOR.mean,
    level.length > 0 ? options.channel.powerDbm : null,
  ];
  const middleDbm =
    level.length > 0
      ? sampleQuantile(
          level.map(({ value }) => value),
          0.5,
        )
      : 0;
  const base = loss ?? powerLaw(1);
  return {
    measured: { level, range: ranges.map(alone), bearing: bearings.map(alone) },
    beliefs: byKind((kind) => noiseBeliefs(typical[kind], given[kind] !== null)),
    given,
    typical,
    law: {
      loss: base,
      slope,
      powerDbm:
        powerDbm ?? middleDbm + slope * base.at(ranges.length > 0 ? typicalRangeM : network.extentM / 3),
    },
    freesPower: level.length > 0 && powerDbm === null,
    freesSlope: level.length > 0 && !loss,
    isBare,
  };
}

export const weightedTerms = ({ measured }: Model, sigmas: ByKind<number>): Term[] =>
  KINDS.flatMap((kind) => termsOf(kind, measured[kind], 1 / sigmas[kind]));

/** The readings left over once everything but the gains is fitted. */
export function spareOf({ size, unknown, dimensions }: Network, model: Model): number {
  const all = KINDS.flatMap((kind) => model.measured[kind]);
  const used = byNode(size, all)
    .slice(0, unknown)
    .reduce((sum, own) => sum + Math.min(dimensions, own.length), 0);
  return all.length - used - Number(model.freesPower) - Number(model.freesSlope);
}

/** Each kind's spread from its residuals, which the fit has shrunk by the share of the readings that it used up. */
function spreadsAt(network: Network, model: Model, state: State): ByKind<number> {
  const spare = spareOf(network, model) - (state.gainsDb?.length ?? 0);
  const share = spare / KINDS.reduce((sum, kind) => sum + model.measured[kind].length, 0);
  return byKind((kind) => {
    const errors = termsOf(kind, model.measured[kind]).map((term) => Math.abs(residualOf(term, state)));
    if (spare < 1 || errors.length === 0) return model.typical[kind];
    // A robust fit passes through as many readings as it has parameters, so the median is that of the others.
    const spread =
      share > 0.5
        ? sampleQuantile(errors, 0.5) / 0.6745 / Math.sqrt(share)
        : sampleQuantile(errors, 1 - share / 2) / 0.6745;
    return Math.max(LEAST_SHARE * model.typical[kind], spread);
  });
}

/** From fitted gains, but never so small that they could not grow. */
export const gainSpreadOf = ({ gainsDb }: State, sigmaDb: number) =>
  Math.max(0.3 * sigmaDb, gainsDb ? Math.sqrt(dot(gainsDb, gainsDb) / gainsDb.length) : 0);

/**
 * A fold of the map brings together nodes that share a neighbour and do not hear each other. Returns the terms that
 * part them, for a spread of the levels.
 */
function unfolding(
  network: Network,
  detection: Detection | null,
  { coordinates }: State,
): (sigmaDb: number) => Term[] {
  if (!detection?.hasMisses) return () => [];
  const links = heardLinks(network);
  const lengthM = sampleQuantile(
    links.map(({ a, b }) => lengthOf(coordinates, a, b)),
    0.5,
  );
  const near = byNode(network.size, links).map((own, node) => own.map((link) => otherEnd(link, node)));
  const pairs = near.flatMap((own, a) =>
    [...new Set(own.flatMap((next) => near[next]))]
      .filter((b) => b > a && detection.isMissed({ a, b }))
      .map((b) => ({ a, b, value: detection.thresholdDbm ?? lengthM })),
  );
  return (sigmaDb) =>
    detection.thresholdDbm === null
      ? termsOf("apart", pairs, 4 / lengthM)
      : termsOf("missed", pairs, 1 / sigmaDb);
}

export function mostProbable(network: Network, model: Model, detection: Detection | null, random: Random) {
  const { freesPower, freesSlope, law, typical } = model;
  if (model.isBare) {
    const terms = termsOf(
      "level",
      heardLinks(network).map(({ a, b }) => ({ a, b, value: 0 })),
      1 / typical.level,
    );
    const [state] = minimaOf(network, { terms, freesPower: true }, law, random, 0);
    return { state, sigmas: typical };
  }
  // Gains need many links to each node, and in a large network they are left to the sampler.
  const freesGains =
    model.measured.level.length > 0 &&
    spareOf(network, model) >= 2 * network.size &&
    network.size <= MAX_NODES_WITH_GAINS;
  // A small network is cheap, and a wrong exponent can make its true minimum the second lowest.
  const first = {
    terms: weightedTerms(model, typical),
    huberScale: HUBER_SCALE,
    freesPower,
    freesSlope: freesSlope && network.unknown < 10,
    gainSigmaDb: freesGains ? typical.level / 2 : undefined,
  };
  let [state, sigmas]: [State, ByKind<number>] = [minimaOf(network, first, law, random, EFFORT)[0], typical];
  const partingAt = unfolding(network, detection, state);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const problem: Problem = {
      terms: [...weightedTerms(model, sigmas), ...partingAt(sigmas.level)],
      huberScale: HUBER_SCALE,
      freesPower,
      freesSlope,
      gainSigmaDb: freesGains ? gainSpreadOf(state, sigmas.level) : undefined,
    };
    state = improved(network, problem, state, random, 2);
    const [before, after] = [sigmas, (sigmas = spreadsAt(network, model, state))];
    if (KINDS.every((kind) => after[kind] > 0.7 * before[kind])) break;
  }
  return { state, sigmas };
}
