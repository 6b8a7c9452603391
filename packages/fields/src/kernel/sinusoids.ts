import { kernelFor, START } from "./instance.js";

/** One term of a sum: amplitude × cos(2π (phase + frequency · x)). */
export interface Sinusoid {
  readonly amplitude: number;
  /** In turns. */
  readonly phase: number;
  /** In turns per unit along each axis. */
  readonly frequency: readonly number[];
}

/** A sum of sinusoids over two or more axes. Each value depends on its own coordinates alone, bit for bit. */
export interface SinusoidSum {
  readonly terms: readonly Sinusoid[];
  /** `coordinates` holds one point after another. */
  at(coordinates: Float64Array): Float64Array;
  /** The mean along each segment, given as its midpoint and then half the way from one end to the other. */
  meanOn(segments: Float64Array): Float64Array;
}

const BATCH = 1024;

const dot = (frequency: readonly number[], values: Float64Array, from: number) =>
  frequency.reduce((sum, turns, axis) => sum + turns * values[from + axis], 0);

const cosOfTurns = (turns: number) => Math.cos(2 * Math.PI * (turns - Math.round(turns)));

/** The twin of assembly/index.ts. `width` is the number of axes for points, and twice that for segments. */
export function plainSums(terms: readonly Sinusoid[], inputs: Float64Array, width: number): Float64Array {
  return new Float64Array(inputs.length / width).map((_, i) =>
    terms.reduce((sum, { amplitude, phase, frequency }) => {
      const span =
        width > frequency.length ? 2 * Math.PI * dot(frequency, inputs, i * width + frequency.length) : 0;
      return (
        sum +
        amplitude *
          cosOfTurns(phase + dot(frequency, inputs, i * width)) *
          (span === 0 ? 1 : Math.sin(span) / span)
      );
    }, 0),
  );
}

function packed(terms: readonly Sinusoid[], axes: number): Int32Array {
  const groupDoubles = 4 * (axes + 1) + 2;
  const doubles = new Float64Array(groupDoubles * Math.ceil(terms.length / 4));
  const floats = new Float32Array(doubles.buffer);
  terms.forEach(({ amplitude, phase, frequency }, n) => {
    const [group, lane] = [groupDoubles * (n >> 2), n & 3];
    doubles[group + lane] = phase;
    for (let axis = 0; axis < axes; axis++) doubles[group + 4 * (axis + 1) + lane] = frequency[axis];
    floats[2 * (group + 4 * (axes + 1)) + lane] = amplitude;
  });
  return new Int32Array(doubles.buffer);
}

export function sinusoidSum(terms: readonly Sinusoid[]): SinusoidSum {
  const axes = terms[0].frequency.length;
  const table = packed(terms, axes);
  const end = START + table.byteLength;
  const results = end + 16 * axes * BATCH;
  const phases = results + 8 * BATCH;
  function run(name: "sumAtPoints" | "meanOnSegments", inputs: Float64Array, width: number): Float64Array {
    const held = kernelFor(table, phases + 16 * Math.ceil(terms.length / 4));
    if (!held) return plainSums(terms, inputs, width);
    const { functions, doubles, words } = held.kernel;
    if (!held.isLoaded) words.set(table, START / 4);
    const values = new Float64Array(inputs.length / width);
    for (let first = 0; first < values.length; first += BATCH) {
      const count = Math.min(BATCH, values.length - first);
      for (let k = 0; k < count * width; k++) doubles[end / 8 + k] = inputs[first * width + k];
      functions[name](START, end, axes, end, results, count, phases);
      for (let k = 0; k < count; k++) values[first + k] = doubles[results / 8 + k];
    }
    return values;
  }
  return {
    terms,
    at: (coordinates) => run("sumAtPoints", coordinates, axes),
    meanOn: (segments) => run("meanOnSegments", segments, 2 * axes),
  };
}
