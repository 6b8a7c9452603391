import { likelihoodOf, regress, residualOf, whitener } from "@shadowfield/kriging/parts";
import { linkModel, neshPreset, nodePairs } from "@shadowfield/links";
import { describe, expect, it } from "vitest";
import { crossValidate } from "../src/fit/validation.js";
import { fitNesh, fitSurvey, linkGeometries, variogram } from "../src/index.js";
import { rowSites } from "../src/likelihood/sites.js";
import { distanceBetween, readRows } from "../src/rows.js";
import { exponential, nearWithin, range } from "./helpers.js";
import reference from "./vectors/reference.json";

const { tolerance, cases } = reference.correlationFit;
const [exactly, closely, inLikelihood] = [tolerance.exact, tolerance.fitted, tolerance.fittedLogLik].map(
  nearWithin,
);

describe.each(cases)("drive %#", ({ input, expected: { exact, fitted } }) => {
  const { xM, yM, rssDbm, d0M: referenceM, at } = input;
  const survey = { rssDbm, pointsM: xM.map((x, i) => [x, yM[i]]), transmitterM: [0, 0] };
  const [rows, trend] = [
    readRows(survey),
    { startsM: [referenceM], minDistanceM: 1, hasOffsets: true, known: () => 0 },
  ];
  const sites = rowSites(rows, trend);
  const covariance = {
    sill: at.sill,
    shape: (a, b) => Math.exp(-distanceBetween(a, b) / at.rangeM),
    noiseOf: () => at.nugget,
  };
  const whole = whitener([{ sites, given: 0 }], 1)(covariance);
  const gls = regress(whole, true);

  it("has least squares and its variograms", () => {
    const { pathLoss, sigmaDb, residualsDb } = fitSurvey(survey, { correlation: "none", referenceM });
    exactly([-pathLoss.referenceLossDb, pathLoss.exponent, sigmaDb], exact.ols);
    const bins = variogram({ pointsM: survey.pointsM, residualsDb, edgesM: input.binEdgesM });
    for (const [ours, theirs] of [
      ["pairs", "pairCount"],
      ["semivariance", "variogram"],
      ["robustSemivariance", "robustVariogram"],
      ["correlation", "correlogram"],
    ])
      exactly(
        bins.map((bin) => bin[ours]),
        exact[theirs],
      );
  });

  it("has generalised least squares, and the three likelihoods", () => {
    exactly([gls.offsets[0], gls.slopes[0]], exact.gls);
    exactly(
      [
        [1, 0],
        [0, 1],
      ].map((weights) => Math.sqrt(gls.varianceOf(0, weights))),
      exact.glsSe,
    );
    exactly(
      [false, true].map((isRestricted) => likelihoodOf(whole, gls, isRestricted, 1).logLikelihood),
      [exact.logLik, exact.remlLogLik],
    );
    const centred = sites.map((site) => ({ ...site, columns: [0, residualOf(gls, site)] }));
    const vecchia = input.neighbours.map((count) => {
      const cliques = centred.map((site, i) => {
        const parents = centred
          .slice(0, i)
          .sort((a, b) => distanceBetween(a.point, site.point) - distanceBetween(b.point, site.point))
          .slice(0, count);
        return { sites: [...parents, site], given: parents.length };
      });
      const whitened = whitener(cliques, 1)(covariance);
      return likelihoodOf(whitened, regress(whitened, false), false, 1).logLikelihood;
    });
    exactly(vecchia, exact.vecchiaLogLik);
  });

  it("has both cross-validations", () => {
    // Stretched by 1, the model is taken by its formula and not from a table.
    const model = {
      sigmaDb: Math.sqrt(at.sill),
      nuggetDb: Math.sqrt(at.nugget),
      correlation: {
        kind: "anisotropic",
        model: exponential(at.rangeM),
        acrossRatio: 1 + 1e-12,
        bearingDeg: 0,
      },
    };
    const foldsBy = (foldOf) =>
      range(input.folds).map((fold) => range(xM.length).filter((i) => foldOf(i) === fold));
    const interleaved = crossValidate(
      rows,
      trend,
      foldsBy((i) => i % input.folds),
      () => 0,
      () => model,
    );
    const blocked = crossValidate(
      rows,
      trend,
      foldsBy((i) => Math.floor((i * input.folds) / xM.length)),
      () => input.bufferM,
      () => model,
    );
    for (const [got, want] of [
      [interleaved, exact.cvInterleaved],
      [blocked, exact.cvBlocked],
    ])
      exactly([got.rmseDb, got.meanSquaredZ], [want.rmseDb, want.meanSquaredZ]);
  });

  it.each(["ml", "reml"])("has the optimum of %s", (likelihood) => {
    const { pathLoss, sigmaDb, nuggetDb, correlation, fit } = fitSurvey(survey, {
      likelihood,
      referenceM,
      correlation: "exponential",
    });
    const want = fitted[likelihood];
    closely(
      [sigmaDb ** 2, correlation.decorrelationM, nuggetDb ** 2, -pathLoss.referenceLossDb, pathLoss.exponent],
      [want.sill, want.rangeM, want.nugget, ...want.gls],
    );
    inLikelihood(fit.logLikelihood, want.logLik);
    if (likelihood === "reml")
      fitted.remlRange95M.forEach((end, k) =>
        end === null
          ? expect(fit.intervals.decorrelationM[k]).toBeNull()
          : closely(fit.intervals.decorrelationM[k], end),
      );
  });
});

describe("NeSh", () => {
  const [given] = reference.neshEstimation.cases;
  const near = nearWithin(reference.neshEstimation.tolerance);
  const nodesM = range(16).map((i) => [(i % 4) * given.spacing, Math.floor(i / 4) * given.spacing]);
  const networks = given.rss.map((levels) => ({
    nodesM,
    links: [...nodePairs(16, true)].map(([a, b], k) => ({ a, b, rssDbm: levels[k] })),
  }));

  it("has the optimum of the paper's grid", () => {
    const steps = range(81).map((k) => (10 + k) / 100);
    const { pathLoss, correlation, fit } = fitNesh(networks, {
      grid: { decorrelationsM: steps, shares: steps },
    });
    near(
      [-pathLoss.referenceLossDb, pathLoss.exponent, fit.totalDb],
      [given.p0, given.pathLossExponent, given.sigmaDb],
    );
    near(
      [correlation.decorrelationM, fit.share, fit.logLikelihood],
      [given.gridMle.delta, given.gridMle.share, given.gridMle.logLikelihood],
    );
    near(
      fitNesh(networks, { grid: { decorrelationsM: [0.3], shares: [0.41] } }).fit.logLikelihood,
      given.logLikelihoodAtTruth,
    );
  });

  it("finds it without a grid, with errors near the Cramér-Rao bound", () => {
    const { correlation, fit } = fitNesh(networks);
    nearWithin({ rel: 0, abs: 0.01 })(
      [correlation.decorrelationM, fit.share],
      [given.gridMle.delta, given.gridMle.share],
    );
    // The bound is at the true distance, and an error in distance scales with it.
    const { decorrelationM, share } = fit.standardErrors;
    nearWithin({ rel: 0.2, abs: 0 })(
      [decorrelationM / correlation.decorrelationM, share],
      [given.cramerRaoStd.delta / given.truth.delta, given.cramerRaoStd.share],
    );
  });

  it("tabulates the geometries of two links", () => {
    const table = linkGeometries(networks, { model: linkModel(neshPreset("indoor", 5)) });
    const rowOf = (printedRow) =>
      table.find(
        ({ modelCorrelation }) =>
          Math.abs(
            modelCorrelation -
              reference.neshGeometryTable.cases.find((row) => row.printedRow === printedRow).rhoZ,
          ) < 1e-6,
      );
    expect([rowOf(1).pairs, rowOf(5).pairs]).toEqual([32 * 15, 8 * 15]);
    expect(Math.abs(rowOf(1).correlation - 0.3118)).toBeLessThan(4 / Math.sqrt(480));
    expect(rowOf(1).pValue).toBeLessThan(0.005);
  });
});
