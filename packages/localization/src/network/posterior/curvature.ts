// The posterior linearised about some positions. A chain that moves one node at a time is slow to deform a whole
// network, above all when correlated shadowing mimics such a change. This finds those slow modes, and how far they go.
import { dot } from "@shadowfield/numerics/parts";
import { Envelope, neighboursAmong } from "../../algebra/envelope.js";
import { marginalCovariances } from "../../algebra/marginals.js";
import { inverseOf, leadingBlock, type Matrix, squareOf } from "../../algebra/small.js";
import { EXPONENT_PRIOR } from "../../noise-prior.js";
import { type Coordinates, lengthOf } from "../network.js";
import { KINDS, residualOf, type Term, termsOf } from "../terms.js";
import type { Chain } from "./chain.js";
import type { SlowMode } from "./slow-mode.js";

/** A weighted sum of terms: one row of the linearised problem. */
type Blend = readonly (readonly [Term, number])[];

const INVERSE_ITERATIONS = 3;

function blendsOf({ readings, detection, sample }: Chain, coordinates: Coordinates): Blend[] {
  const blends: Blend[] = [];
  for (const kind of KINDS) {
    const { measured, sigma, whitening, precisions } = readings[kind];
    const terms = termsOf(kind, measured, 1 / sigma);
    whitening.forEach(({ links, weights }, i) =>
      blends.push(links.map((link, k) => [terms[link], weights[k] * Math.sqrt(precisions[i])])),
    );
    // A link also holds its ends within its own length across it, which its gradient does not show.
    for (const { a, b } of measured)
      for (const value of [0, Math.PI / 2])
        blends.push([[{ kind: "sight", a, b, value, weight: 1 / lengthOf(coordinates, a, b) }, 0.5]]);
  }
  const here = { ...sample, coordinates };
  for (const { a, b, code } of detection?.pairsAt(here) ?? []) {
    if (!detection || (detection.thresholdDbm !== null && code > 1)) continue;
    // Near enough the information of Gaussian noise seen through a threshold, which is at most 2/π.
    const share = (2 / Math.PI) * Math.exp(-0.38 * detection.marginOf(here, readings.level.sigma, a, b) ** 2);
    const term: Term =
      detection.thresholdDbm === null
        ? { kind: "range", a, b, value: 0, weight: 1 / (detection.width * lengthOf(coordinates, a, b)) }
        : { kind: "level", a, b, value: 0, weight: 1 / readings.level.sigma };
    if (share > 0.05) blends.push([[term, Math.sqrt(share)]]);
  }
  return blends;
}

export class Curvature {
  private readonly information: Envelope;

  constructor(
    private readonly chain: Chain,
    coordinates: Coordinates,
  ) {
    const { network, model, sample, gainSigmaDb } = chain;
    const { size, unknown, dimensions } = network;
    const blends = blendsOf(chain, coordinates);
    const meetings = function* () {
      for (const blend of blends) {
        const nodes = [...new Set(blend.flatMap(([{ a, b }]) => [a, b]))];
        for (const [i, a] of nodes.entries()) for (let j = 0; j < i; j++) yield { a, b: nodes[j] };
      }
    };
    // Anchors have a place too, for their gains. What cannot move gets a 1 on the diagonal and nothing else.
    const information = (this.information = new Envelope({
      nodes: size,
      width: dimensions + 1,
      shared: 2,
      neighbours: neighboursAmong(size, meetings()),
    }));
    const [state, slopes, row] = [
      { ...sample, coordinates },
      new Float64Array(5),
      new Float64Array(information.size),
    ];
    const indices = new Set<number>();
    const add = (index: number, value: number) => {
      indices.add(index);
      row[index] += value;
    };
    for (const blend of blends) {
      for (const [term, weight] of blend) {
        residualOf(term, state, slopes);
        for (const [node, sign] of [
          [term.a, weight],
          [term.b, -weight],
        ]) {
          for (let k = 0; node < unknown && k < dimensions; k++)
            add(information.indexOf(node, k), sign * slopes[k]);
          if (gainSigmaDb > 0) add(information.indexOf(node, dimensions), weight * slopes[3]);
        }
        if (model.freesPower) add(information.sharedIndex(0), weight * slopes[3]);
        if (model.freesSlope) add(information.sharedIndex(1), weight * slopes[4]);
      }
      const used = [...indices];
      information.addRow(
        used,
        used.map((index) => row[index]),
      );
      for (const index of used) row[index] = 0;
      indices.clear();
    }
    const hold = (index: number, precision: number) => information.add(index, index, precision);
    const reachM = network.extentM + Math.exp(chain.area.logReach);
    for (let node = 0; node < size; node++) {
      for (let k = 0; k < dimensions; k++)
        hold(information.indexOf(node, k), node < unknown ? 1 / (unknown * reachM ** 2) : 1);
      hold(information.indexOf(node, dimensions), gainSigmaDb > 0 ? gainSigmaDb ** -2 : 1);
    }
    hold(information.sharedIndex(0), model.freesPower ? 1e-6 : 1);
    hold(information.sharedIndex(1), EXPONENT_PRIOR.sd ** -2);
  }

  /** The modes that are widest beside what single steps reach, by inverse iteration from random ones. */
  modes(count: number): SlowMode[] {
    const { information, chain } = this;
    const { size, unknown, dimensions } = chain.network;
    const diagonal = new Float64Array(information.size).map((_, i) => information.at(i, i));
    const lower = information.factor((i) => 1e-10 * diagonal[i]);
    if (!lower) return [];
    const pulls: Float64Array[] = [];
    const found: Float64Array[] = [];
    while (found.length < count) {
      let mode: Float64Array = diagonal.map((value) => chain.random.normal() / Math.sqrt(value));
      let pull = mode;
      for (let turn = 0; turn < INVERSE_ITERATIONS; turn++) {
        pull = mode.map((value, i) => value * diagonal[i]);
        mode = information.solve(lower, pull);
        // Conjugate to those before, so that each is a new one.
        for (const [k, earlier] of found.entries()) {
          const overlap = dot(pulls[k], mode);
          for (let i = 0; i < mode.length; i++) {
            mode[i] -= overlap * earlier[i];
            pull[i] -= overlap * pulls[k][i];
          }
        }
      }
      const scale = 1 / Math.sqrt(dot(mode, pull));
      if (!Number.isFinite(scale)) break;
      found.push(mode.map((value) => value * scale));
      pulls.push(pull.map((value) => value * scale));
    }
    return found.map((mode) => ({
      coordinates: new Float64Array(3 * size).map((_, i) =>
        i < 3 * unknown && i % 3 < dimensions ? mode[information.indexOf(Math.floor(i / 3), i % 3)] : 0,
      ),
      gainsDb: new Float64Array(size).map((_, node) =>
        chain.gainSigmaDb > 0 ? mode[information.indexOf(node, dimensions)] : 0,
      ),
      powerDbm: chain.model.freesPower ? mode[information.sharedIndex(0)] : 0,
      slope: chain.model.freesSlope ? mode[information.sharedIndex(1)] : 0,
    }));
  }

  /** Each node's covariance. */
  marginals(): Matrix[] {
    return marginalCovariances(this.information, this.chain.network.dimensions).covariances;
  }

  /** The covariance that each node inherits from the errors of all else. */
  inherited(): Matrix[] {
    const { unknown, dimensions } = this.chain.network;
    const { covariances, looseNodes } = marginalCovariances(this.information, dimensions);
    const loose = new Set(looseNodes);
    return covariances.slice(0, unknown).map((marginal, node) => {
      const inverse = loose.has(node) ? null : inverseOf(this.information.blockOf(node, dimensions + 1));
      const own = inverse ? leadingBlock(inverse, dimensions) : marginal;
      return squareOf(dimensions, (i, j) => marginal[i][j] - own[i][j]);
    });
  }
}
