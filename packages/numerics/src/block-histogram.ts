import { InputError } from "@shadowfield/core";
import { ByteReader, ByteWriter } from "./packing.js";

/** Bins per doubling of the value: each is at most 0.1 % (0.004 dB) wide. */
const BIN_BITS = 10;
const BINS = 1 << BIN_BITS;

/** One doubling of the value. Only those that receive a sample are allocated. */
interface Octave {
  total: number;
  readonly counts: Float64Array;
  readonly least: Float64Array;
  readonly greatest: Float64Array;
  /** Index: bin × groups + group. */
  readonly groupCounts: Uint32Array;
}

/**
 * The empirical distribution of nonnegative samples, in memory that does not grow with their number.
 * Samples are counted apart by group, so that the spread between independent groups can be measured.
 * The order in which samples arrive changes nothing.
 */
export class BlockHistogram {
  /** Samples in each group. */
  readonly groupSizes: Float64Array;
  private readonly groupZeros: Float64Array;
  private readonly octaves = new Array<Octave | undefined>(2048).fill(undefined);
  private readonly bits = new DataView(new ArrayBuffer(8));

  constructor(groups = 1) {
    this.groupSizes = new Float64Array(groups);
    this.groupZeros = new Float64Array(groups);
  }

  /** The number of samples. */
  get size(): number {
    return this.groupSizes.reduce((sum, size) => sum + size);
  }

  /** Counts one sample. */
  add(value: number, group = 0): void {
    if (!(value >= 0 && value < Infinity)) {
      throw new InputError(`A sample must be finite and at least 0, but is ${value}.`);
    }
    const groups = this.groupSizes.length;
    this.groupSizes[group]++;
    if (value === 0) {
      this.groupZeros[group]++;
      return;
    }
    const key = this.keyOf(value);
    const octave = this.octaveOf(key);
    const bin = key & (BINS - 1);
    octave.total++;
    octave.counts[bin]++;
    if (groups > 1) octave.groupCounts[bin * groups + group]++;
    if (value < octave.least[bin]) octave.least[bin] = value;
    if (value > octave.greatest[bin]) octave.greatest[bin] = value;
  }

  /**
   * The sample of this rank, from 1 for the least to `size` for the greatest. Ranks below give 0, and ranks
   * above `Infinity`. Within a bin, samples count as evenly spaced between its least and its greatest.
   */
  atRank(rank: number): number {
    let rest = rank - this.groupZeros.reduce((sum, zeros) => sum + zeros);
    if (rest < 1) return 0;
    for (const octave of this.octaves) {
      if (!octave) continue;
      if (rest > octave.total) {
        rest -= octave.total;
        continue;
      }
      let bin = 0;
      while (rest > octave.counts[bin]) rest -= octave.counts[bin++];
      const share = (rest - 1) / Math.max(1, octave.counts[bin] - 1);
      return octave.least[bin] + share * (octave.greatest[bin] - octave.least[bin]);
    }
    return Infinity;
  }

  /** How many samples of each group are at most `value`. */
  countsAtMost(value: number): Float64Array {
    const counts = this.groupZeros.slice();
    if (value <= 0) return value < 0 ? counts.fill(0) : counts;
    const groups = counts.length;
    const last = this.keyOf(value);
    this.octaves.forEach((octave, index) => {
      for (let bin = 0; octave && bin < BINS && index * BINS + bin <= last; bin++) {
        const count = octave.counts[bin];
        if (count === 0 || value < octave.least[bin]) continue;
        const position = (value - octave.least[bin]) / (octave.greatest[bin] - octave.least[bin]);
        const share = position < 1 ? (1 + position * (count - 1)) / count : 1;
        if (groups === 1) counts[0] += share * count;
        else for (let g = 0; g < groups; g++) counts[g] += share * octave.groupCounts[bin * groups + g];
      }
    });
    return counts;
  }

  /** The counts as bytes, which are the same for the same samples in any order. */
  pack(): Uint8Array {
    const groups = this.groupSizes.length;
    const writer = new ByteWriter();
    writer.count(groups);
    for (const zeros of this.groupZeros) writer.count(zeros);
    this.octaves.forEach((octave) => {
      for (let bin = 0; octave && bin < BINS; bin++) {
        if (octave.counts[bin] === 0) continue;
        if (groups === 1) writer.count(octave.counts[bin]);
        else for (let g = 0; g < groups; g++) writer.count(octave.groupCounts[bin * groups + g]);
        writer.double(octave.least[bin]);
        if (octave.counts[bin] > 1) writer.double(octave.greatest[bin]);
      }
    });
    return writer.bytes();
  }

  /** Counts the samples of a packed histogram with as many groups, exactly as if each had been added. */
  addPacked(bytes: Uint8Array): void {
    const groups = this.groupSizes.length;
    const reader = new ByteReader(bytes);
    const packedGroups = reader.count();
    if (packedGroups !== groups)
      throw new InputError(`A histogram of ${packedGroups} groups cannot be added to one of ${groups}.`);
    const counts = new Float64Array(groups);
    const readCounts = () => {
      let total = 0;
      for (let g = 0; g < groups; g++) {
        total += counts[g] = reader.count();
        this.groupSizes[g] += counts[g];
      }
      return total;
    };
    readCounts();
    counts.forEach((zeros, g) => (this.groupZeros[g] += zeros));
    while (!reader.isAtEnd) {
      const total = readCounts();
      const least = reader.double();
      const greatest = total > 1 ? reader.double() : least;
      const key = this.keyOf(least);
      const [octave, bin] = [this.octaveOf(key), key & (BINS - 1)];
      octave.total += total;
      octave.counts[bin] += total;
      if (groups > 1) for (let g = 0; g < groups; g++) octave.groupCounts[bin * groups + g] += counts[g];
      octave.least[bin] = Math.min(octave.least[bin], least);
      octave.greatest[bin] = Math.max(octave.greatest[bin], greatest);
    }
  }

  private octaveOf(key: number): Octave {
    return (this.octaves[key >> BIN_BITS] ??= {
      total: 0,
      counts: new Float64Array(BINS),
      least: new Float64Array(BINS).fill(Infinity),
      greatest: new Float64Array(BINS),
      groupCounts: new Uint32Array(BINS * this.groupSizes.length),
    });
  }

  /** The exponent and leading mantissa bits of a positive double, which rise with its value. */
  private keyOf(value: number): number {
    this.bits.setFloat64(0, value);
    return this.bits.getUint32(0) >>> (20 - BIN_BITS);
  }
}
