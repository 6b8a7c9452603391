import { NEPERS_PER_DB } from "@shadowfield/core";
import { lognormalSum, outageProbability } from "@shadowfield/lognormal-sum";
import { describe, expect, it } from "vitest";
import { pathMoments } from "../src/cellular/analysis.js";
import { cellsWithin, siteOf } from "../src/cellular/hexagons.js";
import { readNetwork } from "../src/cellular/network.js";
import { analyzeCellular, simulateCellular } from "../src/index.js";
import { expectRelative, readJson } from "./helpers.js";

const reference = readJson("vectors/cellular.json");
const CLASSES = { A: [1, 0], B: [2, 0], C: [1, 1], D: [3, 0], E: [2, 1] };
const ofClass = (name, count) =>
  cellsWithin(3)
    .filter((cell) => Math.abs(Math.hypot(...siteOf(cell)) - Math.hypot(...siteOf(CLASSES[name]))) < 1e-9)
    .slice(0, count);
// The thesis gives the relay layout's count of each class, and not which cells they are.
const relay = Object.entries({ A: 3, B: 5, C: 4, D: 6, E: 12 }).flatMap(([name, count]) =>
  ofClass(name, count),
);
const LAYOUTS = { "1T": { rings: 1 }, "3T": {}, R3: { reuse: 3 }, R7: { reuse: 7 }, relay: { cells: relay } };

const scenarioOf = ({ layout, link, pc, beta, sigmaDb, K, p }) => ({
  ...LAYOUTS[layout],
  link: link === "UL" ? "uplink" : "downlink",
  powerControl: pc,
  exponent: beta,
  sigmaDb,
  fading: K === null ? null : { kind: "rician", kFactor: K },
  activity: p,
});
const inNepers = (fit) =>
  fit &&
  Object.entries(fit.active.parameters).map(([name, value]) =>
    name === "power" ? value : value * NEPERS_PER_DB,
  );
const errorOf = ({ lowDb, highDb }) => (highDb - lowDb) / 3.92;
const expectOutage = ({ probability, low, high }, want) =>
  expect(Math.abs(probability - want)).toBeLessThan(high - low);

it.each(reference.geometry)("has the geometry at an exponent of $beta", (given) => {
  for (const [want, isTurned] of [
    [given, false],
    [given.turned, true],
  ]) {
    const momentsOf = (layout, overOwn) =>
      pathMoments(readNetwork({ ...layout, exponent: given.beta, sigmaDb: 0 }), isTurned, overOwn);
    for (const [name, cell] of Object.entries(CLASSES))
      [false, true]
        .map((overOwn) => momentsOf({ cells: [cell] }, overOwn))
        .flatMap(({ first, second }) => [first[0], second[0]])
        .forEach((got, k) => expectRelative(got, want.kappa[name][k], 1e-5));
    for (const [name, ofSum] of Object.entries(want.aDL))
      expectRelative(momentsOf(LAYOUTS[name], false).ofSum, ofSum, 1e-5);
  }
});

describe.each(reference.cellular)("$layout $link, power control $pc, activity $p", (given) => {
  const scenario = scenarioOf(given);

  it("has the moments and both fits", () => {
    const { anyActive, moments } = analyzeCellular(scenario);
    [anyActive, ...moments].forEach((got, k) =>
      expectRelative(got, [given.pAny, given.mean, given.secondMoment][k], 1e-5),
    );
    for (const [want, turned] of [
      [given, false],
      [given.turned, true],
    ])
      for (const [suffix, shortForm] of [
        ["", false],
        ["Approx", true],
      ]) {
        const found = analyzeCellular(scenario, { turned, shortForm });
        const near = (values) => values && values.map((value) => expect.closeTo(value, 3.7));
        expect(inNepers(found.bernoulliLognormal)).toEqual(near(want[`bln${suffix}`]));
        expect(inNepers(found.bernoulliPowerLognormal)).toEqual(near(want[`bpln${suffix}`]));
      }
  });

  it("has the simulated quantiles", () => {
    const { interference } = simulateCellular(scenario, { seed: 1, trials: 60_000 });
    [0.01, 0.1, 0.5, 0.9, 0.99, 0.999]
      .map(interference)
      .forEach((found, k) =>
        expect(Math.abs(found.db - given.simulatedDb[k])).toBeLessThan(
          4 * Math.hypot(errorOf(found), given.standardErrorDb[k]) + 0.01,
        ),
      );
  });
});

it("has the thesis's Tables 4-1, 4-2 and 4-6 on its turned hexagon", () => {
  const momentsOf = (layout, exponent, overOwn = false) =>
    pathMoments(readNetwork({ ...layout, exponent, sigmaDb: 0 }), true, overOwn);
  const { first, second } = momentsOf({ cells: Object.values(CLASSES) }, 4);
  [0.2184, 0.008023, 0.01499, 0.001461, 0.002459].forEach((want, k) => expectRelative(first[k], want, 5e-4));
  [0.1634, 0.00008508, 0.000323, 0.000002413, 0.00000709].forEach((want, k) =>
    expectRelative(second[k], want, 3e-3),
  );
  const ring = momentsOf({ rings: 1 }, 3);
  [6 * ring.first[0], 6 * ring.second[0], ring.ofSum, 6 * momentsOf({ rings: 1 }, 3, true).first[0]].forEach(
    (got, k) => expectRelative(got, [1.679, 1.008, 2.978, 0.6042][k], 1e-3),
  );
});

// Layout, link, power control, β, σ, K and p; then a, b, m, s and t.
it.each([
  ["3T", "DL", false, 4, 12, 0, 0.01, -4.665, 3.308],
  ["3T", "DL", false, 4, 12, 0, 0.1, -2.965, 3.132, -4.183, 3.094, 3.96],
  ["3T", "DL", false, 4, 12, 0, 1, 0.455, 2.744, -4.026, 3.094, 39.6],
  ["1T", "DL", true, 4, 12, 0, 1, -1.542, 4.007, -4.224, 4.225, 6],
  ["3T", "DL", true, 4, 12, 0, 1, -1.293, 3.976, -5.915, 4.225, 37.83],
  ["1T", "UL", false, 3, 12, 0, 1, 0.686, 2.703, -1.937, 3.017, 6],
  ["R7", "UL", false, 3.5, 10, 0, 1, -2.991, 2.082, -5.525, 2.473, 6],
  ["R3", "DL", true, 4, 12, 0, 0.02, -7.171, 4.168],
  ["R3", "DL", true, 4, 12, 0, 0.1, -6.563, 4.12, -6.752, 4.119, 1.209],
  ["R3", "DL", true, 4, 12, 0, 0.5, -4.646, 3.961, -7.076, 4.119, 6.043],
  ["R3", "DL", true, 4, 12, 0, 1, -3.607, 3.873, -7.068, 4.119, 12.09],
  ["1T", "DL", true, 4, 12, 10, 1, -1.276, 3.94, -3.956, 4.161, 6],
  ["1T", "DL", true, 4, 12, null, 1, -1.196, 3.919, -3.876, 4.142, 6],
  ["relay", "DL", true, 4, 12, 0, 0.035, -6.601, 4.394, -5.976, 4.225, 1.108],
  ["relay", "DL", true, 4, 12, 0, 0.14, -5.136, 4.281, -6.381, 4.225, 4.434],
  ["relay", "DL", true, 4, 12, 0, 0.5, -3.243, 4.131, -6.381, 4.225, 15.83],
  ["relay", "DL", true, 4, 12, 0, 1, -2.203, 4.046, -6.369, 4.225, 31.67],
])(
  "has Table 4-7 or 5-2 for %s %s, control %s, β %f, σ %f, K %s, p %f",
  (layout, link, pc, beta, sigmaDb, K, p, ...printed) => {
    const found = analyzeCellular(scenarioOf({ layout, link, pc, beta, sigmaDb, K, p }), { turned: true });
    const values = [
      ...inNepers(found.bernoulliLognormal),
      ...(inNepers(found.bernoulliPowerLognormal) ?? []),
    ];
    expect(values).toHaveLength(printed.length);
    values.forEach((got, k) => expect(Math.abs(got - printed[k])).toBeLessThan(k === 4 ? 1e-3 * got : 0.004));
  },
);

describe("a user halfway to a corner", () => {
  const [wu] = reference.outage;
  const scenario = { rings: 1, exponent: 3.7, sigmaDb: 8, cellRadiusM: 2, userM: [Math.sqrt(3) / 2, 0.5] };
  const simulated = (more) => simulateCellular({ ...scenario, ...more }, { seed: 1, trials: 50_000 });
  const outageAt = (sigmaDb) =>
    outageProbability(lognormalSum({ meanDb: wu.interfererMuDb, sigmaDb }), {
      signalMeanDb: wu.signalMuDb,
      signalSigmaDb: sigmaDb,
      thresholdDb: 12,
    });

  it("has Wu's outage, which the power lognormal comes near", () => {
    expectOutage(simulated().outage(12), wu.outage[2]);
    expect(analyzeCellular(scenario).bernoulliPowerLognormal.outage(12)).toBeCloseTo(wu.outage[2], 1);
  });

  it("sees only the part of the shadowing that the sites do not share", () =>
    expectOutage(simulated({ correlation: { kind: "constant", rho: 0.75 } }).outage(12), outageAt(4)));

  it("has no interference while no cell is active", () => {
    const { sir, outage } = simulated({ activity: 0.05 });
    expect([sir(0.26).db < Infinity, sir(0.27).db]).toEqual([true, Infinity]);
    expect(outage(300).probability).toBeCloseTo(1 - 0.95 ** 6, 12);
  });
});

describe.each(["downlink", "uplink"])("%s", (link) => {
  const simulated = (more, seed = 1) =>
    simulateCellular(
      { link, rings: 1, exponent: 3.5, sigmaDb: 8, powerControl: link === "uplink", ...more },
      { seed, trials: 20_000 },
    );
  const expectSameSir = (first, second) => {
    for (const [a, b] of [0.05, 0.5, 0.95].map((p) => [first.sir(p), second.sir(p)]))
      expect(Math.abs(a.db - b.db)).toBeLessThan(4 * Math.hypot(errorOf(a), errorOf(b)));
  };

  it.each(["nearest", "best"])(
    "is as without shadowing if it is fully correlated, with the %s site",
    (association) =>
      expectSameSir(
        simulated({ association, correlation: { kind: "constant", rho: 1 } }),
        simulated({ sigmaDb: 0 }, 2),
      ),
  );

  it("never has one interferer above the best server", () => {
    const { outage } = simulated({
      association: "best",
      rings: undefined,
      cells: [[1, 0]],
      controlErrorDb: 0,
    });
    // The interferer is outside the 19 candidates only when a far site serves.
    expect(outage(0).probability).toBeLessThan(2e-3);
    expect(
      simulated({ rings: undefined, cells: [[1, 0]], controlErrorDb: 0 }).outage(0).probability,
    ).toBeGreaterThan(0.08);
  });
});

it.each([
  [{ reuse: 5 }, /clusters of 1, 3, 4, 7/],
  [{ reuse: 7, rings: 2 }, /rings must be at least 3/],
  [{ cells: [[0, 0]] }, /leave out \[0, 0\]/],
  [{ userM: [600, 0] }, /must lie in the cell/],
  [{ correlation: { kind: "angle-stepwise" } }, /feasible/],
])("refuses %j", (more, message) =>
  expect(() => simulateCellular({ exponent: 3, sigmaDb: 8, ...more })).toThrow(message),
);
