// The method `cells`: the layout is cut into cells, and a trial draws one normal value of shadowing for each. Strong
// interferers are drawn one by one, and the rest are pooled. All here is plain data, so that it can cross to a thread.
// Levels are natural logarithms of power over `referenceMw`, and deviations are in the same unit, nepers.

/** The places where a drawn interferer, or a drawn cluster, can be. Its level is `levels` + `loadings` × its cell's value + a normal of its own. */
export interface Sites {
  /** That one interferer is at this site and transmits. They add up to less than 1 if some are pooled or silent. */
  readonly probabilities: Float64Array;
  readonly cells: Int32Array;
  readonly levels: Float64Array;
  readonly loadings: Float64Array;
  readonly residualSds: Float64Array;
}

/** Those who are drawn one by one. In a `listed` population each site is one device, and `size` is 1. */
export interface Population {
  readonly kind: "fixed" | "poisson" | "listed";
  /** How many there are, drawn or not. */
  readonly size: number;
  readonly sites: Sites;
}

/** What one interferer adds by being pooled, for each cell. With G the cell's value, `means` multiply e^G and `squares` e^2G. */
export interface Pool {
  readonly means: Float64Array;
  /** Mean squares; for a listed population, variances. */
  readonly squares: Float64Array;
}

/** The clusters that are drawn one by one. Their sites' normals are the shadowing that a cluster's devices share. */
export interface Clusters extends Population {
  /** The pools of all sites, end to end: that of site k runs from `poolStarts[k]` to `poolStarts[k + 1]`. */
  readonly pools: Pool & { readonly cells: Int32Array };
  readonly poolStarts: Int32Array;
  /** The same for the sites of their devices. */
  readonly deviceStarts: Int32Array;
  /** And the same for the cells that each lies in, with the typical power that it has there. A push picks one of these. */
  readonly spots: { readonly starts: Int32Array; readonly cells: Int32Array; readonly powers: Float64Array };
  /** For each site of a device, its loading on its cluster's normal. */
  readonly sharedSds: Float64Array;
  /** For the clusters that are pooled whole: the mean square of one cluster's mean power per device, as in `Pool`. */
  readonly pooledSquares: Float64Array;
}

/** A gain table has a level for each normal deviate from −`GAIN_REACH` to `GAIN_REACH`, in steps of 1 / `GAIN_STEPS`. */
export const GAIN_REACH = 12;
export const GAIN_STEPS = 32;

export interface CellModel {
  readonly referenceMw: number;
  readonly cellCount: number;
  /** The packed lower Cholesky factor of the cells' covariance. */
  readonly lower: Float64Array;
  /** The diagonal of that covariance. */
  readonly variances: Float64Array;
  readonly devices: Population;
  readonly clusters?: Clusters;
  readonly pool: Pool;
  /** Fading and random power, as functions of a standard normal, so that they can be pushed like shadowing. */
  readonly gainTables: readonly Float64Array[];
  /** For each table, the deviation of the normal whose upper tail is like its own. */
  readonly gainSds: readonly number[];
}

/**
 * Picks one cell, interferer or spot of a cluster, and tilts the law of its deviation X by e^(slope X). For a cell, X is its
 * value; for a cluster's spot, that and what the cluster's own normal adds; for an interferer, all that is random in its
 * level, with the gains counted as their normals.
 */
export interface FocusedPush {
  readonly kind: "patch" | "device" | "cluster";
  /** Of choosing each. */
  readonly probabilities: Float64Array;
  readonly slopes: Float64Array;
  /** The push is Σ exp(`offsets` + `slopes` × X) times as likely to give a trial as the plain law. */
  readonly offsets: Float64Array;
}

/** Raises or lowers everything a little: the field, the number and places of the drawn, their normals, and the pool. */
export interface CollectivePush {
  readonly kind: "collective";
  /** Added to the normals behind the field. */
  readonly fieldShifts: Float64Array;
  readonly poolShift: number;
  /** In place of those of the outermost population's sites: the clusters if there are any, or else the devices. */
  readonly probabilities: Float64Array;
  /** Tilt the part of each site's level that is not the field's. */
  readonly slopes: Float64Array;
  /** How much more the gains are tilted than their upper tails call for. */
  readonly gainScale: number;
  /** The log likelihood ratio is `constant`, plus the `offsets` of those present, plus each tilt. */
  readonly offsets: Float64Array;
  readonly constant: number;
}

/** One changed law from which importance sampling draws some of its trials. */
export type Push = FocusedPush | CollectivePush;

/** A trial is plain, or follows one of the pushes. */
export interface Mixture {
  readonly pushes: readonly Push[];
  /** The share of the trials that each push gets. The rest are plain, which bounds every weight. */
  readonly shares: readonly number[];
}

export const PLAIN: Mixture = { pushes: [], shares: [] };

/** The kernel multiplies by this many rows of the factor at a time. */
export const BLOCK_ROWS = 8;

/** Where row `row` of a packed lower triangle starts. */
export const rowStart = (row: number) => (row * (row + 1)) / 2;

export function total(values: ArrayLike<number>, from = 0, to = values.length): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i];
  return sum;
}

export function runningTotals(values: Float64Array): Float64Array {
  const totals = values.slice();
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return totals;
}

/** The array of `valueAt(0)`, `valueAt(1)` and so on. */
export function tabulate(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = valueAt(i);
  return values;
}
