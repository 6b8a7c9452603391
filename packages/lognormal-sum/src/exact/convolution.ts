// If ln A and ln B have densities f and g, ln(A + B) has h(z) = ∫ f(z − sp(d)) g(z − sp(−d)) dd, where sp is the
// softplus. Everything is positive, so both ends keep their relative accuracy.
import { softplus } from "../softplus.js";
import { type DensityTable, logDensityIn, pieceAt, tabulate } from "./density-table.js";

// The positive nodes of the 15-point Kronrod rule and the centre, with its weights and those of the 7 Gauss nodes among them.
const NODES = [
  0.991455371120813, 0.949107912342759, 0.864864423359769, 0.741531185599394, 0.586087235467691,
  0.405845151377397, 0.207784955007898, 0,
];
const KRONROD = [
  0.022935322010529, 0.063092092629979, 0.10479001032225, 0.140653259715525, 0.169004726639267,
  0.190350578064785, 0.204432940075298, 0.209482141084728,
];
const GAUSS = [0, 0.12948496616887, 0, 0.279705391489277, 0, 0.381830050505119, 0, 0.417959183673469];

/** Cuts for spreads so wide that one interval would hold the whole bend of the softplus. */
const SOFTPLUS_BEND = [-12, -4, 4, 12];

/** An interval whose bound is this far below the sum so far is left out. */
const NEGLIGIBLE = 1e-9;

/**
 * The pairs (a, b) with one total z, by a parameter t along which a falls and b rises. For a sum of powers
 * a = z − sp(t) and b = a + t; for a sum of levels a = z − t and b = t.
 */
function convolvedAt(
  f: DensityTable,
  g: DensityTable,
  ofPowers: boolean,
  tolerance: number,
  z: number,
): number {
  const firstAt = (t: number) => z - (ofPowers ? softplus(t) : t);
  const inverse = (gap: number) => (gap > 0 ? gap + Math.log(-Math.expm1(-gap)) : -Infinity);
  const ofFirst = f.edges.map((a) => (ofPowers ? inverse(z - a) : z - a));
  const ofSecond = ofPowers ? g.edges.map((b) => -inverse(z - b)) : g.edges;
  // Two equal terms make the integrand even, and a table needs it only up to a factor.
  const from = Math.max(ofSecond[0], ofFirst[ofFirst.length - 1], f === g ? 0 : -Infinity);
  const to = Math.min(ofFirst[0], ofSecond[ofSecond.length - 1]);
  if (!(from < to)) return -Infinity;

  // Cut where either table has an edge. Then both are smooth on each interval, and no peak can hide in one.
  const cuts = [from, to];
  for (const edges of [ofFirst, ofSecond, ofPowers ? SOFTPLUS_BEND : []])
    for (const t of edges) if (t > from && t < to) cuts.push(t);
  cuts.sort((s, t) => s - t);
  const as = cuts.map(firstAt);
  const bs = cuts.map((t, k) => (ofPowers ? as[k] + t : t));
  const fs = as.map((a) => logDensityIn(f, pieceAt(f, a), a));
  const gs = bs.map((b) => logDensityIn(g, pieceAt(g, b), b));
  const bounds = cuts
    .slice(1)
    .map((t, k) => Math.max(fs[k], fs[k + 1]) + Math.max(gs[k], gs[k + 1]) + Math.log(t - cuts[k]));
  const level = Math.max(...bounds);
  let total = 0;

  function add(low: number, high: number, first: number, second: number, splits: number): void {
    const middle = (low + high) / 2;
    const half = (high - low) / 2;
    let fine = 0;
    let coarse = 0;
    for (let k = 0; k < 15; k++) {
      const t = middle + (k & 1 ? half : -half) * NODES[k >> 1];
      const a = firstAt(t);
      const value = Math.exp(
        logDensityIn(f, first, a) + logDensityIn(g, second, ofPowers ? a + t : t) - level,
      );
      fine += KRONROD[k >> 1] * value;
      coarse += GAUSS[k >> 1] * value;
    }
    // The Kronrod sum is far better than its gap to the Gauss sum.
    if (splits === 0 || half * Math.abs(fine - coarse) <= 100 * tolerance * (total + half * fine))
      total += half * fine;
    else {
      add(low, middle, first, second, splits - 1);
      add(middle, high, first, second, splits - 1);
    }
  }
  for (const k of [...bounds.keys()].sort((i, j) => bounds[j] - bounds[i])) {
    if (!(Math.exp(bounds[k] - level) > NEGLIGIBLE * total)) break;
    add(cuts[k], cuts[k + 1], pieceAt(f, (as[k] + as[k + 1]) / 2), pieceAt(g, (bs[k] + bs[k + 1]) / 2), 10);
  }
  return level + Math.log(total);
}

/** The density of ln(A + B), from those of ln A and ln B. */
export function addPowers(f: DensityTable, g: DensityTable, tolerance: number): DensityTable {
  const center = f.center + softplus(g.center - f.center);
  const scale = Math.hypot(...[f, g].map((table) => Math.exp(table.center - center) * table.scale));
  return tabulate((z) => convolvedAt(f, g, true, tolerance, z), { center, scale }, tolerance);
}

/** The density of the sum of two independent levels. */
export function addLevels(f: DensityTable, g: DensityTable, tolerance: number): DensityTable {
  const whereabouts = { center: f.center + g.center, scale: Math.hypot(f.scale, g.scale) };
  return tabulate((z) => convolvedAt(f, g, false, tolerance, z), whereabouts, tolerance);
}
