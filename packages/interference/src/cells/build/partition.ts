import { lastAtMost } from "@shadowfield/numerics/parts";
import { runningTotals } from "../model.js";
import { AXES, type Box, boxOf, coherentStep, type Correlate, pathAt, pathFrom } from "./boxes.js";
import type { ClusterMoments } from "./cluster-moments.js";
import type { Nodes } from "./nodes.js";

/** A box, with the error that it causes and the axis along which a cut helps most. */
interface Cell {
  readonly box: Box;
  readonly error: number;
  readonly axis: number;
  cut?: { readonly number: number; readonly halves: readonly Cell[] };
}

const LANDMARKS = 48;
/** A box stands poorly for a few listed devices, which puts an error in the second moment too. This is its weight. */
const FEW_DEVICES_WEIGHT = 3;
/** A cluster's own normal makes up for most of what its cells miss. This is the share of their error that is left. */
const CLUSTER_WEIGHT = 0.05;

/**
 * Cuts the nodes into cells, always the one that causes the greatest error. The cells' covariance keeps the second
 * moment of the sum, so the error is in the third: it is the variance, over the places in a cell, of their covariance
 * with the other interferers, weighted by the shares of both. That holds for any model, and finds the axes that it
 * depends on.
 */
export class Partition {
  private readonly root: Cell;
  private readonly leaves: Cell[];
  /** The total error after each cut so far, the first before any. */
  private readonly errors: number[];
  private readonly landmarks;

  constructor(
    private readonly nodes: Nodes,
    private readonly shares: Float64Array,
    private readonly correlate: Correlate,
    private readonly cluster?: ClusterMoments,
  ) {
    const cumulative = runningTotals(shares);
    this.landmarks = Array.from({ length: LANDMARKS }, (_, k) => {
      const i = Math.min(nodes.length - 1, lastAtMost(cumulative, (k + 0.5) / LANDMARKS) + 1);
      return { path: pathAt(nodes.logRadii[i], nodes.bearingsDeg[i]), sd: nodes.sds[i] };
    });
    this.root = this.cellOf(new Int32Array(nodes.length).map((_, i) => i));
    this.leaves = [this.root];
    this.errors = [this.root.error];
  }

  /** The fewest cuts that leave an error of at most `goal`, or else `most`. */
  cutsFor(goal: number, most: number): number {
    let cuts = 0;
    while (cuts < most && this.errorAfter(cuts) > goal) cuts++;
    return cuts;
  }

  errorAfter(cuts: number): number {
    const { leaves, errors } = this;
    while (errors.length <= cuts && errors[errors.length - 1] > 0) {
      let worst = 0;
      for (let k = 1; k < leaves.length; k++) if (leaves[k].error > leaves[worst].error) worst = k;
      const halves = this.halvesOf(leaves[worst]);
      leaves[worst].cut = { number: errors.length, halves };
      leaves.splice(worst, 1, ...halves);
      errors.push(leaves.reduce((sum, { error }) => sum + error, 0));
    }
    return errors[Math.min(cuts, errors.length - 1)];
  }

  /** How many cells that many cuts give, at most. Cutting ends when no error is left. */
  cellsAfter(cuts: number): number {
    this.errorAfter(cuts);
    return Math.min(cuts + 1, this.errors.length);
  }

  /** The cells after this many cuts, neighbours near each other. */
  boxesAfter(cuts: number): Box[] {
    this.errorAfter(cuts);
    const boxesOf = ({ box, cut }: Cell): Box[] =>
      cut && cut.number <= cuts ? cut.halves.flatMap(boxesOf) : [box];
    return boxesOf(this.root);
  }

  private halvesOf({ box, axis }: Cell): Cell[] {
    const { nodes } = box;
    const [coordinates, cut] = [this.nodes[AXES[axis]], box.centre[axis]];
    const sorted = new Int32Array(nodes.length);
    let [below, above] = [0, nodes.length];
    for (let k = 0; k < nodes.length; k++) sorted[coordinates[nodes[k]] < cut ? below++ : --above] = nodes[k];
    // Rounding can put the mean on the outermost node, if that holds all but a trace of the weight.
    if (below === 0 || below === nodes.length) return [{ box, axis, error: 0 }];
    return [sorted.subarray(0, below), sorted.subarray(below)].map((half) => this.cellOf(half));
  }

  private cellOf(members: Int32Array): Cell {
    const { nodes, correlate } = this;
    const box = boxOf(nodes, this.shares, members);
    const { share, centre, spreads } = box;
    const sd = centre[2];
    const here = pathFrom(box, 0, 0);
    const peak = correlate(here, here);
    const [outside, inside, coherence] = [[0, 0, 0], [0, 0, sd * spreads[2] * peak], [1, 1, 1]]; // prettier-ignore
    for (const axis of [0, 1]) {
      if (spreads[axis] === 0) continue;
      const [before, after] = [-1, 1].map((side) => pathFrom(box, axis, side * spreads[axis]));
      for (const { path, sd: theirs } of this.landmarks)
        outside[axis] += ((sd * theirs * (correlate(before, path) - correlate(after, path))) / 2) ** 2;
      inside[axis] = (sd * sd * (peak - correlate(before, after))) / 2;
      const width = Math.sqrt(12) * spreads[axis];
      coherence[axis] = Math.min(1, (2 * coherentStep(box, axis, width, correlate)) / width);
    }
    if (spreads[2] > 0)
      for (const { path, sd: theirs } of this.landmarks)
        outside[2] += (spreads[2] * theirs * correlate(here, path)) ** 2;

    const withinCluster = this.withinCluster(box);
    const fewness = nodes.kind === "listed" ? FEW_DEVICES_WEIGHT * box.concentration : 0;
    const errors = AXES.map(
      (_, axis) =>
        outside[axis] / LANDMARKS +
        share * coherence[0] * coherence[1] * inside[axis] * (inside[axis] + fewness) +
        CLUSTER_WEIGHT * withinCluster.share * Math.min(withinCluster.variance / 2, inside[axis]) ** 2,
    );
    const scores = errors.map((error, axis) => error / coherence[axis]);
    // One interferer has nothing to correlate with.
    const pairs = nodes.kind === "fixed" ? 1 - 1 / nodes.size : 1;
    return {
      box,
      error: pairs * share * (errors[0] + errors[1] + errors[2]),
      axis: scores.indexOf(Math.max(...scores)),
    };
  }

  /** The devices of one cluster fall in the same cells far more often than chance would have it. */
  private withinCluster({ nodes, share: all }: Box) {
    const { cluster, shares } = this;
    let [share, variance] = [0, 0];
    for (let k = 0; cluster && k < nodes.length; k++) {
      const place = cluster.placeOf[nodes[k]];
      share += (shares[nodes[k]] * cluster.shares[place]) / all;
      variance += (shares[nodes[k]] * cluster.variances[place]) / all;
    }
    return { share, variance };
  }
}
