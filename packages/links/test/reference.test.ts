import { definiteness, eigenvalues, semidefiniteCholesky } from "@shadowfield/linalg";
import { expect, it } from "vitest";
import { linkModel, neshPreset, nodePairs, simulateConnectivity, threeNodeFailure } from "../src/index.js";
import { correlationOf, expectProbability, exponential, nearWithin, range, reference } from "./helpers.js";

const each = (name, check) =>
  it.each(reference[name].cases)(`${name} %#`, (given) =>
    check(given, nearWithin(reference[name].tolerance), reference[name]),
  );

const modelOf = (decorrelationM, options) =>
  linkModel({ correlation: exponential(decorrelationM), sigmaDb: 1, seed: 1, ...options });

const OPTIONS = {
  mendo: { method: "mendo" },
  helmle: { method: "helmle" },
  endpointNormalized: { method: "helmle", normalize: true },
  lu: { method: "lu" },
  wang: { method: "sinusoids-directed" },
  wangReciprocal: { normalize: false },
  wangReciprocalNormalized: {},
  nesh: { method: "nesh" },
};

each("linkPairs", ({ a, b, ...want }, near, { L }) => {
  for (const [key, options] of Object.entries(OPTIONS)) {
    const model = modelOf(L, options);
    [
      [a, a],
      [b, b],
      [a, b],
    ].forEach((pair, k) => near(model.covariance(...pair), want[key][k]));
    near(model.covarianceMatrix([a, b]).entry(1, 0), want[key][2]);
  }
});

each("varianceVsLength", ({ u, ...want }, near) => {
  const link = [
    [0, 0],
    [u, 0],
  ];
  for (const key of Object.keys(want)) near(modelOf(1, OPTIONS[key]).covariance(link, link), want[key]);
});

each("commonNodeAngle", ({ lengthOverL, a, angleDeg, lu, nesh }, near) => {
  const links = [0, (angleDeg * Math.PI) / 180].map((angle) => [
    [0, 0],
    [lengthOverL * Math.cos(angle), lengthOverL * Math.sin(angle)],
  ]);
  near(correlationOf(modelOf(1, { method: "lu", nearField: a }), ...links), lu);
  near(correlationOf(modelOf(1, { method: "nesh" }), ...links), nesh);
});

each("neshGeometryTable", ({ a, b, rhoX, rhoZ, printedModel }, near, { spacing, delta }) => {
  const links = [a, b].map((link) => link.map((end) => end.map((x) => x * spacing)));
  near(correlationOf(modelOf(delta, { method: "nesh" }), ...links), rhoX);
  const total = correlationOf(linkModel(neshPreset("indoor", 5)), ...links);
  near(total, rhoZ);
  if (printedModel) expect(Math.abs(total - printedModel)).toBeLessThan(0.01);
});

each("neshEstimation", ({ nx, ny, spacing, truth, corrAtTruth }, near) => {
  const nodes = range(nx * ny).map((i) => [(i % nx) * spacing, Math.floor(i / nx) * spacing]);
  const links = [...nodePairs(nodes.length, true)].map((pair) => pair.map((i) => nodes[i]));
  const matrix = modelOf(truth.delta, { method: "nesh", normalize: true }).covarianceMatrix(links);
  const values = eigenvalues(matrix);
  near(Math.min(...values), corrAtTruth.minEigenvalue);
  near(Math.max(...values), corrAtTruth.maxEigenvalue);
  near(
    range(120 * 120).reduce((sum, k) => sum + matrix.entry(k % 120, Math.floor(k / 120)), 0),
    corrAtTruth.sumOfEntries,
  );
  expect(semidefiniteCholesky(matrix).rank).toBe(86);
});

each("wangMirroredNoise", ({ cells, variance }, near, { stepOverL, taps }) => {
  const link = [
    [0, 0],
    [cells * stepOverL, 0],
  ];
  near(modelOf(1, { method: "wang-mirrored", stepM: stepOverL, taps }).covariance(link, link), variance);
});

each("naiveGudmundson", ({ d13, d24, determinant, minEigenvalue }, near) => {
  const [a, b] = [Math.exp(-d13), Math.exp(-d24)];
  const found = definiteness([
    [1, a, 0],
    [a, 1, b],
    [0, b, 1],
  ]);
  near(found.minEigenvalue, minEigenvalue);
  near(
    found.eigenvalues.reduce((product, value) => product * value),
    determinant,
  );
  expect(found.status === "indefinite").toBe(determinant < 0);
});

const TRIALS = 100_000;

/** Nodes in line under the indoor model, with margins in deviations. */
const inLine = (count, { beta, kappa }, forwardOnly) =>
  simulateConnectivity({
    nodes: range(count).map((i) => [1.22 * i, 0]),
    shadowing: neshPreset("indoor", 1),
    marginDb: (distanceM) => beta - kappa * Math.log2(distanceM / 1.22),
    forwardOnly,
    trials: TRIALS,
    seed: 1,
  });

each("pathFailure3", (given, near, { rhoHopDirect, rhoHopHop }) => {
  const exponent = given.kappa / (10 * Math.log10(2));
  const found = threeNodeFailure({
    marginDb: given.beta,
    exponent,
    sigmaDb: 1,
    hopDirectRho: rhoHopDirect,
    hopHopRho: rhoHopHop,
  });
  near(found.independent, given.independent);
  near(found.approximate, given.eq28);
  near(found.exact, given.exact);
  expectProbability(inLine(3, given, false).routeFailures[0], given.exact, TRIALS);
});

each("pathFailure4", (given) => {
  for (const [want, forwardOnly] of [
    [given.forwardRoutes, true],
    [given.anyRoute, false],
  ]) {
    const { routeFailures, independent } = inLine(4, given, forwardOnly);
    expectProbability(routeFailures[0], want.correlated, TRIALS);
    expectProbability(independent.routeFailures[0], want.independent, TRIALS);
  }
});
