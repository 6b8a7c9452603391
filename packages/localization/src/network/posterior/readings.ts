import type { Random } from "@shadowfield/core";
import type { Loss } from "../../channel.js";
import { type Coordinates, lengthOf, type Measured } from "../network.js";
import { type Kind, wrapped } from "../terms.js";
import { independence, type Whitening } from "./whitening.js";

/** What the sampler moves. */
export interface Sample {
  readonly coordinates: Coordinates;
  readonly gainsDb: Float64Array;
  readonly loss: Loss;
  slope: number;
  powerDbm: number;
}

/** A reading is ordinary, or has 5 or 30 times the spread. These are its precisions, and the prior counts of each. */
const PRECISIONS = [1, 1 / 25, 1 / 900];
const PRIOR_COUNTS = [30, 0.3, 0.1];

/** Rows of numbers in one array: row i runs from `starts[i]` up to `starts[i + 1]`. */
function packed(rows: readonly (readonly number[])[]) {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.length));
  return { starts, items: rows.flat() };
}

/** The readings of one kind, with their residuals at the current sample. Energies are negative log densities. */
export class Readings {
  readonly count: number;
  /** Each measurement less its prediction. */
  readonly residuals: Float64Array;
  readonly innovations: Float64Array;
  /** Of each innovation: below 1 for an outlier. */
  readonly precisions: Float64Array;
  whitening: Whitening = [];
  /** How the innovations of levels change with the power. */
  byPower: Float64Array = new Float64Array();
  private readonly ends: Int32Array;
  private readonly values: Float64Array;
  private readonly own: number[][];
  private readonly shares = [0.97, 0.02, 0.01];
  /** For each reading, the innovations that it enters, and with what weights. */
  private enters = { starts: new Int32Array(), targets: new Int32Array(), weights: new Float64Array() };
  // A proposed move: the residuals' changes, the innovations', and which of those it touches.
  private readonly changes: Float64Array;
  private readonly shifts: Float64Array;
  private readonly touched: Int32Array;
  private readonly isTouched: Uint8Array;
  private touchedCount = 0;

  constructor(
    readonly kind: Kind,
    readonly measured: readonly Omit<Measured, "reading">[],
    private readonly sample: Sample,
    public sigma: number,
  ) {
    this.count = measured.length;
    [this.residuals, this.innovations, this.precisions, this.changes, this.shifts] = Array.from(
      { length: 5 },
      () => new Float64Array(this.count),
    );
    [this.touched, this.isTouched] = [new Int32Array(this.count + 1), new Uint8Array(this.count)];
    this.precisions.fill(1);
    this.ends = Int32Array.from(measured.flatMap(({ a, b }) => [a, b]));
    this.values = Float64Array.from(measured, ({ value }) => value);
    this.own = Array.from(sample.gainsDb, () => []);
    measured.forEach(({ a, b }, reading) => [a, b].forEach((node) => this.own[node].push(reading)));
    this.whiten(independence(this.count));
  }

  degreeOf(node: number): number {
    return this.own[node].length;
  }

  private residualOf(reading: number): number {
    const a = this.ends[2 * reading];
    const b = this.ends[2 * reading + 1];
    const value = this.values[reading];
    const { coordinates, gainsDb, loss, slope, powerDbm } = this.sample;
    if (this.kind === "level")
      return value - powerDbm + slope * loss.at(lengthOf(coordinates, a, b)) - gainsDb[a] - gainsDb[b];
    if (this.kind === "range") return value - lengthOf(coordinates, a, b);
    return wrapped(
      value -
        Math.atan2(coordinates[3 * a + 1] - coordinates[3 * b + 1], coordinates[3 * a] - coordinates[3 * b]),
    );
  }

  whiten(whitening: Whitening): void {
    const [targets, weights] = [0, 1].map(() => whitening.map((): number[] => []));
    whitening.forEach((row, target) =>
      row.links.forEach((link, k) => {
        targets[link].push(target);
        weights[link].push(row.weights[k]);
      }),
    );
    const { starts, items } = packed(targets);
    this.enters = { starts, targets: Int32Array.from(items), weights: Float64Array.from(weights.flat()) };
    this.whitening = whitening;
    this.byPower = this.whitened(new Float64Array(this.count).fill(-1));
    this.refresh();
  }

  /** After a change to more than one node. */
  refresh(): void {
    for (let i = 0; i < this.count; i++) this.residuals[i] = this.residualOf(i);
    this.whitened(this.residuals, this.innovations);
  }

  /** The innovations of any values, one for each reading. */
  whitened(values: Float64Array, into: Float64Array = new Float64Array(this.count)): Float64Array {
    const { starts, targets, weights } = this.enters;
    into.fill(0);
    for (let i = 0, at = 0; i < this.count; i++)
      for (const end = starts[i + 1]; at < end; at++) into[targets[at]] += weights[at] * values[i];
    return into;
  }

  /** The loss on each level's link, as its residual implies. */
  lossesDb(): Float64Array {
    const { gainsDb, slope, powerDbm } = this.sample;
    const { residuals, values, ends } = this;
    const lossesDb = new Float64Array(this.count);
    for (let i = 0; i < this.count; i++)
      lossesDb[i] =
        (residuals[i] - values[i] + powerDbm + gainsDb[ends[2 * i]] + gainsDb[ends[2 * i + 1]]) / slope;
    return lossesDb;
  }

  /** Takes note that the sample has the node at a new position. Returns the mean change of its residuals. */
  propose(node: number): number {
    const own = this.own[node];
    let sum = 0;
    for (let k = 0; k < own.length; k++)
      sum += this.changes[k] = this.residualOf(own[k]) - this.residuals[own[k]];
    return own.length > 0 ? sum / own.length : 0;
  }

  /** The energy that the proposal adds, if the node's gain also rises by `gainDb`. {@link settle} must follow. */
  energyOf(node: number, gainDb: number): number {
    const { changes, shifts, touched, isTouched, innovations, precisions } = this;
    const { starts, targets, weights } = this.enters;
    const own = this.own[node];
    let count = 0;
    for (let k = 0; k < own.length; k++) {
      const change = (changes[k] -= gainDb);
      for (let at = starts[own[k]], end = starts[own[k] + 1]; at < end; at++) {
        const target = targets[at];
        touched[count] = target;
        count += 1 - isTouched[target];
        isTouched[target] = 1;
        shifts[target] += weights[at] * change;
      }
    }
    let sum = 0;
    for (let k = 0; k < count; k++) {
      const target = touched[k];
      sum += precisions[target] * shifts[target] * (2 * innovations[target] + shifts[target]);
    }
    this.touchedCount = count;
    return sum / (2 * this.sigma * this.sigma);
  }

  settle(node: number, isAccepted: boolean): void {
    const { shifts, touched, isTouched, innovations } = this;
    const own = this.own[node];
    if (isAccepted) for (let k = 0; k < own.length; k++) this.residuals[own[k]] += this.changes[k];
    for (let k = 0; k < this.touchedCount; k++) {
      const target = touched[k];
      if (isAccepted) innovations[target] += shifts[target];
      shifts[target] = isTouched[target] = 0;
    }
  }

  /**
   * Draws anew which readings are outliers, and updates how common those are.
   * @param unheard - Pairs that an outlier would have lifted above the sensitivity, and that so were none.
   */
  drawOutliers(random: Random, unheard = 0): void {
    const [plain, wide, wild] = this.shares.map((share, k) => share * Math.sqrt(PRECISIONS[k]));
    const counts = PRIOR_COUNTS.with(0, PRIOR_COUNTS[0] + unheard);
    for (let i = 0; i < this.count; i++) {
      const half = (this.innovations[i] / this.sigma) ** 2 / 2;
      const first = plain * Math.exp(-half * (1 - PRECISIONS[2]));
      const second = first + wide * Math.exp(-half * (PRECISIONS[1] - PRECISIONS[2]));
      const drawn = random.uniform() * (second + wild);
      const k = drawn < first ? 0 : drawn < second ? 1 : 2;
      this.precisions[i] = PRECISIONS[k];
      counts[k]++;
    }
    // Outliers stay a minority, or they would become the ordinary readings of a smaller spread.
    counts.forEach(
      (count, k) =>
        (this.shares[k] = Math.min(k === 0 ? 1 : 0.15, count / (this.count + unheard + PRIOR_COUNTS[0]))),
    );
  }

  /** Σ precision × first × second. */
  product(first: Float64Array, second: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.precisions[i] * first[i] * second[i];
    return sum;
  }
}
