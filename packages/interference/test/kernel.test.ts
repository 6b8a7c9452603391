// The kernel against its twin in double precision, trial by trial on the same random numbers.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createEngine } from "../src/engine/engine.js";
import { NO_REUSE } from "../src/engine/job.js";
import { plainEngine } from "../src/engine/plain-engine.js";
import { parseScenario, scenarioPresets } from "../src/index.js";
import { freshLayoutEngine } from "../src/kernel/fresh-layout-engine.js";
import { simdKernel } from "../src/kernel/kernel.js";
import { sharedLayoutEngine } from "../src/kernel/shared-layout-engine.js";
import { gridFamily } from "../src/plan/grids.js";
import { linkBudget } from "../src/scenario/link-budget.js";
import { extensions } from "./helpers.js";

function setUp(input, method, { reuse = NO_REUSE, blend = 0.7 } = {}) {
  const scenario = parseScenario(input);
  const budget = linkBudget(scenario);
  const { widthDeg, widthDb } = scenario.correlation;
  const grid =
    (method === "field" || method === "limit") &&
    gridFamily(scenario, budget, { widthDeg, widthDb }).at(1, blend);
  return [scenario, budget, { sampling: grid ? { method, grid } : { method }, reuse, seed: 5 }];
}

/** The differences in dB, smallest first. */
function errorsDb(engineOf, job, first, count) {
  const expected = plainEngine(...job)(first, count);
  return engineOf(simdKernel(), ...job)(first, count)
    .map((mw, i) => (mw === expected[i] ? 0 : Math.abs(10 * Math.log10(mw / expected[i]))))
    .sort();
}

const triangular = extensions.cases.filter(
  ({ scenario }) => scenario.correlation.kind === "angle-ratio-triangular",
);
const scenarios = [
  ...Object.entries(scenarioPresets),
  ...triangular.map(({ name, scenario }) => [name, scenario]),
];

describe.each(scenarios)("%s", (_, given) => {
  const isFixed = given.layout.kind === "fixed";
  const input = isFixed ? given : { ...given, interferers: 131 };

  it.each(["field", "exact", "cholesky", "independent"])("matches by %s on shared layouts", (method) => {
    const job = setUp(input, method, { reuse: { trialsPerLayout: 6, trialsPerChannel: 2 } });
    expect(errorsDb(sharedLayoutEngine, job, 3, 30).at(-1)).toBeLessThan(2e-3);
  });

  if (isFixed) return;

  it("is served by the tuned path", () =>
    expect(freshLayoutEngine(simdKernel(), ...setUp(input, "field"))).toBeTypeOf("function"));

  // The two redraw excluded points in a different order; extensions.test.ts covers those layouts statistically.
  if (given.layout.exclusionRadiusM) return;

  it.each([
    ["field", 0],
    ["field", 1],
    ["independent", 0],
  ])("matches by %s with blend %d on fresh layouts", (method, blend) => {
    const errors = errorsDb(freshLayoutEngine, setUp(input, method, { blend }), 2 ** 32 - 101, 200);
    // A point within rounding of a cell's edge may read the other cell, so a few trials can differ more.
    expect(errors[100]).toBeLessThan(0.003);
    expect(errors[190]).toBeLessThan(0.02);
  });
});

it("matches in the limit", () => {
  expect(
    errorsDb(sharedLayoutEngine, setUp(scenarioPresets["gaussian-cluster"], "limit"), 0, 50).at(-1),
  ).toBeLessThan(1e-3);
});

it("matches far into both tails", () => {
  const single = {
    ...scenarioPresets["square-12db"],
    interferers: 1,
    fading: { kind: "rayleigh" },
    nuggetDb: 6,
  };
  const job = setUp(single, "independent");
  const samples = freshLayoutEngine(simdKernel(), ...job)(0, 4e6);
  const sorted = samples.toSorted();
  const twin = plainEngine(...job);
  for (const mw of [...sorted.subarray(0, 10), ...sorted.subarray(-10)]) {
    expect(Math.abs(10 * Math.log10(mw / twin(samples.indexOf(mw), 1)[0]))).toBeLessThan(0.005);
  }
});

it("keeps its range at extreme levels and distances", () => {
  const layout = { kind: "annulus", minRadiusM: 0.01, maxRadiusM: 1e7 };
  const job = setUp(
    { ...scenarioPresets["square-12db"], interferers: 9, layout, power: { kind: "constant", dbm: -250 } },
    "independent",
  );
  expect(errorsDb(freshLayoutEngine, job, 0, 100).at(-1)).toBeLessThan(0.003);
});

it("gives the same bits however the trials are cut into batches", () => {
  const excluding = triangular.find(({ scenario }) => scenario.layout.exclusionRadiusM).scenario;
  const reuse = { trialsPerLayout: 5, trialsPerChannel: 3 };
  for (const job of [
    setUp({ ...excluding, count: "poisson" }, "field"),
    setUp(excluding, "field", { reuse }),
    setUp(excluding, "exact", { reuse }),
  ]) {
    const engine = createEngine(job[0], job[2]);
    const whole = engine(0, 80);
    fc.assert(
      fc.property(
        fc.nat(40),
        fc.nat(40),
        (first, count) => void expect(engine(first, count)).toEqual(whole.slice(first, first + count)),
      ),
      { seed: 1 },
    );
  }
});
