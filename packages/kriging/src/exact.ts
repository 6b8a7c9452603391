import {
  type CholeskyFactor,
  logDeterminant,
  semidefiniteCholesky,
  solve,
  whiten,
} from "@shadowfield/linalg";

const BATCH = 192;

/** The algebra of exact kriging from some measured sites, which every kriging here rests on. */
export class KrigingSystem {
  private readonly factor: CholeskyFactor;
  /** The sites that count, by index. Without noise, one that the others determine adds nothing. */
  readonly kept: readonly number[];
  readonly redundant: readonly number[];

  /** @param entry - The covariance of two measurements, with their noise on the diagonal. */
  constructor(size: number, entry: (i: number, j: number) => number) {
    const { rank, order, lower } = semidefiniteCholesky({ size, entry });
    this.kept = [...order.subarray(0, rank)];
    this.redundant = [...order.subarray(rank)];
    this.factor = {
      size: rank,
      rank,
      order: new Int32Array(this.kept.keys()),
      lower: lower.subarray(0, (rank * (rank + 1)) / 2),
    };
  }

  private ofKept(valueOf: (site: number) => number): Float64Array {
    const { kept } = this;
    const values = new Float64Array(kept.length);
    for (let k = 0; k < kept.length; k++) values[k] = valueOf(kept[k]);
    return values;
  }

  /** One for each site. A prediction is the sum of these times the sites' covariances with its place. */
  dualWeights(values: ArrayLike<number>): Float64Array {
    const weights = new Float64Array(values.length);
    solve(
      this.factor,
      this.ofKept((i) => values[i]),
    ).forEach((weight, k) => (weights[this.kept[k]] = weight));
    return weights;
  }

  /** Values at the sites, made independent. Two of these multiply to their product under the inverse covariance. */
  whitened(columns: readonly ((site: number) => number)[]): Float64Array[] {
    const vectors = columns.map((valueOf) => this.ofKept(valueOf));
    return this.kept.length > 0 ? whiten(this.factor, vectors) : vectors;
  }

  /** Passes `read` each query's whitened covariances with the sites. Their squares sum to the variance that is explained. */
  explain<Query, Result>(
    queries: readonly Query[],
    covariance: (query: Query, site: number) => number,
    read: (weights: Float64Array, query: Query) => Result,
  ): Result[] {
    const results: Result[] = [];
    for (let first = 0; first < queries.length; first += BATCH) {
      const batch = queries.slice(first, first + BATCH);
      this.whitened(batch.map((query) => (site) => covariance(query, site))).forEach((weights, k) =>
        results.push(read(weights, batch[k])),
      );
    }
    return results;
  }

  get logDeterminant(): number {
    return logDeterminant(this.factor);
  }
}
