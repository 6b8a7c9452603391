// Runs over every kind in the catalogue, so a new model is tested by being listed.
import { randomStreams } from "@shadowfield/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  checkLayout,
  checkModel,
  checkTheorems,
  correlationBetween,
  correlationKinds,
  correlationMatrix,
  correlationModel,
  dependenceOf,
  findWitness,
  requireFeasible,
  shadowingSampler,
} from "../src/index.js";
import { isBuiltIn, knownFeasibility, modelShape } from "../src/parts.js";
import { bare, range, weightedVariance } from "./helpers.js";

function cloud(count, spreadM, dimensions, seed) {
  const random = randomStreams(seed, "cloud").at(0);
  return range(count).map(() => [
    60 + spreadM * Math.abs(random.normal()),
    spreadM * random.normal(),
    dimensions === 3 ? spreadM * random.normal() : 0,
  ]);
}

function expectWitness(model, { points, weights, minEigenvalue }) {
  expect(minEigenvalue).toBeLessThan(-1e-11 * points.length);
  expect(weightedVariance(correlationMatrix(model, points), weights)).toBeCloseTo(minEigenvalue, 10);
}

/** The example with each number scaled or shifted at random, where the kind accepts that. */
function variantsOf(example) {
  const vary = (value) =>
    typeof value === "number"
      ? fc.oneof(
          fc.constant(value),
          fc.double({ min: -3, max: 3, noNaN: true }).map((x) => value * 2 ** x),
          fc.integer({ min: -20, max: 20 }).map((k) => k / 20),
        )
      : fc.constant(value);
  return fc
    .record(Object.fromEntries(Object.entries(example).map(([name, value]) => [name, vary(value)])))
    .chain((json) => {
      try {
        return fc.constant(correlationModel({ ...json }));
      } catch {
        return fc.constant(correlationModel(example));
      }
    });
}

it("holds the 21 models of the paper, of which ten are infeasible", () => {
  const published = correlationKinds.filter(({ about }) => about.equation);
  expect(published).toHaveLength(21);
  const infeasible = published.filter((kind) => !knownFeasibility(kind(kind.about.example)));
  expect(infeasible.map(({ about }) => about.equation)).toEqual([25, 26, 30, 32, 33, 35, 36, 37, 38, 39]);
});

describe.each(correlationKinds.map((kind) => [kind.kind, kind]))("%s", (name, kind) => {
  const model = kind(kind.about.example);
  const json = JSON.parse(JSON.stringify(model));
  const feasible = knownFeasibility(model);

  it("survives a trip through JSON", () => {
    const points = cloud(6, 20, 3, 1);
    expect(correlationMatrix(json, points)).toEqual(correlationMatrix(model, points));
    expect(isBuiltIn(correlationModel(json))).toBe(true);
  });

  it("depends on what it declares, and is 1/e at its decorrelation distance", () => {
    expect(dependenceOf(bare(model))).toBe(dependenceOf(model));
    if (model.at && model.decorrelationM) expect(model.at(model.decorrelationM)).toBeCloseTo(1 / Math.E, 12);
    expect(modelShape(model).curves[0].points[0][1]).toBeGreaterThan(0);
  });

  it("keeps its verdict at any parameters and in any dimension", () => {
    const spreadM = fc.constantFrom(0.5, 10, 200);
    fc.assert(
      fc.property(
        variantsOf(json),
        fc.constantFrom(2, 3),
        spreadM,
        fc.nat(),
        (variant, dimensions, spreadM, seed) => {
          if (!knownFeasibility(variant, { dimensions }))
            return expectWitness(variant, checkModel(variant, { dimensions }).witness);
          const points = cloud(50, spreadM, dimensions, seed);
          expect(checkLayout(variant, points).status).not.toBe("indefinite");
          expect(correlationBetween(variant, points[0], points[1])).toBe(
            correlationBetween(variant, points[1], points[0]),
          );
        },
      ),
      { seed: 1, numRuns: 10 },
    );
  });

  it(
    "gets the same verdict from the search and from the theorems, as a bare function",
    { tags: "long" },
    () => {
      const { witness } = findWitness(bare(model));
      expect(witness === null).toBe(feasible);
      if (witness) expectWitness(model, witness);
      const decisive = checkTheorems(bare(model)).filter(({ role }) => role !== "sufficient");
      expect(decisive.every(({ holds }) => holds)).toBe(feasible);
    },
  );

  if (feasible) return;

  it("is refused with a neighbour that is proved and close", () => {
    const { neighbour } = checkModel(model);
    expect(knownFeasibility(neighbour.model, { dimensions: 3 })).toBe(true);
    expect(neighbour.rmsDifference).toBeLessThan(0.12);
    const message = `Use ${JSON.stringify(neighbour.model)} instead`;
    expect(() => requireFeasible(model)).toThrow(message);
    expect(() =>
      shadowingSampler({
        correlation: model,
        pointsM: [
          [100, 0],
          [0, 100],
        ],
        sigmaDb: 8,
      }),
    ).toThrow(message);
  });
});
