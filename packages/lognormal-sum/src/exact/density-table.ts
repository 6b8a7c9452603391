// The logarithm of a density as Chebyshev pieces. It keeps the relative accuracy of both tails, and its pieces follow
// any shape, such as the knee that a weak wide term puts beside a strong narrow one.
import { gaussLegendre, type QuadratureRule } from "@shadowfield/numerics";
import { lastAtMost } from "@shadowfield/numerics/parts";
import { type Law, type Whereabouts, withSearch } from "../law.js";

export interface DensityTable extends Whereabouts {
  /** Between two of them the logarithm is one polynomial, and spans at most a few deviations of a normal. */
  readonly edges: Float64Array;
  readonly coefficients: Float64Array;
}

const DEGREE = 10;
const WIDTH = DEGREE + 1;
/** A table ends this far below its peak, where the probability left is about 1e-45. */
const DEPTH = 100;
/** A straight piece goes on this much further, so that a convolution sees no cliff. */
const EXTRA_DEPTH = 45;
const MAX_SCORE_SPAN = 3.2;
/** The quantiles that a table vouches for: down to 1e-30. */
const MAX_SCORE = 11.5;

let cosines: Float64Array | undefined;
let rule: QuadratureRule | undefined;

const cosineTable = () =>
  (cosines ??= new Float64Array(2 * DEGREE).map((_, k) => Math.cos((Math.PI * k) / DEGREE)));

export function logDensityIn({ edges, coefficients }: DensityTable, piece: number, z: number): number {
  const x = (2 * z - edges[piece] - edges[piece + 1]) / (edges[piece + 1] - edges[piece]);
  let later = 0;
  let sum = 0;
  for (let k = piece * WIDTH + DEGREE; k > piece * WIDTH; k--) {
    const next = coefficients[k] + 2 * x * sum - later;
    later = sum;
    sum = next;
  }
  return coefficients[piece * WIDTH] + x * sum - later;
}

/** The piece that holds z, or the nearest. */
export const pieceAt = ({ edges }: DensityTable, z: number) =>
  Math.max(0, Math.min(edges.length - 2, lastAtMost(edges, z)));

/** From values at cos(πj/DEGREE), which run from the upper end down. */
function chebyshev(values: readonly number[]): number[] {
  const table = cosineTable();
  const halved = (k: number) => (k === 0 || k === DEGREE ? 0.5 : 1);
  return values.map(
    (_, k) =>
      ((2 * halved(k)) / DEGREE) *
      values.reduce((sum, value, j) => sum + halved(j) * value * table[(j * k) % (2 * DEGREE)], 0),
  );
}

function massIn(table: DensityTable, piece: number, from: number, to: number): number {
  const { nodes, weights } = (rule ??= gaussLegendre(24));
  let sum = 0;
  for (let i = 0; i < nodes.length; i++)
    sum += weights[i] * Math.exp(logDensityIn(table, piece, from + (to - from) * nodes[i]));
  return sum * (to - from);
}

const massesOf = (table: DensityTable) =>
  table.edges.subarray(1).map((to, piece) => massIn(table, piece, table.edges[piece], to));

interface Piece {
  readonly end: number;
  readonly coefficients: number[];
}

/** Pieces from `start` outward, each as wide as the tolerance allows, until the density has fallen by `DEPTH`. */
function march(
  logDensity: (z: number) => number,
  start: number,
  step: number,
  tolerance: number,
  peak: { value: number },
): Piece[] {
  const pieces: Piece[] = [];
  const offsets = Array.from(cosineTable().subarray(0, WIDTH), (cosine) => (1 - cosine) / 2);
  const inOrder = (values: number[]) => (step > 0 ? values.toReversed() : values);
  for (let [z, first, slope] = [start, logDensity(start), 0]; ;) {
    const last = logDensity(z + step);
    const score = (value: number) => Math.sqrt(2 * (Math.max(peak.value, first, last) - value) + 1);
    // Rounding limits how fine a piece can usefully be.
    const isLeast = Math.abs(step) < 1e-11 * (1 + Math.abs(z));
    if (isLeast && last === -Infinity) return pieces;
    const span = Math.abs(score(last) - score(first)) / MAX_SCORE_SPAN;
    if (!(span <= 1) && !isLeast) {
      step *= Math.max(0.25, 0.85 / span || 0);
      continue;
    }
    const values = offsets.map((offset, j) =>
      j === 0 ? first : j === DEGREE ? last : logDensity(z + offset * step),
    );
    const coefficients = chebyshev(inOrder(values));
    const highest = Math.max(...values);
    const depth = Math.max(0, peak.value - highest);
    const miss =
      (Math.abs(coefficients[DEGREE]) + 0.3 * Math.abs(coefficients[DEGREE - 1])) /
      (tolerance * (1 + (depth / 35) ** 8));
    if ((!(miss <= 1) || highest > Math.max(first, last) + 2) && !isLeast) {
      step *= Math.min(0.7, Math.max(0.25, 0.8 * miss ** (-1 / 7) || 0));
      continue;
    }
    peak.value = Math.max(peak.value, highest);
    slope = Math.min(
      -1e-3 / Math.abs(step),
      (last - values[DEGREE - 1]) / ((1 - offsets[DEGREE - 1]) * Math.abs(step)),
    );
    [z, first] = [z + step, last];
    pieces.push({ end: z, coefficients });
    if (last < peak.value - DEPTH) {
      const straight = chebyshev(inOrder(offsets.map((offset) => last - EXTRA_DEPTH * offset)));
      return [...pieces, { end: z - (Math.sign(step) * EXTRA_DEPTH) / slope, coefficients: straight }];
    }
    step *= Math.min(3, 0.85 / span, 0.85 * miss ** (-1 / DEGREE));
  }
}

/** Tabulates a density that is given up to a factor, and that is not negligible at `center`. */
export function tabulate(
  logDensity: (z: number) => number,
  { center, scale }: Whereabouts,
  tolerance = 1e-7,
): DensityTable {
  const peak = { value: -Infinity };
  const [below, above] = [-2, 2].map((steps) => march(logDensity, center, steps * scale, tolerance, peak));
  const edges = Float64Array.of(
    ...below.map(({ end }) => end).reverse(),
    center,
    ...above.map(({ end }) => end),
  );
  const coefficients = Float64Array.from(
    [...below.toReversed(), ...above].flatMap((piece) => piece.coefficients),
  );
  const lower = (by: number) => edges.subarray(1).forEach((_, piece) => (coefficients[piece * WIDTH] -= by));
  lower(peak.value);
  const draft = { edges, coefficients, center, scale };
  const total = massesOf(draft).reduce((sum, mass) => sum + mass);
  lower(Math.log(total));
  // The width of a normal density with the same peak.
  const table = { ...draft, scale: total / Math.sqrt(2 * Math.PI) };
  return { ...table, center: withSearch(tableLaw(table), table, 1e-4).atScore(0) };
}

/** A normal density, which a table holds exactly. */
export function normalTable(mean: number, sigma: number): DensityTable {
  const scores = [-17, -14.5, -12, -9, -6, -3, 0, 3, 6, 9, 12, 14.5, 17];
  const coefficients = new Float64Array((scores.length - 1) * WIDTH);
  scores.slice(1).forEach((to, piece) => {
    const [middle, half] = [(to + scores[piece]) / 2, (to - scores[piece]) / 2];
    coefficients.set(
      [
        -(middle ** 2) / 2 - half ** 2 / 4 - Math.log(sigma * Math.sqrt(2 * Math.PI)),
        -middle * half,
        -(half ** 2) / 4,
      ],
      piece * WIDTH,
    );
  });
  return {
    edges: Float64Array.from(scores, (score) => mean + sigma * score),
    coefficients,
    center: mean,
    scale: sigma,
  };
}

/** Each end is integrated from its own side. Beyond the table the probability is 0. */
export function tableLaw(table: DensityTable): Law {
  const { edges } = table;
  const masses = massesOf(table);
  const [below, above] = [new Float64Array(edges.length), new Float64Array(edges.length)];
  for (let k = 0, last = masses.length; k < last; k++) {
    below[k + 1] = below[k] + masses[k];
    above[last - k - 1] = above[last - k] + masses[last - k - 1];
  }
  const inside = (z: number) => Math.max(edges[0], Math.min(edges[masses.length], z));
  function beyond(z: number, isUpper: boolean): number {
    const piece = pieceAt(table, z);
    return isUpper
      ? above[piece + 1] + massIn(table, piece, inside(z), edges[piece + 1])
      : below[piece] + massIn(table, piece, edges[piece], inside(z));
  }
  const law = withSearch(
    {
      cdf: (z) => (z > table.center ? 1 - beyond(z, true) : beyond(z, false)),
      ccdf: (z) => (z > table.center ? beyond(z, true) : 1 - beyond(z, false)),
      pdf: (z) => (z === inside(z) ? Math.exp(logDensityIn(table, pieceAt(table, z), z)) : 0),
    },
    table,
  );
  return { ...law, atScore: (score) => (Math.abs(score) > MAX_SCORE ? NaN : law.atScore(score)) };
}
