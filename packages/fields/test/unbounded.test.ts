import { randomStreams } from "@shadowfield/core";
import { correlationKinds, correlationModel } from "@shadowfield/correlation";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { shadowField } from "../src/index.js";
import { plainTransform, transformOf } from "../src/kernel/fourier.js";
import { bulkNormals, plainNormals } from "../src/kernel/normals.js";
import { plainSums } from "../src/kernel/sinusoids.js";
import { drawWaves, sinusoidField, stationaryModel } from "../src/parts.js";
import { distance, expectCovariance, exponential, range } from "./helpers.js";

const base = { correlation: exponential(20), sigmaDb: 8 };
const UTM = [691_234.5, 5_334_567.25, 0];
const OFFSETS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [7, 7, 3],
  [-20, 0, 0],
  [3, -31, -12],
  [150, 40, 0],
];
const METHODS = [
  { sinusoids: 64 },
  { sinusoids: 64, frequencies: "random" },
  { sinusoids: 64, dimensions: 3 },
  { method: "filtered", stepM: 10, taps: 15, tileCells: 4 },
  { method: "filtered", stepM: 10, taps: 9, tileCells: 4, interpolation: "sinc", keepVariance: false },
  { method: "filtered", stepM: 20, taps: 5, tileCells: 2, dimensions: 3, interpolation: "nearest" },
];

describe.each(METHODS)("%j", (method) => {
  const fieldOf = (seed, more = {}) => shadowField({ ...base, nuggetDb: 3, ...method, ...more, seed });
  const axes = method.dimensions ?? 2;

  it("has its stated covariance at projected coordinates", () => {
    const points = OFFSETS.map((offset) => offset.map((x, axis) => x + UTM[axis]).slice(0, axes));
    const correlation = correlationModel(base.correlation);
    const { covariance } = fieldOf(0);
    expectCovariance(
      2000,
      (seed) => fieldOf(seed, { correlation }).sample(points),
      (i, j) => covariance(points[i], points[j]),
    );
  });

  it("changes no bit with order or batching", () => {
    const point = fc.array(fc.double({ min: -1e7, max: 1e7, noNaN: true }), {
      minLength: axes,
      maxLength: axes,
    });
    const [first, second] = [fieldOf(5), fieldOf("5")];
    fc.assert(
      fc.property(fc.array(point, { maxLength: 9 }), (points) => {
        expect(points.toReversed().map(second.at).reverse()).toEqual([...first.sample(points)]);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it("gives forty users on one spot one value", () => {
    expect(new Set(fieldOf(1).sample(range(40).map(() => [3.3, -7]))).size).toBe(1);
  });
});

it.each([
  [2, {}, 1e-9],
  [3, {}, 1e-9],
  [2, { method: "filtered" }, 0.005],
  [3, { method: "filtered" }, 0.02],
])("states the model's covariance in %i dimensions with %j", (dimensions, method, tolerance) => {
  const field = shadowField({ ...base, ...method, dimensions });
  for (const lag of [
    [0, 0],
    [10, 0],
    [20, 30],
    [0, -60],
    [400, 0],
  ])
    expect(Math.abs(field.covariance([0, 0], lag) / 64 - Math.exp(-distance(lag, [0, 0]) / 20))).toBeLessThan(
      2 * tolerance,
    );
});

it("changes no bit with the size of its tiles", () => {
  const points = range(300).map((i) => [1.7 * i - 250, 90 - 0.9 * i]);
  const [small, large] = [1, 50].map((tileCells) =>
    shadowField({ ...base, method: "filtered", tileCells, seed: 1 }).sample(points),
  );
  expect(small).toEqual(large);
});

/** The correlation of one seed's waves. */
const correlationOf = (waves, lag) =>
  waves.reduce(
    (sum, { frequency, power }) =>
      sum + power * Math.cos(2 * Math.PI * frequency.reduce((dot, f, axis) => dot + f * lag[axis], 0)),
    0,
  );

it("keeps each seed's correlation within −33 dB of the exponential with 300 sinusoids", () => {
  const stationary = stationaryModel(correlationModel(exponential(1)), 2, null);
  const lags = range(200).flatMap((k) =>
    range(36).map((a) => [Math.cos, Math.sin].map((wave) => ((k + 1) / 40) * wave((a * Math.PI) / 36))),
  );
  for (const seed of range(12)) {
    const { terms } = sinusoidField(stationary, 2, { sinusoids: 300, frequencies: "stratified" }, seed).sum;
    const waves = terms.map(({ frequency, amplitude }) => ({ frequency, power: amplitude ** 2 / 2 }));
    const squares = lags.reduce(
      (sum, lag) => sum + (correlationOf(waves, lag) - Math.exp(-Math.hypot(...lag))) ** 2,
      0,
    );
    expect(10 * Math.log10(squares / lags.length)).toBeLessThan(-33);
  }
});

const ofDistance = correlationKinds
  .map(({ kind, about }) => correlationModel({ kind, ...about.example }))
  .filter((model) => "at" in model || model.kind === "anisotropic");

it.each(ofDistance.flatMap((model) => [2, 3].map((dimensions) => [model.kind, dimensions, model])))(
  "takes %s in %i dimensions if it is feasible there",
  (_, dimensions, correlation) => {
    if (correlation.kind === "disc-overlap" && dimensions === 3) {
      expect(() => shadowField({ correlation, sigmaDb: 1, dimensions })).toThrow(RangeError);
      return;
    }
    const stationary = stationaryModel(correlation, dimensions, null);
    const count = 20_000;
    const { waves } = drawWaves(
      stationary,
      dimensions,
      { sinusoids: count, frequencies: "stratified" },
      randomStreams(1, "").at(0),
    );
    const filtered = shadowField({ correlation, sigmaDb: 1, dimensions, method: "filtered" });
    for (const scale of [0.1, 0.5, 1, 2, 4]) {
      const lag = [0.6, 0.64, 0.48].slice(0, dimensions).map((x) => x * scale * stationary.scalesM()[0]);
      // Random frequencies would have an error of at most 1/√count.
      expect(Math.abs(correlationOf(waves, lag) - stationary.at(...lag))).toBeLessThan(3 / Math.sqrt(count));
    }
    expect(Number.isFinite(filtered.at([1, 2]))).toBe(true);
  },
);

it("refuses a model of angle, a height in the plane and a coordinate that is no number", () => {
  expect(() => shadowField({ ...base, correlation: { kind: "angle-triangular", widthDeg: 60 } })).toThrow(
    /angle|bearing|receiver/,
  );
  expect(() => shadowField(base).at([1, 2, 3])).toThrow(/set dimensions to 3/);
  expect(() =>
    shadowField(base).sample([
      [1, 2],
      [NaN, 0],
    ]),
  ).toThrow(/pointsM\[1\]\[0\]/);
});

describe("the kernel", () => {
  it.each([2, 3])("sums sinusoids in %i dimensions within 1e-4 σ of double precision", (dimensions) => {
    const { sum } = sinusoidField(
      stationaryModel(correlationModel(exponential(20)), dimensions, null),
      dimensions,
      { sinusoids: 301, frequencies: "random" },
      1,
    );
    const random = randomStreams(2, "").at(0);
    const inputs = new Float64Array(1200 * dimensions).map(
      (_, k) => (Math.floor(k / dimensions) % 2 ? 300 : 6e6) * random.normal(),
    );
    for (const [got, width] of [
      [sum.at(inputs), dimensions],
      [sum.meanOn(inputs), 2 * dimensions],
    ])
      plainSums(sum.terms, inputs, width).forEach((want, i) =>
        expect(Math.abs(got[i] - want)).toBeLessThan(1e-4),
      );
  });

  it.each([4, 8, 16, 32, 2048, 2 ** 16])(
    "transforms %i numbers as its twin does, between other uses",
    (size) => {
      const streams = randomStreams(size, "transform");
      const [ours, twin] = [transformOf(size), plainTransform(size)];
      for (const batch of [0, 1]) {
        ours.input.set(bulkNormals(streams, batch, 2 * size));
        twin.input.set(ours.input);
        ours.run();
        twin.run();
        const gap = twin.output.reduce((most, want, k) => Math.max(most, Math.abs(ours.output[k] - want)), 0);
        expect(gap).toBeLessThan(1e-13 * Math.sqrt(size));
      }
    },
  );

  it("draws the normals of its twin", () => {
    const streams = randomStreams(1, "map");
    const got = bulkNormals(streams, 7, 4096).slice();
    plainNormals(streams, 7, 4096).forEach((want, k) => expect(Math.abs(got[k] - want)).toBeLessThan(1e-3));
  });
});
