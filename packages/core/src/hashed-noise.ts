import { avalanche, randomStreams, type Seed } from "./random.js";

/** Random numbers that are addressed by coordinates instead of drawn in order. */
export interface HashedNoise {
  /** 64 random bits for these coordinates. The array is reused by the next call. */
  bitsAt(coordinates: ArrayLike<number>): Int32Array;
  /** A standard normal, independent of that at any other coordinates. */
  normalAt(coordinates: ArrayLike<number>): number;
}

/** White noise on any coordinates, whole or not. All 64 bits of each count, so it never repeats. */
export function hashedNoise(seed: Seed, label: string): HashedNoise {
  const { key } = randomStreams(seed, label);
  const view = new DataView(new ArrayBuffer(8));
  const bits = new Int32Array(2);
  function bitsAt(coordinates: ArrayLike<number>): Int32Array {
    let first = key[0];
    let second = key[1];
    for (let k = 0; k < coordinates.length; k++) {
      // Adding 0 turns −0 into 0.
      view.setFloat64(0, coordinates[k] + 0);
      first = avalanche(first ^ view.getInt32(0));
      second = avalanche((second + first) ^ view.getInt32(4));
      first = avalanche((first + second + key[2]) | 0);
    }
    bits[0] = first;
    bits[1] = avalanche((second + key[3]) ^ first);
    return bits;
  }
  function normalAt(coordinates: ArrayLike<number>): number {
    bitsAt(coordinates);
    return (
      Math.sqrt(-2 * Math.log(((bits[0] >>> 0) + 0.5) / 2 ** 32)) *
      Math.cos((2 * Math.PI * bits[1]) / 2 ** 32)
    );
  }
  return { bitsAt, normalAt };
}
