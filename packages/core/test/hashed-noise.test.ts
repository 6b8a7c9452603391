import { expect, it } from "vitest";
import { childSeed } from "../src/index.js";
import { hashedNoise } from "../src/parts.js";

const noise = hashedNoise(1, "test");
const SIDE = 500;
const COUNT = SIDE * SIDE;
const meanOf = (f) => {
  let sum = 0;
  for (let i = 0; i < SIDE; i++) for (let j = 0; j < SIDE; j++) sum += f(i - 200, j - 200);
  return sum / COUNT;
};

it("is standard normal on a lattice", () => {
  // The variances of z, z² and z⁴ are 1, 2 and 96.
  for (const [power, moment, variance] of [
    [1, 0, 1],
    [2, 1, 2],
    [4, 3, 96],
  ])
    expect(Math.abs(meanOf((i, j) => noise.normalAt([i, j]) ** power) - moment)).toBeLessThan(
      4 * Math.sqrt(variance / COUNT),
    );
});

const other = hashedNoise(childSeed(1, "other"), "test");
it.each([
  ["the next cell", (i, j) => noise.normalAt([i + 1, j])],
  ["the cell above", (i, j) => noise.normalAt([i, j + 1])],
  ["the mirror image", (i, j) => (i === j ? 0 : noise.normalAt([j, i]))],
  ["the cell 2³² away", (i, j) => noise.normalAt([i + 2 ** 32, j])],
  ["a child seed", (i, j) => other.normalAt([i, j])],
])("is unrelated to %s", (_, at) => {
  expect(Math.abs(meanOf((i, j) => noise.normalAt([i, j]) * at(i, j)))).toBeLessThan(
    4 * Math.sqrt(2 / COUNT),
  );
});

it("takes −0 for 0", () => expect(noise.normalAt([-0, 3])).toBe(noise.normalAt([0, 3])));
