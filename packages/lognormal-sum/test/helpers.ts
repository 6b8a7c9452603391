import { expect } from "vitest";
import reference from "./vectors/reference.json";

export { reference };
export const { probabilities } = reference.about;
export const range = (count) => [...Array(count).keys()];
export const matrixOf = (count, rho) =>
  range(count).map((i) => range(count).map((j) => (i === j ? 1 : rho(i, j))));

export function termsOf({ n, muDb, sigmaDb, corr }) {
  const correlation =
    corr?.kind === "exponential"
      ? matrixOf(n, (i, j) => corr.rho ** Math.abs(i - j))
      : (corr?.rows ?? corr?.rho);
  return { count: n, meanDb: muDb, sigmaDb, correlation };
}

export const caseNamed = (name) => reference.sums.find(({ id }) => id.startsWith(name));

export function expectWithin(got, want, tolerance, note = "") {
  expect(Math.abs(got - want), `${note} ${got} against ${want}`).toBeLessThanOrEqual(tolerance);
}

/** The true levels at cdf 1e-12 and 1e-8, and at ccdf 1e-8 and 1e-12. */
export const deepQuantiles = (sum) => [
  sum.quantile(1e-12),
  sum.quantile(1e-8),
  sum.upperQuantile(1e-8),
  sum.upperQuantile(1e-12),
];
