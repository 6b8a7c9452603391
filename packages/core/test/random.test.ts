import { describe, expect, it } from "vitest";
import { isInputError, randomStreams } from "../src/index.js";

const take = (random, count) => Array.from({ length: count }, () => random.uniform());
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

describe("random streams", () => {
  it('take 1 and "1" as one seed, and keep seeds, labels and indices apart', () => {
    expect(take(randomStreams(1, "a").at(5), 4)).toEqual(take(randomStreams("1", "a").at(5), 4));
    const starts = [
      [1, "a", 5],
      [2, "a", 5],
      [1, "b", 5],
      [1, "a", 6],
      [1, "a", 2 ** 32 + 5],
      ["1a", "", 5],
    ].map(([seed, label, index]) => randomStreams(seed, label).at(index).uniform());
    expect(new Set(starts).size).toBe(starts.length);
  });

  it("stay as they are, since users record seeds", () => {
    expect(take(randomStreams(1, "pinned").at(0), 5).map((u) => u * 2 ** 32 - 0.5)).toEqual([
      1946041205, 2762183573, 3918929639, 3853563249, 1054299019,
    ]);
  });

  it("give normals with the right moments and tail", () => {
    const n = 1e6;
    const random = randomStreams(1, "normal").at(0);
    const draws = Array.from({ length: n }, () => random.normal());
    // Standard errors of the sample moments of a normal: 1, √2 and √96 over √n.
    expect(Math.abs(mean(draws))).toBeLessThan(4 / Math.sqrt(n));
    expect(Math.abs(mean(draws.map((z) => z ** 2)) - 1)).toBeLessThan(4 * Math.sqrt(2 / n));
    expect(Math.abs(mean(draws.map((z) => z ** 4)) - 3)).toBeLessThan(4 * Math.sqrt(96 / n));
    const expected = n * 2.326291e-4;
    expect(Math.abs(draws.filter((z) => z > 3.5).length - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });

  it("start independently at neighbouring indices", () => {
    const [n, bins] = [200_000, 16];
    const streams = randomStreams(7, "neighbours");
    const counts = new Array(bins ** 2).fill(0);
    for (let i = 0; i < n; i++) {
      counts[
        Math.floor(bins * streams.at(2 * i).uniform()) * bins +
          Math.floor(bins * streams.at(2 * i + 1).uniform())
      ]++;
    }
    const chiSquare = counts.reduce(
      (sum, count) => sum + (count - n / counts.length) ** 2 / (n / counts.length),
      0,
    );
    expect(Math.abs(chiSquare - 255)).toBeLessThan(4 * Math.sqrt(2 * 255));
  });

  it("refuse a seed that is not a number or text", () => {
    expect(() => randomStreams(NaN, "a")).toThrow(expect.toSatisfy(isInputError));
  });
});
