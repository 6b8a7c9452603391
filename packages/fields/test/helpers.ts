import { expect } from "vitest";

export { default as reference } from "./vectors/reference.json";

export const range = (count) => [...Array(count).keys()];
export const exponential = (decorrelationM) => ({ kind: "exponential", decorrelationM });
export const distance = (a, b) => Math.hypot(...a.map((x, axis) => x - b[axis]));

export function expectNear(got, want, { rel, abs }) {
  expect(Math.abs(got - want), `${got} against ${want}`).toBeLessThanOrEqual(abs + rel * Math.abs(want));
}

/** Each sample covariance of `count` independent draws of mean 0 lies within 4.5 standard errors of the stated one. */
export function expectCovariance(count, draw, stated) {
  const draws = range(count).map(draw);
  for (const i of range(draws[0].length))
    for (const j of range(i + 1)) {
      const sampled = draws.reduce((sum, values) => sum + values[i] * values[j], 0) / count;
      const error = Math.sqrt((stated(i, i) * stated(j, j) + stated(i, j) ** 2) / count);
      expect(Math.abs(sampled - stated(i, j)), `entry ${i}, ${j}`).toBeLessThanOrEqual(4.5 * error + 1e-9);
    }
}
