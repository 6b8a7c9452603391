// Both samplers are linear in their normals. Feeding unit vectors gives their covariance with no statistics.
import { randomStreams } from "@shadowfield/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { drawGridFree, gridFreeSampler } from "../src/polar/grid-free.js";
import { drawPolarField, polarCellAt, polarGrid } from "../src/polar/polar-field.js";

function covarianceOf(draw) {
  const columns = [];
  for (let drawn = 1; columns.length < drawn;) {
    drawn = 0;
    columns.push(draw({ normal: () => Number(drawn++ === columns.length) }));
  }
  return (i, j) => columns.reduce((sum, column) => sum + column[i] * column[j], 0);
}

function triangles({ widthDeg, widthDb }, a, b) {
  const gap = Math.abs(a.bearingDeg - b.bearingDeg) % 360;
  return (
    Math.max(0, 1 - Math.min(gap, 360 - gap) / widthDeg) *
    Math.max(0, 1 - Math.abs(a.lengthDb - b.lengthDb) / widthDb)
  );
}

function largestError(points, covariance, expected) {
  return Math.max(
    ...points.map((a, i) =>
      Math.max(...points.slice(0, i + 1).map((b, j) => Math.abs(covariance(i, j) - expected(a, b)))),
    ),
  );
}

describe("the grid-free sampler", () => {
  function errorAt(points, widths) {
    const sampler = gridFreeSampler(points, widths);
    return largestError(
      points,
      covarianceOf((random) => drawGridFree(sampler, random)),
      (a, b) => triangles(widths, a, b),
    );
  }

  it.each([
    [60, 6],
    [180, 6],
    [47, 4.3],
    [5, 30],
    [105, 0.5],
  ])("has the model's covariance to 1e-12 at %d° and %d dB", (widthDeg, widthDb) => {
    const random = randomStreams(1, "points").at(0);
    const scattered = Array.from({ length: 50 }, () => ({
      bearingDeg: 360 * random.uniform() - 180,
      lengthDb: 17 + 10 * random.uniform(),
    }));
    const onEdges = [0, 360, 360 - widthDeg, widthDeg, -1e-14].map((bearingDeg, i) => ({
      bearingDeg,
      lengthDb: 20 + (i % 2) * widthDb,
    }));
    expect(errorAt([...scattered, ...onEdges, ...scattered.slice(0, 5)], { widthDeg, widthDb })).toBeLessThan(
      1e-12,
    );
  });

  it("has it for any points and widths", () => {
    const between = (min, max) => fc.oneof(fc.integer({ min, max }), fc.double({ min, max, noNaN: true }));
    const points = fc.array(fc.record({ bearingDeg: between(-360, 360), lengthDb: between(0, 12) }), {
      minLength: 1,
      maxLength: 8,
    });
    const widths = fc.record({ widthDeg: between(1, 180), widthDb: between(1, 20) });
    fc.assert(
      fc.property(points, widths, (...drawn) => errorAt(...drawn) < 1e-12),
      { seed: 1, numRuns: 300 },
    );
  });

  it("refuses a point on the receiver", () => {
    expect(() =>
      gridFreeSampler([{ bearingDeg: 0, lengthDb: -Infinity }], { widthDeg: 60, widthDb: 6 }),
    ).toThrow("Point 0");
  });
});

describe("the polar field", () => {
  const paper = {
    widthDeg: 60,
    widthDb: 6,
    angularCellsPerWidth: 2,
    radialCellsPerWidth: 6,
    minRadiusM: 50,
    maxRadiusM: 500,
  };

  it("has the paper's 12 × 10 cells and 12 × 15 normals at n = 2", () => {
    expect(polarGrid(paper)).toMatchObject({ sectors: 12, rings: 10, noise: 180, residualSd: 0 });
  });

  it.each([
    {},
    { widthDeg: 47, widthDb: 4.3, radialCellsPerWidth: 2 },
    { widthDeg: 180, angularCellsPerWidth: 1 },
    { widthDeg: 170, angularCellsPerWidth: 3, fromDeg: -100, spanDeg: 300, radialCellsPerWidth: 2 },
    { angularCellsPerWidth: 40, radialCellsPerWidth: 50, fromDeg: 358, spanDeg: 5, maxRadiusM: 53 },
    { spanDeg: 0, maxRadiusM: 50 },
  ])("has the model's covariance between cell centres, plain and blended, with %j", (changes) => {
    const options = { ...paper, ...changes };
    for (const blend of [0, 0.5, 1]) {
      const grid = polarGrid({ ...options, blend });
      const centres = Array.from({ length: grid.sectors * grid.rings }, (_, cell) => {
        const startDeg = Math.floor(cell / grid.rings) * grid.sectorDeg;
        const bearingDeg = grid.fromDeg + (startDeg + Math.min(360, startDeg + grid.sectorDeg)) / 2;
        return { bearingDeg, lengthDb: grid.fromDb + ((cell % grid.rings) + 0.5) * grid.ringDb };
      });
      const taps = [
        [-1, blend / 12],
        [0, 1 - blend / 6],
        [1, blend / 12],
      ];
      const expected = (a, b) =>
        taps
          .flatMap(([i, u]) =>
            taps.map(
              ([j, v]) =>
                u *
                v *
                triangles(options, a, {
                  bearingDeg: b.bearingDeg + i * grid.sectorDeg,
                  lengthDb: b.lengthDb + j * grid.ringDb,
                }),
            ),
          )
          .reduce((sum, term) => sum + term);
      const covariance = covarianceOf((random) => drawPolarField(grid, random));
      expect(largestError(centres, covariance, expected)).toBeLessThan(1e-8);
      expect(covariance(0, 0) + grid.residualSd ** 2).toBeCloseTo(1, 8);
      expect(centres.map(({ bearingDeg, lengthDb }) => polarCellAt(grid, bearingDeg, lengthDb))).toEqual(
        centres.map((_, cell) => cell),
      );
      expect(grid.angular.noiseScales.length * grid.radial.noiseScales.length).toBeLessThanOrEqual(
        grid.noise,
      );
    }
  });

  it("refuses a grid past the limit before allocating", () => {
    expect(() => polarGrid({ ...paper, angularCellsPerWidth: 1e9 })).toThrow("Use a lower resolution");
  });
});
