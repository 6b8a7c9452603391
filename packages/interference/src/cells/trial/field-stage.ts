import type { RandomStreams } from "@shadowfield/core";
import { dot } from "@shadowfield/numerics/parts";
import { type Kernel, LANES, type LaneStreams, VECTOR_BYTES } from "../../kernel/kernel.js";
import { BLOCK_ROWS, type CellModel, type Push, rowStart, tabulate, total } from "../model.js";
import type { TrialState } from "./trial-state.js";

/** A row's length in units of its entries, and a normal's unit. Their product leaves room for a value of 32 deviations. */
const ROW_UNITS = 32_767;
const NORMAL_UNITS = 2048;

/** Rows in the layout of `multiplyBlocks` in assembly/cells.ts. A row may end early. */
function blockMatrix(rows: readonly Float64Array[]): Int32Array {
  const blocks = Array.from({ length: Math.ceil(rows.length / BLOCK_ROWS) }, (_, k) =>
    rows.slice(BLOCK_ROWS * k, BLOCK_ROWS * (k + 1)),
  );
  const pairs = blocks.map((block) => Math.ceil(Math.max(...block.map(({ length }) => length)) / 2));
  const words = new Int32Array((1 + BLOCK_ROWS) * (blocks.length + total(pairs)));
  const floats = new Float32Array(words.buffer);
  let at = 0;
  blocks.forEach((block, index) => {
    const head = at;
    const units = block.map((row) => Math.sqrt(dot(row, row)) / ROW_UNITS || 1);
    units.forEach((unit, k) => (floats[head + 1 + k] = unit / NORMAL_UNITS));
    const entry = (k: number, column: number) =>
      column < block[k].length ? Math.round(block[k][column] / units[k]) : 0;
    at += 1 + BLOCK_ROWS;
    for (let pair = 0; pair < pairs[index]; pair++) {
      let bits = 0;
      for (let k = 0; k < block.length; k++)
        bits |= words[at + 1 + k] = (entry(k, 2 * pair) & 0xffff) | (entry(k, 2 * pair + 1) << 16);
      if (bits === 0) continue;
      words[at] = VECTOR_BYTES * pair;
      words[head]++;
      at += 1 + BLOCK_ROWS;
    }
  });
  return words.subarray(0, at);
}

/** Draws the fields of four trials at a time. Addresses that it shows are indices of floats, four for each cell. */
export class FieldStage {
  /** The cells' values G, and e^G. */
  readonly values: number;
  readonly gains: number;
  private readonly normals: number;
  private readonly packed: number;
  private readonly streams: LaneStreams;
  private readonly matrix: number;
  private readonly blocks: number;
  private readonly poolTable: number;
  private readonly poolTotals: number;
  /** By push: where its sum over the cells lands. */
  private readonly sums: number[];
  private readonly patches: { readonly sum: number; readonly table: number }[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly model: CellModel,
    pushes: readonly Push[],
    family: RandomStreams,
  ) {
    const { cellCount, lower } = model;
    const rows = Array.from({ length: cellCount }, (_, c) => lower.subarray(rowStart(c), rowStart(c + 1)));
    this.streams = kernel.streams(family);
    this.normals = kernel.vectors(cellCount) / 4;
    this.packed = kernel.vectors(Math.ceil(cellCount / 2));
    this.gains = kernel.vectors(cellCount) / 4;
    this.values = kernel.vectors(cellCount + pushes.length + BLOCK_ROWS) / 4;
    this.sums = pushes.map((push) => {
      // The product of a collective push's shifts with the normals is one more row of the matrix.
      if (push.kind === "collective") return this.values + LANES * (rows.push(push.fieldShifts) - 1);
      if (push.kind !== "patch") return 0;
      const table = kernel.floats(
        [...push.offsets].flatMap((offset, c) => [Math.max(-1e30, offset), push.slopes[c]]),
      );
      this.patches.push({ sum: kernel.vectors(1), table });
      return this.patches[this.patches.length - 1].sum / 4;
    });
    const columns = [model.pool.means, model.pool.squares, model.clusters?.pooledSquares];
    this.poolTable = kernel.doubles(
      tabulate(3 * cellCount, (at) => columns[at % 3]?.[Math.floor(at / 3)] ?? 0),
    );
    this.poolTotals = kernel.vectors(6);
    this.matrix = kernel.words(blockMatrix(rows));
    this.blocks = Math.ceil(rows.length / BLOCK_ROWS);
  }

  /** Draws the normals of the trials from number `first` on. */
  start(first: number): void {
    this.streams.start(first);
    this.kernel.stages.fillNormals(this.streams.state, 4 * this.normals, this.model.cellCount);
  }

  /** Tilts one trial's field by e^(slope G), with G the value of this cell. */
  tilt(lane: number, cell: number, slope: number): void {
    const { lower } = this.model;
    const { floats } = this.kernel.heap;
    for (let d = 0, at = this.normals + lane, row = rowStart(cell); d <= cell; d++, at += LANES)
      floats[at] += slope * lower[row + d];
  }

  shift(lane: number, shifts: Float64Array): void {
    const { floats } = this.kernel.heap;
    for (let d = 0, at = this.normals + lane; d < shifts.length; d++, at += LANES) floats[at] += shifts[d];
  }

  finish(): void {
    const { stages } = this.kernel;
    const { cellCount } = this.model;
    stages.packNormals(this.packed, 4 * this.normals, cellCount);
    stages.multiplyBlocks(4 * this.values, this.packed, this.matrix, this.blocks);
    stages.exponentiate(4 * this.gains, 4 * this.values, cellCount);
    stages.sumPools(this.poolTotals, 4 * this.gains, cellCount, this.poolTable);
    for (const { sum, table } of this.patches) stages.sumTilted(sum, 4 * this.values, cellCount, table);
  }

  /** The pool's sum over the cells: of its means, of its squares, or of those of its clusters. */
  pooled(moment: 0 | 1 | 2, lane: number): number {
    return this.kernel.heap.doubles[(this.poolTotals >> 3) + LANES * moment + lane];
  }

  /** Adds `scale` times each cell's part of the pool's mean to the trial's sources, if it tracks them. */
  attribute({ sources, lane }: TrialState, scale: number): void {
    const { means } = this.model.pool;
    for (let c = 0; sources && c < means.length; c++)
      sources.cells[c] += scale * means[c] * this.kernel.heap.floats[this.gains + lane + LANES * c];
  }

  /** For a patch, its likelihood ratio; for a collective push, the field's part of the logarithm of that. */
  sumOf(push: number, lane: number): number {
    return this.kernel.heap.floats[this.sums[push] + lane];
  }
}
