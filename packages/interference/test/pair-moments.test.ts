import { expect, it } from "vitest";
import { interferenceMoments } from "../src/index.js";
import { readJson } from "./helpers.js";

it.each(readJson("vectors/pair-moments.json"))(
  "has numpy's covariance of two interferers with $name",
  ({ scenario, covarianceMw2, standardError }) => {
    // With so many interferers the variance is all covariance, and has its relative error.
    const moments = interferenceMoments({ ...scenario, interferers: 1e12 });
    const ours = moments.pairMeanProductMw2 - moments.termMeanMw ** 2;
    // The error of quadrature is negligible beside numpy's.
    const sampledError = scenario.layout.kind === "clustered" ? moments.varianceRelativeError * ours : 0;
    expect(Math.abs(ours - covarianceMw2)).toBeLessThan(4 * Math.hypot(standardError, sampledError));
    expect(moments.varianceRelativeError).toBeLessThan(0.03);
  },
);
