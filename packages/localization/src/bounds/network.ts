// Patwari et al. (2003), equations 9 to 12, and (2005), equations 7 to 10. Each reading adds g gᵀ, with g the
// gradient of its mean over its spread.
import {
  booleanField,
  choiceField,
  InputError,
  listField,
  numberField,
  orNone,
  type Point,
  toRadians,
  withDefault,
} from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import { logNormalCdf, normalCdf, normalDensity } from "@shadowfield/numerics";
import { Envelope, neighboursAmong } from "../algebra/envelope.js";
import { marginalCovariances } from "../algebra/marginals.js";
import { squareOf, traceOf } from "../algebra/small.js";
import { channelField, type Loss, needed, totalSpreadDb } from "../channel.js";
import { errorEllipse } from "../ellipse.js";
import { dimensionsOf, distanceBetween, positionField } from "../geometry.js";
import { channelCovariance, factorLinks, matrixField, type Pair } from "../link-covariance.js";
import type { NetworkBound, NetworkBoundOptions, Nuisance } from "./api.js";
import { addCorrelatedRows, addCovarianceTerm, type Row } from "./correlated.js";

const MAX_LINKS = 5e6;
const positive = orNone(numberField({ above: 0 }));

const optionsField = objectField({
  nodesM: listField(positionField, { min: 1, max: 20_000 }),
  anchorsM: listField(positionField),
  links: orNone(listField(listField(numberField({ integer: true, min: 0 }), { min: 2, max: 2 }))),
  maxLengthM: positive,
  channel: orNone(channelField),
  rangeSigmaM: positive,
  bearingSigmaDeg: positive,
  unknown: withDefault(listField(choiceField<Nuisance>(["power", "exponent", "clock", "orientation"])), []),
  reachM: positive,
  connectivityOnly: withDefault(booleanField(), false),
  linkCovariance: orNone(matrixField),
  covarianceInforms: withDefault(booleanField(), false),
});

type Options = ReturnType<typeof optionsField.read>;

function requireSense(options: Options): void {
  const { channel, rangeSigmaM, bearingSigmaDeg, unknown, reachM, linkCovariance } = options;
  if (!channel && !rangeSigmaM && !bearingSigmaDeg)
    throw new InputError("Nothing is measured. Give a channel, a spread of ranges or a spread of bearings.");
  const measured = { power: channel, exponent: channel, clock: rangeSigmaM, orientation: bearingSigmaDeg };
  const idle = unknown.find((name) => !measured[name]);
  if (idle) throw fieldError("unknown", `holds "${idle}", but no measurement depends on that. Leave it out.`);
  if (!channel && (reachM || linkCovariance))
    throw fieldError(reachM ? "reachM" : "linkCovariance", `is for signal strength, so it needs a channel.`);
  if (options.connectivityOnly && !reachM) throw fieldError("connectivityOnly", "needs the reach of a link.");
  if (reachM && (linkCovariance || channel?.correlation))
    throw fieldError("reachM", "has a bound only for independent links. Leave it out, or the correlation.");
  if (options.covarianceInforms && (linkCovariance || !channel?.correlation))
    throw fieldError("covarianceInforms", "needs a channel with a correlation, and no fixed covariance.");
}

function pairsOf({ nodesM, links, maxLengthM }: Options, positionsM: readonly Point[]): Pair[] {
  const pairs: Pair[] = [];
  function consider(a: number, b: number): void {
    const lengthM = distanceBetween(positionsM[a], positionsM[b]);
    if (lengthM === 0)
      throw new InputError(`The link from ${a} to ${b} has no length, where no bound exists. Move one end.`);
    // Ties are kept, since a grid has many.
    if (lengthM <= (maxLengthM ?? Infinity) + 1e-9) pairs.push({ a, b });
    if (pairs.length > MAX_LINKS) throw new InputError(`There are over ${MAX_LINKS} links. Give a radius.`);
  }
  if (!links)
    for (let a = 0; a < nodesM.length; a++) for (let b = a + 1; b < positionsM.length; b++) consider(a, b);
  links?.forEach(([a, b], k) => {
    if (Math.max(a, b) >= positionsM.length)
      throw fieldError(
        `links[${k}]`,
        `names ${Math.max(a, b)}, but the last index is ${positionsM.length - 1}.`,
      );
    consider(a, b);
  });
  return pairs;
}

/** The share of a reading's information that is left when its mean lies `t` spreads above the sensitivity. */
function shareLeft(t: number, connectivityOnly: boolean): number {
  const overTails = (logTails: number) => Math.exp(-t * t - logTails) / (2 * Math.PI);
  if (connectivityOnly) return overTails(logNormalCdf(t) + logNormalCdf(-t));
  return normalCdf(t) - t * normalDensity(t) + overTails(logNormalCdf(-t));
}

/**
 * The Cramér-Rao bound on the positions of a network's nodes, from signal strength, times of arrival, bearings or any
 * mix of them. Sources: Patwari et al. (2003), section III, and (2005), section III.
 * @example
 * const anchorsM = [[0, 0], [1, 0], [1, 1], [0, 1]];
 * networkBound({ nodesM: [[0.5, 0.5]], anchorsM, channel: { exponent: 1, sigmaDb: 1.7 } }).rmsM; // 0.2768
 */
export function networkBound(given: NetworkBoundOptions): NetworkBound {
  const options = optionsField.read(given, "");
  requireSense(options);
  const { nodesM, channel, rangeSigmaM, bearingSigmaDeg, unknown, reachM, linkCovariance } = options;
  const positionsM = [...nodesM, ...options.anchorsM];
  const [nodes, dimensions] = [nodesM.length, dimensionsOf(positionsM, "the nodes and anchors")];
  const pairs = pairsOf(options, positionsM);
  const own: Nuisance[] = [...new Set(unknown)].filter((name) => name !== "exponent");
  const isCorrelated = Boolean(linkCovariance ?? channel?.correlation);
  const information = new Envelope({
    nodes,
    width: dimensions + own.length,
    shared: unknown.includes("exponent") ? 1 : 0,
    neighbours: isCorrelated ? null : neighboursAmong(nodes, pairs),
  });

  /** `gradient` is by the transmitter's position. `atEnds` are the derivatives by its nuisance and by the receiver's. */
  function rowOf({ a, b }: Pair, gradient: number[], nuisance: Nuisance, atEnds: number[]): Row {
    const row: Row = { indices: [], entries: [] };
    [a, b].forEach((node, end) => {
      if (node >= nodes) return;
      row.indices.push(...gradient.map((_, k) => information.indexOf(node, k)));
      row.entries.push(...gradient.map((value) => (end === 0 ? value : -value)));
      if (!own.includes(nuisance)) return;
      row.indices.push(information.indexOf(node, dimensions + own.indexOf(nuisance)));
      row.entries.push(atEnds[end]);
    });
    return row;
  }
  const offsetOf = ({ a, b }: Pair) => positionsM[a].map((value, k) => value - positionsM[b][k]);
  const add = ({ indices, entries }: Row, sigma: number) =>
    information.addRow(
      indices,
      entries.map((entry) => entry / sigma),
    );
  function levelRow(pair: Pair, loss: Loss): Row {
    const offset = offsetOf(pair);
    const lengthM = Math.hypot(...offset);
    const row = rowOf(
      pair,
      offset.map((v) => (-loss.slopeAt(lengthM) * v) / lengthM ** 2),
      "power",
      [1, 0],
    );
    if (unknown.includes("exponent")) {
      row.indices.push(information.sharedIndex(0));
      row.entries.push(-10 * Math.log10(lengthM));
    }
    return row;
  }

  for (const pair of pairs) {
    const offset = offsetOf(pair);
    const [lengthM, flatSquare] = [Math.hypot(...offset), offset[0] ** 2 + offset[1] ** 2];
    if (rangeSigmaM)
      add(
        rowOf(
          pair,
          offset.map((v) => v / lengthM),
          "clock",
          [-1, 1],
        ),
        rangeSigmaM,
      );
    if (bearingSigmaDeg && flatSquare > 0) {
      const turn = [-offset[1] / flatSquare, offset[0] / flatSquare, 0].slice(0, dimensions);
      add(rowOf(pair, turn, "orientation", [0, -1]), toRadians(bearingSigmaDeg));
    }
  }
  if (channel) {
    const loss = needed(channel.loss, "exponent", "the bound");
    if (isCorrelated) {
      const covarianceAt = linkCovariance ? null : channelCovariance(channel, dimensions);
      const factor = factorLinks(covarianceAt?.(positionsM, pairs) ?? linkCovariance ?? [], pairs.length);
      addCorrelatedRows(
        information,
        pairs.map((pair) => levelRow(pair, loss)),
        factor,
      );
      if (covarianceAt && options.covarianceInforms)
        addCovarianceTerm(information, factor, positionsM, pairs, (moved) => covarianceAt(moved, pairs));
    } else {
      const sigmaDb = needed(totalSpreadDb(channel), "sigmaDb", "the bound");
      for (const pair of pairs) {
        const marginDb = reachM && loss.at(reachM) - loss.at(Math.hypot(...offsetOf(pair)));
        const share = marginDb === null ? 1 : shareLeft(marginDb / sigmaDb, options.connectivityOnly);
        if (share > 0) add(levelRow(pair, loss), sigmaDb / Math.sqrt(share));
      }
    }
  }

  const { covariances, looseNodes } = marginalCovariances(information, dimensions);
  const bounds =
    looseNodes.length > 0
      ? null
      : covariances.map((covarianceM2) => ({
          rmsM: Math.sqrt(traceOf(covarianceM2)),
          covarianceM2,
          ellipse: errorEllipse(covarianceM2),
        }));
  const indexAt = (i: number) => information.indexOf(i % nodes, Math.floor(i / nodes));
  return {
    singular: bounds === null,
    rmsM: bounds && Math.sqrt(bounds.reduce((sum, { rmsM }) => sum + rmsM ** 2, 0) / nodes),
    nodes: bounds,
    looseNodes,
    links: pairs.length,
    fisher: () => squareOf(nodes * dimensions, (i, j) => information.at(indexAt(i), indexAt(j))),
  };
}
