import { type Kernel, LANES } from "../../kernel/kernel.js";
import { type Push, tabulate } from "../model.js";

/** Interferers or clusters that a trial handles at a time. */
export const TERM_CHUNK = 256;

/** Up to four pushes whose likelihood ratios are summed side by side. */
interface Group {
  readonly indices: readonly number[];
  readonly table: number;
  /** Only collective pushes have these. */
  readonly scales?: number;
}

function groupsOf(kernel: Kernel, pushes: readonly Push[], kind: Push["kind"]): Group[] {
  const all = pushes.flatMap((push, index) => (push.kind === kind ? [index] : []));
  return Array.from({ length: Math.ceil(all.length / LANES) }, (_, group) => {
    const indices = all.slice(LANES * group, LANES * (group + 1));
    const members = indices.map((index) => pushes[index]);
    const table = new Float32Array(2 * LANES * members[0].offsets.length);
    members.forEach(({ offsets, slopes }, lane) => {
      for (let k = 0, row = lane; k < offsets.length; k++, row += 2 * LANES) {
        table[row] = offsets[k];
        table[row + LANES] = slopes[k];
      }
    });
    const scaleOf = (push?: Push) => (push?.kind === "collective" ? push.gainScale : 0);
    const scales =
      kind === "collective" ? kernel.floats(tabulate(LANES, (lane) => scaleOf(members[lane]))) : undefined;
    return { indices, table: kernel.floats(table), scales };
  });
}

/** Some drawn interferers, or clusters, of one trial, with what the likelihood ratios need to know of each. */
export class Terms {
  count = 0;
  /** These are byte addresses in the kernel. */
  readonly sites: number;
  /** The random part of each level, in three: what it shares with others, its own normal's, and its gains' normals'. */
  readonly shared: number;
  readonly own: number;
  readonly gains: number;
  private readonly total: number;
  private readonly groups: readonly Group[];

  /** It serves the pushes of these kinds. */
  constructor(
    private readonly kernel: Kernel,
    pushes: readonly Push[],
    kinds: readonly Push["kind"][],
  ) {
    [this.sites, this.shared, this.own, this.gains] = [0, 1, 2, 3].map(() =>
      kernel.vectors(TERM_CHUNK / LANES),
    );
    this.total = kernel.vectors(1);
    this.groups = kinds.flatMap((kind) => groupsOf(kernel, pushes, kind));
  }

  /** One without gains. */
  add(site: number, shared: number, own: number, ratios: Float64Array): void {
    const { floats, words } = this.kernel.heap;
    words[(this.sites >> 2) + this.count] = site;
    floats[(this.shared >> 2) + this.count] = shared;
    floats[(this.own >> 2) + this.count] = own;
    if (++this.count === TERM_CHUNK) this.flush(ratios);
  }

  /** Adds their parts to the pushes' likelihood ratios, or for a collective push to the logarithm of that. */
  flush(ratios: Float64Array): void {
    const { count, sites, shared, own, gains, total, groups } = this;
    const { stages, heap } = this.kernel;
    for (let k = 0; k < groups.length; k++) {
      const { indices, table, scales } = groups[k];
      if (scales === undefined) stages.sumFocused(total, sites, shared, own, gains, count, table);
      else stages.sumCollective(total, sites, scales, own, gains, count, table);
      for (let lane = 0; lane < indices.length; lane++)
        ratios[indices[lane]] += heap.floats[(total >> 2) + lane];
    }
    this.count = 0;
  }
}
