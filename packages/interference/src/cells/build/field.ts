import { InputError } from "@shadowfield/core";
import type { CorrelationModel } from "@shadowfield/correlation";
import { isBuiltIn } from "@shadowfield/correlation/parts";
import { clipEigenvalues, lowerFactor } from "@shadowfield/linalg/parts";
import { dot } from "@shadowfield/numerics/parts";
import { isOfPlace } from "../../scenario/dependence.js";
import { BLOCK_ROWS, rowStart, tabulate } from "../model.js";
import { type Box, correlateBy, pathAt } from "./boxes.js";
import { cellCovariance } from "./covariance.js";
import type { Ground } from "./ground.js";

/** The shadowing of the cells. */
export interface CellField {
  readonly boxes: readonly Box[];
  /** By node. */
  readonly cellOf: Int32Array;
  /** Row after row, as the correlation model asks for it. */
  readonly covariance: Float64Array;
  /** The packed lower Cholesky factor of that, or of a matrix near it. */
  readonly lower: Float64Array;
  readonly variances: Float64Array;
  /** Each cell's covariance with the logarithm of a typical sum, and the variance that the field gives that. */
  readonly withSum: Float64Array;
  readonly sumVariance: number;
  /** By how much the changes that made the covariance positive definite and sparse moved `sumVariance`. */
  readonly varianceError: number;
}

/** Shares of what a cell leaves to its interferers that it takes back, one after the other, until the covariance has a factor. A cell with less of the power takes more. */
const JITTERS = [0.003, 0.1, 0.4];
/** And of its own variance, which a smooth model needs. */
const OWN_JITTER = 0.01;
/** A column of a block of the factor's rows is dropped if all its entries are below this share of their cells' deviations. */
const NEGLIGIBLE_ENTRY = 2e-3;
/** So few cells are each too important for more than the least of those, and their eigenvalues cost little. */
const FEW_CELLS = 400;
const LEAST_VARIANCE = 1e-14;
/** Below a sigma of about 20 dB, a feasible model loses less of its variance than this to negative eigenvalues. */
const MOST_CLIPPED = 0.1;
const MAX_PAIRED_DEVICES = 48;

/**
 * The variance of a cell of listed devices. Two different devices share ln E[exp C] over their pairs. Where its
 * neighbours would then explain more than all of the cell, it gets more, up to what pairs with themselves add.
 */
function listedVariance({ nodes, shares, correlation }: Ground, box: Box, withOthers: number): number {
  const correlate = correlateBy(correlation);
  const stride = Math.ceil(box.nodes.length / MAX_PAIRED_DEVICES);
  const members = [...box.nodes.filter((_, k) => k % stride === 0)];
  const paths = members.map((i) => pathAt(nodes.logRadii[i], nodes.bearingsDeg[i]));
  const [sums, weights] = [[0, 0], [0, 0]]; // prettier-ignore
  members.forEach((i, k) => {
    for (let m = 0; m <= k; m++) {
      const [j, kind] = [members[m], Number(m === k)];
      const weight = (shares[i] + 1e-100) * (shares[j] + 1e-100);
      sums[kind] += weight * Math.exp(nodes.sds[i] * nodes.sds[j] * correlate(paths[k], paths[m]));
      weights[kind] += weight;
    }
  });
  const self = sums[1] / weights[1];
  const distinct = members.length > 1 ? sums[0] / weights[0] : self;
  const withSelf = distinct + box.concentration * (self - distinct);
  return Math.max(0, Math.log(distinct), Math.min(Math.log(withSelf), withOthers));
}

/** The logarithm of a mean of exponentials need not be positive definite, though it is nearly so. */
function factorOf(covariance: Float64Array, boxes: readonly Box[], model: CorrelationModel): Float64Array {
  const size = boxes.length;
  const rooms = boxes.map(({ centre }, c) =>
    Math.max(0, centre[2] ** 2 - (1 - OWN_JITTER) * covariance[c * size + c]),
  );
  const factorWith = (values: Float64Array, jitter: number) =>
    lowerFactor({
      size,
      entry: (c, d) =>
        values[c * size + d] +
        (c === d ? Math.min(1, jitter / (size * boxes[c].share + 1e-9)) * rooms[c] + LEAST_VARIANCE : 0),
    });
  for (const jitter of [1e-7, ...JITTERS.slice(0, size > FEW_CELLS ? undefined : 1)]) {
    const lower = factorWith(covariance, jitter);
    if (lower) return lower;
  }
  // In these units the nearest positive definite matrix spares the cells that matter.
  const scales = boxes.map(({ share }) => Math.sqrt(share * size + 0.01));
  const { values, clipped } = clipEigenvalues(
    { size, entry: (c, d) => scales[c] * scales[d] * covariance[c * size + d] },
    0,
  );
  const trace = scales.reduce((sum, scale, c) => sum + scale ** 2 * covariance[c * size + c], 0);
  const repaired = values.map((value, at) => value / scales[Math.floor(at / size)] / scales[at % size]);
  const isFeasible = isBuiltIn(model) || clipped <= MOST_CLIPPED * trace;
  for (const jitter of isFeasible ? JITTERS : []) {
    const lower = factorWith(repaired, jitter);
    if (lower) return lower;
  }
  throw new InputError(
    `The correlation model "${model.kind}" is not feasible on this layout: no shadowing has these correlations. Use a feasible model.`,
  );
}

function thin(lower: Float64Array, sds: Float64Array): void {
  for (let first = 0; first < sds.length; first += BLOCK_ROWS) {
    const end = Math.min(sds.length, first + BLOCK_ROWS);
    for (let d = 0; d < first; d++) {
      let c = first;
      while (c < end && Math.abs(lower[rowStart(c) + d]) <= NEGLIGIBLE_ENTRY * sds[c]) c++;
      for (let row = first; c === end && row < end; row++) lower[rowStart(row) + d] = 0;
    }
  }
}

/**
 * The cells in an order that leaves their factor sparse. Taken from a coarse sample of them to ever finer ones, each
 * depends on few before it (Schäfer, Sullivan and Owhadi 2021). A model that ends at some angle has a narrow band
 * instead, if neighbours stay together.
 */
function orderedCells({ partition, correlation }: Ground, cuts: number) {
  const boxes = partition.boxesAfter(cuts);
  const size = boxes.length;
  const covariance = cellCovariance(boxes, correlation);
  let zeros = 0;
  for (let at = 0; at < covariance.length; at++) if (covariance[at] === 0) zeros++;
  if (zeros > covariance.length / 2 && !isOfPlace(correlation)) return { boxes, covariance };
  const order = boxes.map((_, c) => c).sort((c, d) => (d & -d || size) - (c & -c || size) || c - d);
  const ordered = new Float64Array(size * size);
  for (let c = 0; c < size; c++)
    for (let d = 0; d < size; d++) ordered[c * size + d] = covariance[order[c] * size + order[d]];
  return { boxes: order.map((c) => boxes[c]), covariance: ordered };
}

/** K v, for the K whose packed lower factor this is; and Lᵀ v on the way. */
export function timesCovariance(lower: Float64Array, vector: Float64Array) {
  const size = vector.length;
  const whitened = new Float64Array(size);
  for (let c = 0; c < size; c++) {
    const [start, value] = [rowStart(c), vector[c]];
    for (let d = 0; d <= c; d++) whitened[d] += lower[start + d] * value;
  }
  const product = new Float64Array(size);
  for (let c = 0; c < size; c++) {
    const start = rowStart(c);
    let sum = 0;
    for (let d = 0; d <= c; d++) sum += lower[start + d] * whitened[d];
    product[c] = sum;
  }
  return { whitened, product };
}

/** The field after this many cuts of the ground's partition. */
export function cellField(ground: Ground, cuts: number): CellField {
  const { boxes, covariance } = orderedCells(ground, cuts);
  const size = boxes.length;
  const cellOf = new Int32Array(ground.nodes.length);
  boxes.forEach((box, c) => {
    for (const i of box.nodes) cellOf[i] = c;
    if (ground.nodes.kind !== "listed") return;
    let withOthers = 0;
    for (let d = 0; d < size; d++) if (d !== c) withOthers += Math.abs(covariance[c * size + d]);
    covariance[c * size + c] = listedVariance(ground, box, withOthers);
  });

  const lower = factorOf(covariance, boxes, ground.correlation);
  // Where each device has a cell of its own the model is exact, and stays so.
  if (ground.partition.errorAfter(cuts) > 0)
    thin(
      lower,
      tabulate(size, (c) => Math.sqrt(covariance[c * size + c])),
    );
  const variances = tabulate(size, (c) => {
    const row = lower.subarray(rowStart(c), rowStart(c + 1));
    const [variance, most] = [dot(row, row), boxes[c].centre[2] ** 2];
    // No cell can vary more than its interferers do.
    for (let d = 0; d <= c && variance > most; d++) row[d] *= Math.sqrt(most / variance);
    return Math.min(variance, most);
  });

  const shares = tabulate(size, (c) => boxes[c].share);
  const { product: withSum } = timesCovariance(lower, shares);
  let [sumVariance, change] = [0, 0];
  for (let c = 0; c < size; c++) {
    let wanted = 0;
    for (let d = 0; d < size; d++) wanted += covariance[c * size + d] * shares[d];
    sumVariance += shares[c] * withSum[c];
    change += shares[c] * (withSum[c] - wanted);
  }
  return {
    boxes,
    cellOf,
    lower,
    variances,
    withSum,
    sumVariance,
    varianceError: Math.abs(change),
    covariance,
  };
}
