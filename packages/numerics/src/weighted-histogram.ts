import { InputError } from "@shadowfield/core";
import { ByteReader, ByteWriter } from "./packing.js";

/** Bins per doubling of the value, as in `BlockHistogram`. */
const BIN_BITS = 10;
/** A weight is a whole number from 128 to 2048 times the unit of its class, so that sums are exact in any order. */
const CLASS_BITS = 5;
const UNITS = Array.from({ length: 1 << CLASS_BITS }, (_, weightClass) => 2 ** (4 * weightClass - 114));
const MAX_WEIGHT = 2048 * UNITS[UNITS.length - 1];
/** Count, sum of weights, sum of their squares, least value and greatest value. */
const FIELDS = 5;

/** Where a packed `BlockHistogram` starts with its number of groups, a weighted one has this. */
export const WEIGHTED_MARK = 0;

/** The samples whose values are within 0.1 % of each other. */
export interface WeightedBin {
  count: number;
  weight: number;
  squareWeight: number;
  least: number;
  greatest: number;
}

/**
 * The empirical distribution of nonnegative samples with weights, as importance sampling gives them. Its memory does
 * not grow with their number, and their order changes nothing. A weight is rounded by at most 0.4 %, up or down.
 */
export class WeightedHistogram {
  /** The number of samples. */
  size = 0;
  private readonly offsets = new Map<number, number>();
  private cells = new Float64Array(1024 * FIELDS);
  private readonly bits = new DataView(new ArrayBuffer(8));

  add(value: number, weight: number): void {
    if (!(value >= 0 && value < Infinity && weight >= 0 && weight < MAX_WEIGHT))
      throw new InputError(`A sample of ${value} with the weight ${weight} cannot be counted.`);
    this.bits.setFloat64(0, weight);
    const weightClass = Math.max(0, ((this.bits.getUint32(0) >>> 20) - 1023 + 107) >> 2);
    const units = Math.round(weight / UNITS[weightClass]);
    this.merge(weightClass, 1, units, units * units, value, value);
  }

  /** The bins that hold a sample, rising. */
  bins(): WeightedBin[] {
    const bins: WeightedBin[] = [];
    let last = -1;
    this.visit((key, count, units, squareUnits, least, greatest) => {
      if (key >> CLASS_BITS !== last) bins.push({ count: 0, weight: 0, squareWeight: 0, least, greatest });
      last = key >> CLASS_BITS;
      const bin = bins[bins.length - 1];
      const unit = UNITS[key % UNITS.length];
      bin.count += count;
      bin.weight += units * unit;
      bin.squareWeight += squareUnits * unit * unit;
      bin.least = Math.min(bin.least, least);
      bin.greatest = Math.max(bin.greatest, greatest);
    });
    return bins;
  }

  /** The sums as bytes, which are the same for the same samples in any order. */
  pack(): Uint8Array {
    const writer = new ByteWriter();
    writer.count(WEIGHTED_MARK);
    this.visit((key, count, units, squareUnits, least, greatest) => {
      for (const whole of [key % UNITS.length, count, units, squareUnits]) writer.count(whole);
      writer.double(least);
      if (count > 1) writer.double(greatest);
    });
    return writer.bytes();
  }

  /** Counts the samples of a packed histogram, exactly as if each had been added. */
  addPacked(bytes: Uint8Array): void {
    const reader = new ByteReader(bytes);
    if (reader.count() !== WEIGHTED_MARK)
      throw new InputError("A histogram without weights cannot be added to one with weights.");
    while (!reader.isAtEnd) {
      const [weightClass, count, units, squareUnits] = [0, 1, 2, 3].map(() => reader.count());
      const least = reader.double();
      this.merge(weightClass, count, units, squareUnits, least, count > 1 ? reader.double() : least);
    }
  }

  private merge(
    weightClass: number,
    count: number,
    units: number,
    squareUnits: number,
    least: number,
    greatest: number,
  ): void {
    this.bits.setFloat64(0, least);
    const key = ((this.bits.getUint32(0) >>> (20 - BIN_BITS)) << CLASS_BITS) | weightClass;
    const at = this.offsets.get(key) ?? this.open(key);
    const { cells } = this;
    this.size += count;
    cells[at] += count;
    cells[at + 1] += units;
    cells[at + 2] += squareUnits;
    if (least < cells[at + 3]) cells[at + 3] = least;
    if (greatest > cells[at + 4]) cells[at + 4] = greatest;
  }

  private open(key: number): number {
    const at = FIELDS * this.offsets.size;
    if (at === this.cells.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.cells);
      this.cells = larger;
    }
    this.offsets.set(key, at);
    this.cells[at + 3] = Infinity;
    return at;
  }

  private visit(visitor: (key: number, ...fields: [number, number, number, number, number]) => void): void {
    const { cells } = this;
    for (const key of Int32Array.from(this.offsets.keys()).sort()) {
      const at = this.offsets.get(key) as number;
      visitor(key, cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + 4]);
    }
  }
}
