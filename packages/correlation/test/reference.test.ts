import { definiteness } from "@shadowfield/linalg";
import { expect, it } from "vitest";
import {
  checkLayout,
  checkPlausibility,
  correlationBetween,
  cosineCoefficients,
  hankelTransform,
  marginalCorrelation,
  shadowingSampler,
  standardPreset,
} from "../src/index.js";
import { fan, modelOf, range, reference } from "./helpers.js";

const { pairs, layouts, cosineSeries, hankel, plausibility, kronecker, marginals, largeScaleParameters } =
  reference;

const expectNear = (actual, expected, { absTolerance }) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(absTolerance);

it.each(pairs.cases)("$model $params has the reference's values", (entry) => {
  pairs.pointPairs.forEach((points, i) => {
    const value = () => correlationBetween(modelOf(entry), ...points);
    if (entry.rho[i] === null) expect(value).toThrow(/undefined for/);
    else expectNear(value(), entry.rho[i], pairs);
  });
});

function pointsOf({ xy, grid, spacing, radii, count, startDeg, stepDeg }) {
  if (grid)
    return range(grid ** 2).map((k) => [100 + spacing * (k % grid), 100 + spacing * Math.floor(k / grid)]);
  return xy ?? radii.flatMap((radiusM) => fan(count, stepDeg, radiusM, startDeg));
}

it.each(layouts.cases)("$model $params has the least eigenvalue $minEigenvalue", (entry) => {
  const { minEigenvalue, status } = checkLayout(modelOf(entry), pointsOf(entry.layout));
  expectNear(minEigenvalue, entry.minEigenvalue, layouts);
  expect(status !== "indefinite").toBe(entry.psd);
});

it.each(cosineSeries.cases)("$model has the reference's cosine series", (entry) => {
  const coefficients = cosineCoefficients(modelOf(entry), { count: 12 });
  entry.n.forEach((n, i) => expectNear(coefficients[n], entry.a[i], cosineSeries));
});

it.each(hankel.cases)("$model has the reference's Hankel transform", (entry) => {
  entry.omega.forEach((omega, i) => expectNear(hankelTransform(modelOf(entry), omega), entry.f[i], hankel));
});

it.each(plausibility.cases)("$model violates the criteria $violated", (entry) => {
  for (const options of [{ scaleM: 20 }, {}]) {
    const failed = checkPlausibility(modelOf(entry), options).filter(({ holds }) => !holds);
    expect(failed.map(({ number }) => number)).toEqual(entry.violated);
  }
});

it.each(kronecker.cases)("builds the covariance over time and direction", (entry) => {
  const covarianceWith = (sigmaDb, returnSigmaDb) => ({
    size: 12,
    entry: shadowingSampler({
      correlation: modelOf(entry),
      pointsM: entry.xy,
      sigmaDb,
      duplex: { rho: entry.rhoUd, returnSigmaDb },
      time: { timesS: entry.times, decorrelationS: entry.tau0 },
    }).covariance,
  });
  const matrix = covarianceWith(entry.sigmaForward, entry.sigmaReturn);
  entry.row1.forEach((value, k) => expectNear(matrix.entry(1, k), value, kronecker));
  expectNear(definiteness(matrix).minEigenvalue, entry.minEigenvalue, kronecker);
  expectNear(definiteness(covarianceWith(1, 1)).minEigenvalue, entry.minEigenvalueUnitVariance, kronecker);
});

it.each(marginals.cases)("maps correlations under $marginal $parameter", (entry) => {
  const isGamma = entry.marginal === "log-gamma";
  const map = marginalCorrelation(
    isGamma
      ? { kind: "gamma", shape: entry.parameter }
      : { kind: "truncated-lognormal", sigmaDb: 1, limitSigmas: entry.parameter },
  );
  expectNear((map.sdDb * (isGamma ? Math.LN10 / 10 : 1)) ** 2, entry.variance, marginals);
  expectNear(map.lowest, entry.lowestRho, marginals);
  entry.targetRho.forEach((rho, i) => expectNear(map.toGaussian(rho), entry.gaussianRho[i], marginals));
});

it.each(largeScaleParameters.cases)("has the preset $id", (entry) => {
  const preset = standardPreset(entry.id);
  const { crossCorrelation } = preset.largeScaleWinnerPlus ?? preset.largeScale;
  expect([preset.sigmaDb, preset.sigmaBeyondBreakpointDb].filter(Boolean)).toEqual([entry.sigmaDb].flat());
  expect(preset.correlation.decorrelationM).toBe(entry.d0);
  expect(crossCorrelation.flatMap((row, i) => row.slice(i + 1))).toEqual(entry.upper);
  expectNear(definiteness(crossCorrelation).minEigenvalue, entry.minEigenvalue, largeScaleParameters);
  const firstFive = preset.largeScale.crossCorrelation.slice(0, 5).map((row) => row.slice(0, 5));
  expectNear(definiteness(firstFive).minEigenvalue, entry.minEigenvalueFirst5, largeScaleParameters);
  expect(definiteness(preset.largeScale.crossCorrelation).status).toBe("definite");
});
