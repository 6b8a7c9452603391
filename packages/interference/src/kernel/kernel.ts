import type { RandomStreams } from "@shadowfield/core";
import { lazyKernel } from "@shadowfield/core/parts";
import { FIRST_FREE_ADDRESS, KERNEL_BASE64 } from "./binary.generated.js";

/** Trials that run side by side in one vector. */
export const LANES = 4;
export const VECTOR_BYTES = 16;
/** Interferers that pass through the stages at a time: few enough for the buffers to stay in the first-level cache. */
export const CHUNK = 128;
/** Converts dB to the kernel's unit, doublings of power. */
export const DOUBLINGS_PER_DB = Math.log2(10) / 10;

/** The functions of assembly/index.ts. Their parameters are documented there. */
export type Stages = Record<
  | "addAntenna"
  | "addPowerControl"
  | "addRandomGain"
  | "addResidual"
  | "blendField"
  | "dropBeyondCount"
  | "exponentiate"
  | "fillNormals"
  | "fillVectors"
  | "fillWords"
  | "filterField"
  | "gatherCells"
  | "locateCells"
  | "multiplyBlocks"
  | "multiplyLower"
  | "nextExcluded"
  | "packNormals"
  | "pickCenters"
  | "pickSites"
  | "placeInAnnulus"
  | "placeInRectangle"
  | "placeInTriangles"
  | "readCells"
  | "readMotions"
  | "readRadialTable"
  | "recurseNeighbours"
  | "replaceExcluded"
  | "scatter"
  | "seedStreams"
  | "shadeCells"
  | "shadeLanes"
  | "shadeShared"
  | "shadeSites"
  | "silenceInactive"
  | "sumCollective"
  | "sumFocused"
  | "sumPools"
  | "sumPower"
  | "sumTilted"
  | "toCartesian"
  | "toPolar"
  | "toSquareRadii",
  (...parameters: number[]) => number
>;

/** Four neighbouring streams of a family, inside the kernel. */
export interface LaneStreams {
  readonly state: number;
  /** Starts the streams from number `first` on. */
  start(first: number): void;
}

export const PAGE_BYTES = 65_536;
const newInstance = lazyKernel(KERNEL_BASE64);

/** Stages, and the memory that they work in. */
export interface Instance {
  readonly stages: Stages;
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): unknown };
}

/** A kernel in WebAssembly SIMD, where there can be one. */
export function simdKernel(): Kernel | undefined {
  const instance = newInstance();
  if (!instance) return undefined;
  const { memory, ...stages } = instance;
  return new Kernel({ stages: stages as Stages, memory: memory as WebAssembly.Memory });
}

/** One instance of the kernel, with its memory handed out from the bottom up. */
export class Kernel {
  readonly stages: Stages;
  private readonly memory: Instance["memory"];
  /** Where the next allocation starts. Setting it back frees what was allocated since. */
  top = FIRST_FREE_ADDRESS;
  private views!: { bytes: Uint8Array; floats: Float32Array; doubles: Float64Array; words: Int32Array };

  constructor({ stages, memory }: Instance) {
    this.stages = stages;
    this.memory = memory;
    this.grow(0);
  }

  /** Views of the memory, valid until the next allocation. */
  get heap() {
    return this.views;
  }

  /** Memory that has not been freed before is zero. */
  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 64) * 64;
    const missing = this.top - this.views.bytes.length;
    if (missing > 0) this.grow(Math.ceil(missing / PAGE_BYTES));
    return address;
  }

  /** One vector more than asked for, since random numbers are drawn in pairs. */
  vectors(count: number): number {
    return this.allocate(VECTOR_BYTES * (count + 1));
  }

  floats(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.views.floats.set(values, address / 4);
    return address;
  }

  doubles(values: ArrayLike<number>): number {
    const address = this.allocate(8 * values.length);
    this.views.doubles.set(values, address / 8);
    return address;
  }

  words(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.views.words.set(values, address / 4);
    return address;
  }

  streams(family: RandomStreams): LaneStreams {
    const key = this.words(family.key);
    const state = this.vectors(8);
    return { state, start: (first) => this.stages.seedStreams(state, key, first) };
  }

  private grow(pages: number): void {
    this.memory.grow(pages);
    const { buffer } = this.memory;
    this.views = {
      bytes: new Uint8Array(buffer),
      floats: new Float32Array(buffer),
      doubles: new Float64Array(buffer),
      words: new Int32Array(buffer),
    };
  }
}
