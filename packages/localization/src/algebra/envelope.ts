import { InputError } from "@shadowfield/core";

/** 800 MB, in the matrix and its factor. */
const MAX_ENTRIES = 5e7;

/** Which parameters meet in some reading. Each node has `width` of its own, and `shared` more belong to all. */
export interface Pattern {
  readonly nodes: number;
  readonly width: number;
  readonly shared: number;
  /** The nodes that each is linked to, or `null` if all parameters meet. */
  readonly neighbours: readonly (readonly number[])[] | null;
}

/** Reverse Cuthill-McKee: linked nodes get nearby places. */
function placesOf(neighbours: readonly (readonly number[])[]): Int32Array {
  const byDegree = (a: number, b: number) => neighbours[a].length - neighbours[b].length;
  function spreadFrom(start: number): number[] {
    const seen = new Set([start]);
    for (const node of seen) for (const next of neighbours[node].toSorted(byDegree)) seen.add(next);
    return [...seen];
  }
  const places = new Int32Array(neighbours.length).fill(-1);
  let next = neighbours.length;
  for (let node = 0; node < places.length; node++) {
    if (places[node] >= 0) continue;
    // The last node reached lies on the rim, from where the fronts are narrowest.
    for (const reached of spreadFrom(spreadFrom(node).pop() as number)) places[reached] = --next;
  }
  return places;
}

/**
 * A symmetric matrix that keeps each row from its first entry to the diagonal. Its factor and the part of its inverse
 * that bounds need fit in the same space, so a sparse network of thousands of nodes costs little.
 */
export class Envelope {
  readonly size: number;
  readonly values: Float64Array;
  private readonly places: Int32Array;
  private readonly first: Int32Array;
  /** Entry (i, j) is at `start[i] + j`. */
  private readonly start: Int32Array;

  constructor(readonly pattern: Pattern) {
    const { nodes, width, shared, neighbours } = pattern;
    this.size = nodes * width + shared;
    this.places = neighbours ? placesOf(neighbours) : new Int32Array(nodes).map((_, node) => node);
    this.first = new Int32Array(this.size);
    neighbours?.forEach((linked, node) => {
      const least = linked.reduce((low, other) => Math.min(low, this.places[other]), this.places[node]);
      this.first.fill(least * width, this.indexOf(node, 0), this.indexOf(node, width));
    });
    const entries = this.first.reduce((sum, first, row) => sum + row - first + 1, 0);
    if (entries > MAX_ENTRIES)
      throw new InputError(
        `${nodes} nodes with these links need ${Math.round((16 * entries) / 1e6)} MB, over the limit of ${(16 * MAX_ENTRIES) / 1e6}. Leave out the longest links, or split the network.`,
      );
    this.values = new Float64Array(entries);
    this.start = new Int32Array(this.size);
    for (let row = 1; row < this.size; row++) this.start[row] = this.start[row - 1] + row - this.first[row];
  }

  indexOf(node: number, k: number): number {
    return this.places[node] * this.pattern.width + k;
  }

  sharedIndex(k: number): number {
    return this.size - this.pattern.shared + k;
  }

  /** Entry (i, j) of this matrix, or of one with the same envelope. It is 0 outside the envelope. */
  at(i: number, j: number, values = this.values): number {
    if (i < j) return this.at(j, i, values);
    return j < this.first[i] ? 0 : values[this.start[i] + j];
  }

  /** Adds to entry (i, j), and so to (j, i). */
  add(i: number, j: number, value: number): void {
    this.values[i < j ? this.start[j] + i : this.start[i] + j] += value;
  }

  /** Adds g gᵀ, for a row g with the first `count` of these entries, at distinct indices. */
  addRow(indices: ArrayLike<number>, entries: ArrayLike<number>, count = indices.length): void {
    for (let p = 0; p < count; p++)
      for (let q = 0; q <= p; q++) this.add(indices[p], indices[q], entries[p] * entries[q]);
  }

  /** The Cholesky factor of the matrix plus a diagonal, or `null` if that is not positive definite. */
  factor(extra: (index: number) => number = () => 0): Float64Array | null {
    const { first, start } = this;
    const lower = this.values.slice();
    for (let i = 0; i < this.size; i++) {
      const row = start[i];
      lower[row + i] += extra(i);
      for (let j = first[i]; j <= i; j++) {
        const other = start[j];
        let k = Math.max(first[i], first[j]);
        let even = lower[row + j];
        let odd = 0;
        for (; k + 1 < j; k += 2) {
          even -= lower[row + k] * lower[other + k];
          odd -= lower[row + k + 1] * lower[other + k + 1];
        }
        const rest = even + odd - (k < j ? lower[row + k] * lower[other + k] : 0);
        if (j < i) lower[row + j] = rest / lower[other + j];
        else if (rest > 0) lower[row + i] = Math.sqrt(rest);
        else return null;
      }
    }
    return lower;
  }

  solve(lower: Float64Array, vector: Float64Array): Float64Array {
    const { first, start } = this;
    const x = vector.slice();
    for (let i = 0; i < this.size; i++) {
      let rest = x[i];
      for (let k = first[i]; k < i; k++) rest -= lower[start[i] + k] * x[k];
      x[i] = rest / lower[start[i] + i];
    }
    for (let i = this.size - 1; i >= 0; i--) {
      const value = (x[i] /= lower[start[i] + i]);
      for (let k = first[i]; k < i; k++) x[k] -= value * lower[start[i] + k];
    }
    return x;
  }

  /** Turns a factor into the entries of the inverse that lie in the envelope (Takahashi, Fagan and Chin 1973). */
  invert(lower: Float64Array): Float64Array {
    const { first, start, size } = this;
    const rows = new Int32Array(size);
    const [column, sums] = [new Float64Array(size), new Float64Array(size)];
    for (let j = size - 1; j >= 0; j--) {
      const pivot = lower[start[j] + j];
      let count = 0;
      for (let i = j + 1; i < size; i++) {
        if (first[i] > j) continue;
        rows[count] = i;
        column[count++] = lower[start[i] + j] / pivot;
      }
      for (let p = 0; p < count; p++) {
        const row = start[rows[p]];
        let sum = lower[row + rows[p]] * column[p];
        for (let q = 0; q < p; q++) {
          const entry = lower[row + rows[q]];
          sum += entry * column[q];
          sums[q] += entry * column[p];
        }
        sums[p] = sum;
      }
      let diagonal = 1 / (pivot * pivot);
      for (let p = 0; p < count; p++) {
        lower[start[rows[p]] + j] = -sums[p];
        diagonal += sums[p] * column[p];
      }
      lower[start[j] + j] = diagonal;
    }
    return lower;
  }

  /** The block of one node's first parameters, in this matrix or in one with the same envelope. */
  blockOf(node: number, size: number, values = this.values): number[][] {
    const indices = Array.from({ length: size }, (_, k) => this.indexOf(node, k));
    return indices.map((i) => indices.map((j) => this.at(i, j, values)));
  }
}

/** For each of the first `count` nodes, those among them that it is linked to. */
export function neighboursAmong(count: number, pairs: Iterable<{ a: number; b: number }>): number[][] {
  const sets = Array.from({ length: count }, () => new Set<number>());
  for (const { a, b } of pairs) {
    if (a >= count || b >= count) continue;
    sets[a].add(b);
    sets[b].add(a);
  }
  return sets.map((set) => [...set]);
}
