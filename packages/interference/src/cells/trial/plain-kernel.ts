// The stages that the method `cells` uses, in TypeScript, for where there is no WebAssembly SIMD.
import type { Random, RandomStreams } from "@shadowfield/core";
import {
  type Instance,
  Kernel,
  LANES,
  type LaneStreams,
  PAGE_BYTES,
  type Stages,
} from "../../kernel/kernel.js";

class PlainMemory {
  buffer = new ArrayBuffer(PAGE_BYTES);

  grow(pages: number): void {
    const bytes = new Uint8Array(this.buffer.byteLength + pages * PAGE_BYTES);
    bytes.set(new Uint8Array(this.buffer));
    this.buffer = bytes.buffer;
  }
}

const exp = (x: number) => 2 ** Math.max(-110, Math.min(110, x / Math.LN2));

const dotOfHalves = (a: number, b: number) => (a >> 16) * (b >> 16) + ((a << 16) >> 16) * ((b << 16) >> 16);

export class PlainKernel extends Kernel {
  /** The four streams at each state's address. */
  private readonly lanes = new Map<number, Random[]>();

  constructor() {
    super({ stages: {} as Stages, memory: new PlainMemory() } satisfies Instance);
    Object.assign(this.stages, this.twins());
  }

  override streams(family: RandomStreams): LaneStreams {
    const state = this.vectors(1);
    const start = (first: number) =>
      this.lanes.set(
        state,
        Array.from({ length: LANES }, (_, lane) => family.at(first + lane)),
      );
    return { state, start };
  }

  private fill(
    state: number,
    into: Float32Array | Int32Array,
    at: number,
    count: number,
    draw: (random: Random) => number,
  ) {
    const lanes = this.lanes.get(state) as Random[];
    for (let i = 0; i < LANES * (count + (count & 1)); i++) into[at / 4 + i] = draw(lanes[i % LANES]);
  }

  private sumOverSites(
    total: number,
    sites: number,
    count: number,
    table: number,
    term: (floats: Float32Array, i: number, offset: number, slope: number, lane: number) => number,
  ): void {
    const { floats, words } = this.heap;
    for (let lane = 0; lane < LANES; lane++) {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const row = table / 4 + 2 * LANES * words[sites / 4 + i] + lane;
        sum += term(floats, i, floats[row], floats[row + LANES], lane);
      }
      floats[total / 4 + lane] = sum;
    }
  }

  private twins(): Partial<Record<keyof Stages, (...parameters: number[]) => void>> {
    return {
      fillWords: (state, words, count) =>
        this.fill(state, this.heap.words, words, count, (random) => Math.floor(2 ** 32 * random.uniform())),
      fillNormals: (state, normals, count) =>
        this.fill(state, this.heap.floats, normals, count, (random) => random.normal()),
      packNormals: (packed, normals, count) => {
        const { floats, words } = this.heap;
        const quantize = (at: number) =>
          Math.round(2048 * Math.max(-15.99, Math.min(15.99, floats[normals / 4 + at])));
        for (let i = 0; i < LANES * Math.ceil(count / 2); i++) {
          const at = 2 * i - (i & 3);
          words[packed / 4 + i] = (quantize(at) & 0xffff) | (quantize(at + LANES) << 16);
        }
      },
      multiplyBlocks: (outputs, inputs, matrix, blocks) => {
        const { floats, words } = this.heap;
        const sums = new Int32Array(8 * LANES);
        for (let block = 0, head = matrix / 4; block < blocks; block++, head += 9 + 9 * words[head]) {
          sums.fill(0);
          for (let at = head + 9; at <= head + 9 * words[head]; at += 9)
            for (let k = 0; k < sums.length; k++)
              sums[k] += dotOfHalves(words[at + 1 + (k >> 2)], words[(inputs + words[at]) / 4 + (k & 3)]);
          sums.forEach(
            (sum, k) => (floats[outputs / 4 + sums.length * block + k] = sum * floats[head + 1 + (k >> 2)]),
          );
        }
      },
      exponentiate: (outputs, inputs, count) => {
        const { floats } = this.heap;
        for (let i = 0; i < LANES * count; i++) floats[outputs / 4 + i] = exp(floats[inputs / 4 + i]);
      },
      pickSites: (sites, from, count, table, rows) => {
        const { words } = this.heap;
        for (let i = 0, at = from / 4; i < count; i++, at += 2) {
          const site = Math.floor(((words[at] >>> 0) * rows) / 2 ** 32);
          const row = table / 4 + 2 * site;
          words[sites / 4 + i] = words[at + 1] >>> 0 < words[row] >>> 0 ? site : words[row + 1];
        }
      },
      shadeSites: (levels, shared, own, slopes, sites, count, table, values) => {
        const { floats, words } = this.heap;
        for (let i = 0; i < count; i++) {
          const row = table / 4 + 4 * words[sites / 4 + i];
          const sd = floats[row + 2];
          floats[shared / 4 + i] += floats[row + 1] * floats[(values + words[row + 3]) / 4];
          floats[own / 4 + i] = sd * (floats[own / 4 + i] + floats[slopes / 4 + i] * sd);
          floats[levels / 4 + i] = floats[row] + floats[shared / 4 + i] + floats[own / 4 + i];
        }
      },
      sumFocused: (total, sites, shared, own, gains, count, table) =>
        this.sumOverSites(total, sites, count, table, (floats, i, offset, slope) =>
          exp(offset + slope * (floats[shared / 4 + i] + floats[own / 4 + i] + floats[gains / 4 + i])),
        ),
      sumCollective: (total, sites, scales, own, gains, count, table) =>
        this.sumOverSites(
          total,
          sites,
          count,
          table,
          (floats, i, offset, slope, lane) =>
            offset + slope * (floats[own / 4 + i] + floats[scales / 4 + lane] * floats[gains / 4 + i]),
        ),
      sumPools: (totals, gains, count, table) => {
        const { floats, doubles } = this.heap;
        doubles.fill(0, totals / 8, totals / 8 + 3 * LANES);
        for (let i = 0; i < LANES * count; i++)
          for (let k = 0; k < 3; k++)
            doubles[totals / 8 + LANES * k + (i & 3)] +=
              floats[gains / 4 + i] ** Math.min(2, k + 1) * doubles[table / 8 + 3 * (i >> 2) + k];
      },
      sumTilted: (total, values, count, table) => {
        const { floats } = this.heap;
        floats.fill(0, total / 4, total / 4 + LANES);
        for (let i = 0; i < LANES * count; i++) {
          const row = table / 4 + 2 * (i >> 2);
          floats[total / 4 + (i & 3)] += exp(floats[row] + floats[row + 1] * floats[values / 4 + i]);
        }
      },
    };
  }
}
