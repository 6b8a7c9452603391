import seedrandom from "seedrandom";
import { describeValue, fieldTypeError } from "./errors.js";
import type { Field } from "./fields.js";

/** The source of all randomness in a result. `1` and `"1"` are the same seed. */
export type Seed = number | string;

/** Reads a seed. Text that spells a number becomes that number, so that one seed is reported one way. */
export const seedField: Field<Seed> = {
  read(value, path) {
    if (typeof value !== "string" && !Number.isFinite(value))
      throw fieldTypeError(path, `must be a finite number or text, but is ${describeValue(value)}.`);
    return Number.isFinite(Number(value)) && String(Number(value)) === value
      ? Number(value)
      : (value as Seed);
  },
  schema: { type: ["number", "string"] },
};

/** A stream of independent random numbers. */
export interface Random {
  /** Uniform on (0, 1), in steps of 2⁻³²; never 0 or 1. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
}

/** A family of independent streams, numbered from 0. */
export interface RandomStreams {
  /** The 256 bits that identify the family, for kernels that run its streams themselves. */
  readonly key: Int32Array;
  /** Stream number `index`, from its start. */
  at(index: number): Random;
}

/** A bijection of 32-bit words in which every input bit reaches every output bit (MurmurHash3's finaliser). */
export function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Two xoshiro128+ generators (Blackman and Vigna 2021) that take turns. One alone would make a SIMD
 * kernel wait for each word before it could start the next.
 */
class Stream implements Random {
  private readonly state: number[] = [];
  private turn = 0;
  private spare = NaN;

  constructor(key: Int32Array, index: number) {
    const high = Math.floor(index / 2 ** 32);
    for (let i = 0; i < 8; i++) {
      this.state.push(avalanche((avalanche(key[i] ^ index) + key[(i + 1) & 7] + high) | 0));
    }
  }

  uniform(): number {
    const { state, turn } = this;
    const word = (state[turn] + state[turn + 3]) >>> 0;
    const second = state[turn + 1];
    const third = state[turn + 2] ^ state[turn];
    const fourth = state[turn + 3] ^ second;
    state[turn] ^= fourth;
    state[turn + 1] = second ^ third;
    state[turn + 2] = third ^ (second << 9);
    state[turn + 3] = (fourth << 11) | (fourth >>> 21);
    this.turn = turn ^ 4;
    return (word + 0.5) / 2 ** 32;
  }

  /** Box-Muller, which uses a fixed count of words and so stays in step with its SIMD twin. */
  normal(): number {
    const { spare } = this;
    this.spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angleRad = 2 * Math.PI * this.uniform();
    this.spare = radius * Math.sin(angleRad);
    return radius * Math.cos(angleRad);
  }
}

/**
 * Splits a seed into independent streams by label and index, so that work can be cut up and
 * reordered without changing a single number.
 * @example
 * randomStreams(1, "layout").at(0).normal();
 */
export function randomStreams(seed: Seed, label: string): RandomStreams {
  const generator = seedrandom(JSON.stringify([String(seedField.read(seed, "seed")), label]));
  const key = Int32Array.from({ length: 8 }, () => generator.int32());
  return { key, at: (index) => new Stream(key, index) };
}

/** A seed from the system's entropy, short enough to retype. */
export function freshSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0] >>> 2;
}

/** The seed of a part of a result, independent of the whole's and of every other label's. */
export function childSeed(seed: Seed, label: string): Seed {
  return JSON.stringify([String(seed), label]);
}
