import fc from "fast-check";
import { expect, it } from "vitest";
import { polygon } from "../src/layouts/polygon.js";
import { regionMass } from "../src/moments/region-nodes.js";
import { expectRelative } from "./helpers.js";

it("sees any star-shaped polygon with the area of the shoelace formula, wherever the receiver is", () => {
  const coordinate = fc.integer({ min: -12, max: 12 });
  const spokes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 8, maxLength: 8 });
  // Whole numbers put corners and sides right on the receiver, and at equal distances from it.
  const directions = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
  ];
  fc.assert(
    fc.property(coordinate, coordinate, spokes, fc.boolean(), (x, y, lengths, clockwise) => {
      const corners = directions.map(([dx, dy], i) => [x + lengths[i] * dx, y + lengths[i] * dy]);
      const area = corners.reduce(
        (sum, [ax, ay], i) => sum + (ax * corners[(i + 1) % 8][1] - ay * corners[(i + 1) % 8][0]) / 2,
        0,
      );
      const { region } = polygon({ verticesM: clockwise ? corners.toReversed() : [...corners, corners[0]] });
      expectRelative((regionMass(region) * Math.PI) / 180, area, 1e-5);
      expect(
        region.arcsAt(Math.hypot(...corners[0]) || 1).reduce((sum, [from, to]) => sum + to - from, 0),
      ).toBeLessThanOrEqual(360.000001);
    }),
    { seed: 1, numRuns: 300 },
  );
});
