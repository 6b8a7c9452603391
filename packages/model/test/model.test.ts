import { expect, it } from "vitest";
import { applyOverrides, modelFile, parseModel, rangeFromLevel, wholeSpreadDb } from "../src/index.js";

const stored = {
  pathLoss: { kind: "log-distance", exponent: 3, referenceLossDb: 40 },
  sigmaDb: 4,
  nuggetDb: 3,
  correlation: { kind: "exponential", decorrelationM: 20 },
  transmitters: [{ id: "mast", positionM: [0, 0], powerDbm: 0 }],
};

it("comes back whole from its file", () =>
  expect(parseModel(JSON.parse(JSON.stringify(modelFile(stored))))).toMatchObject(stored));

it.each([
  [{ sigmaDb: -5 }, ["sigmaDb"]],
  [{ nuggetDb: "3" }, ["nuggetDb"]],
  [{ correlation: { kind: "exponential", decorrelationM: 0 } }, ["correlation", "decorrelationM"]],
  [{ pathLoss: { kind: "log-distance", exponent: -3 } }, ["pathLoss", "exponent"]],
])("refuses %j, with the field's path", (fault, path) =>
  expect(() => parseModel({ formatVersion: 1, ...stored, ...fault })).toThrow(
    expect.objectContaining({ path }),
  ),
);

it("changes only what is overridden, and leaves the original", () => {
  const before = structuredClone(stored);
  expect(applyOverrides(stored, { exponent: 2.5, decorrelationM: 50 })).toMatchObject({
    ...stored,
    pathLoss: { ...stored.pathLoss, exponent: 2.5 },
    correlation: { kind: "exponential", decorrelationM: 50 },
  });
  expect(stored).toEqual(before);
});

it("takes the loss at 1 m from Friis, and a half distance as 1 / ln 2 of the scale", () => {
  const { pathLoss, correlation } = applyOverrides(stored, { frequencyHz: 2.4e9, halfDistanceM: 10 });
  expect(pathLoss.referenceLossDb).toBeCloseTo(20 * Math.log10((4 * Math.PI * 2.4e9) / 299_792_458), 9);
  expect(correlation.decorrelationM).toBeCloseTo(10 / Math.LN2, 6);
});

it("refuses two overrides of one thing", () =>
  expect(() => applyOverrides(stored, { frequencyHz: 1e9, referenceLossDb: 30 })).toThrow(/one of the two/));

it("ranges under the whole spread", () => {
  const { likeliestM, highM } = rangeFromLevel({ model: stored, rssDbm: -100 });
  expect(wholeSpreadDb(stored)).toBe(5);
  expect(likeliestM).toBeCloseTo(100, 6);
  expect(highM).toBeCloseTo(100 * 10 ** ((1.959964 * 5) / 30), 3);
});
