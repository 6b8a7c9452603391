import { randomStreams } from "@shadowfield/core";
import { mapField, mapSampler } from "@shadowfield/fields";
import { isSemidefinite } from "@shadowfield/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { conditionLinks, linkMethods, linkModel } from "../src/index.js";
import { pairSum, plainPairSum } from "../src/kernel/pair-noise.js";
import { methodNamed } from "../src/link-model.js";
import { exponential, range } from "./helpers.js";

const base = { correlation: exponential(20), sigmaDb: 8 };
const node = (id, x, y) => ({ id, positionM: [600_000 + x, 5_000_000 + y] });
const [A, B, C, D] = [node("a", 0, 0), node("b", 17, 4), node("c", 6, -9), node("d", 70, 31)];
const LINKS = [
  [A, B],
  [B, A],
  [A, C],
  [C, D],
  [B, D],
  [node("a", 5, 2), B],
  [A, node("e", 0, 0)],
];

/** Few terms and taps keep the test quick; the stated covariance is exact at any number. */
function quick(method) {
  if (method.startsWith("wang")) return { stepM: 12, taps: 7 };
  if (method === "nesh-covariance") return { links: LINKS };
  const { optionNames } = methodNamed(method);
  if (optionNames.includes("maps")) return { maps: { sinusoids: 24 } };
  return optionNames.includes("sinusoids") ? { sinusoids: 96 } : {};
}

/** Each sample covariance over seeds lies within 4.5 standard errors of the stated one. */
function expectStatedCovariance(modelOf, links, meansDb = links.map(() => 0), count = 2000) {
  const draws = range(count).map((seed) =>
    modelOf(seed)
      .sample(links)
      .map((value, i) => value - meansDb[i]),
  );
  const { entry } = modelOf(0).covarianceMatrix(links);
  for (const i of links.keys())
    for (const j of range(i + 1)) {
      const sampled = draws.reduce((sum, values) => sum + values[i] * values[j], 0) / count;
      const error = Math.sqrt((entry(i, i) * entry(j, j) + entry(i, j) ** 2) / count);
      expect(Math.abs(sampled - entry(i, j)), `links ${i} and ${j}`).toBeLessThanOrEqual(4.5 * error + 1e-9);
    }
}

describe.each(linkMethods)("%s", (method) => {
  const modelOf = (seed, more) => linkModel({ ...base, method, ...quick(method), ...more, seed });

  it("has its stated covariance", () =>
    expectStatedCovariance((seed) => modelOf(seed, { nuggetDb: 2 }), LINKS));

  it("has the requested variance at every length once normalized", () => {
    const model = modelOf(1, { normalize: true });
    for (const link of LINKS) expect(model.covariance(link, link)).toBeCloseTo(64, 9);
    expect(isSemidefinite(model.covarianceMatrix(LINKS))).toBe(true);
  });

  it("changes no bit with order, batching or, if reciprocal, direction", () => {
    const [model, again] = [modelOf(1, { nuggetDb: 2 }), modelOf("1", { nuggetDb: 2 })];
    const values = [...model.sample(LINKS)];
    expect(
      LINKS.toReversed()
        .map((link) => again.at(...link))
        .reverse(),
    ).toEqual(values);
    expect(values[0] === values[1]).toBe(model.reciprocal);
  });

  it("gives a link of no length 0 where its variance is 0, and a number elsewhere", () => {
    const value = modelOf(1).at(...LINKS.at(-1));
    expect(Number.isFinite(value)).toBe(true);
    expect(value === 0).toBe(method === "lu" || method.startsWith("nesh"));
  });
});

it.each(["sinusoids", "helmle", "lu", "nesh", "wang-mirrored", "wang-symmetric"])(
  "%s is reciprocal anywhere",
  (method) => {
    const model = linkModel({ ...base, method, ...quick(method), nuggetDb: 1, seed: 2 });
    const coordinate = fc.double({ min: -1e6, max: 1e6, noNaN: true });
    const point = fc.tuple(coordinate, coordinate);
    fc.assert(
      fc.property(
        point,
        point,
        (a, b) => Number.isFinite(model.at(a, b)) && model.at(a, b) === model.at(b, a),
      ),
      { seed: 1, numRuns: 200 },
    );
  },
);

it("gives forty nodes on one spot one value toward a base", () => {
  const links = range(40).map((id) => [node(id, 3, 4), D]);
  expect(new Set(linkModel({ ...base, nuggetDb: 2, seed: 1 }).sample(links)).size).toBe(1);
});

it("changes the links of a moving node alike under Helmle's model, and not under the default", () => {
  const changes = (method) => {
    const model = linkModel({ ...base, method, seed: 1 });
    return [B, D].map((other) => model.at(node("a", -15, 8), other) - model.at(A, other));
  };
  expect(changes("helmle")[0]).toBeCloseTo(changes("helmle")[1], 9);
  expect(Math.abs(changes("sinusoids")[0] - changes("sinusoids")[1])).toBeGreaterThan(0.1);
});

it("halves the correlation of Wang's lattice for each end that moves 20 m, as the paper has it", () => {
  const model = linkModel({ correlation: exponential(20 / Math.LN2), sigmaDb: 1, method: "wang" });
  const link = [
    [0, 0],
    [200, 0],
  ];
  expect(
    model.covariance(link, [
      [20, 0],
      [200, 0],
    ]),
  ).toBeCloseTo(0.5, 3);
  expect(
    model.covariance(link, [
      [20, 0],
      [200, 20],
    ]),
  ).toBeCloseTo(0.25, 3);
});

it("takes Lu's correlation from the snapped positions of an exact map", () => {
  const sampler = mapSampler({ ...base, sigmaDb: 1, size: [20, 10], stepM: 5, seed: 1 });
  const modelOf = (index) =>
    linkModel({
      ...base,
      method: "lu",
      maps: () => mapField(sampler.draw(index), { interpolation: "nearest" }),
    });
  const links = [
    [
      [1, 1],
      [21, 2],
    ],
    [
      [1, 1],
      [80, 40],
    ],
  ];
  expect(modelOf(0).covariance(links[0], links[0])).toBeCloseTo(64 * (1 - Math.exp(-1)) ** 2, 9);
  expectStatedCovariance(modelOf, links);
});

it("works in space", () => {
  const links = [
    [
      [0, 0, 0],
      [10, 0, 25],
    ],
    [
      [0, 0, 12],
      [10, 0, 25],
    ],
  ];
  const modelOf = (seed) =>
    linkModel({ ...base, method: "sinusoids-directed", sinusoids: 64, dimensions: 3, seed });
  expect(modelOf(0).covariance(...links)).toBeCloseTo(64 * Math.exp(-12 / 20), 9);
  expectStatedCovariance(modelOf, links);
});

it("conditions on measured links", () => {
  const measured = {
    links: [
      [A, B],
      [C, D],
    ],
    valuesDb: [6, -4],
  };
  const modelOf = (noiseDb) => (seed) =>
    conditionLinks(linkModel({ ...base, sinusoids: 64, seed }), { ...measured, noiseDb });
  expect(modelOf(0)(1).at(B, A)).toBeCloseTo(6, 9);
  expectStatedCovariance(modelOf(2), LINKS, modelOf(2)(0).predict(LINKS).meanDb, 1000);
});

it.each([
  [{ method: "mendo", taps: 5 }, /taps does not apply/],
  [{ method: "nesh", dimensions: 3 }, /lies in a plane/],
  [{ method: "nesh", correlation: { kind: "gaussian", decorrelationM: 5 } }, /exponential model/],
  [{ method: "helmel" }, /helmle/],
  [{ method: "helmle-per-node" }, /id/],
  [{ method: "lu", nearField: 1 }, /Lower nearField/],
])("refuses %j", (options, message) => {
  expect(() => linkModel({ ...base, ...options }).at([0, 0], [30, 0])).toThrow(message);
});

it("sums pairs of cells as its twin does", () => {
  const random = randomStreams(1, "").at(0);
  const hashes = () => new Int32Array(49).map(() => random.uniform() * 2 ** 32);
  const windows = [0, 1].map(() => ({
    sizeHashes: hashes(),
    angleHashes: hashes(),
    weights: new Float64Array(49).map(() => random.normal() / 7),
  }));
  expect(pairSum(...windows)).toBeCloseTo(plainPairSum(...windows), 4);
});
