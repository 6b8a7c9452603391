import { expect, it } from "vitest";
import {
  logDistance,
  nakagami,
  parabolicAntenna,
  patternAntenna,
  rayleigh,
  rician,
  saturatingSigma,
  sectorAntenna,
  smoothDualSlope,
} from "../src/index.js";

it("gives the path loss formulas", () => {
  expect(logDistance({ exponent: 3, referenceLossDb: 40, referenceM: 10 }).lossDb(1000)).toBeCloseTo(100, 12);
  expect(smoothDualSlope({ exponent: 2, extraExponent: 2, breakpointM: 150 }).lossDb(150)).toBeCloseTo(
    20 * Math.log10(300),
    12,
  );
});

it("is singular at zero distance only if nothing holds the loss", () => {
  expect(
    [{ exponent: 2 }, { exponent: 0 }, { exponent: 2, minDistanceM: 10 }].map((options) =>
      logDistance(options).lossDb(0),
    ),
  ).toEqual([-Infinity, 0, 20]);
});

it("saturates sigma, and refuses a variance given for it", () => {
  expect(saturatingSigma({ maxDb: 10, scaleM: 50 }).sigmaDb(50)).toBeCloseTo(10 * (1 - 1 / Math.E), 12);
  expect(() => saturatingSigma({ maxDb: 64, scaleM: 50 })).toThrow("not a variance");
});

it.each([
  [rayleigh({}), 2],
  [rician({ kFactor: 0 }), 2],
  [rician({ kFactor: 4 }), 1 + 9 / 25],
  [rician({ kFactor: 500 }), 1 + 1001 / 501 ** 2],
  [nakagami({ m: 0.5 }), 3],
  [nakagami({ m: 8 }), 1.125],
])("%j is a density with mean 1 and mean square %d", (fading, meanSquare) => {
  [1, 1, meanSquare].forEach((expected, order) => {
    let moment = 0;
    for (let step = -7000; step < 600; step++)
      moment += 0.01 * Math.exp(((order + 1) * step) / 100 + fading.logDensity(Math.exp(step / 100)));
    expect(moment).toBeCloseTo(expected, 9);
  });
});

it("gives the antenna patterns, across the seam too", () => {
  const beam = { beamwidthDeg: 40, boresightDeg: 350, peakGainDb: 10, frontToBackDb: 25 };
  expect([9, 11, -29, 170].map(sectorAntenna(beam).gainDb)).toEqual([10, -15, 10, -15]);
  expect([-10, 10, 170].map(parabolicAntenna(beam).gainDb)).toEqual([10, 7, -15]);
  expect(
    [10, 55, 235, -350].map(
      patternAntenna({ anglesDeg: [0, 90], gainsDb: [0, -10], boresightDeg: 10 }).gainDb,
    ),
  ).toEqual([0, -5, -5, 0]);
});

it("refuses a pattern whose lists do not fit", () => {
  expect(() => patternAntenna({ anglesDeg: [0, 90], gainsDb: [0] })).toThrow("1 gains for 2 angles");
  expect(() => patternAntenna({ anglesDeg: [0, 90, 45], gainsDb: [0, 0, 0] })).toThrow("anglesDeg[2] is 45");
});
