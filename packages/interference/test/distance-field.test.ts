import { expect, it } from "vitest";
import { createEngine } from "../src/engine/engine.js";
import { plainEngine } from "../src/engine/plain-engine.js";
import { aggregateInterference, parseScenario, scenarioPresets } from "../src/index.js";
import { linkBudget } from "../src/scenario/link-budget.js";
import { asReference, expectAgreement } from "./helpers.js";
import "./remember.js";

const exponential = { kind: "exponential", decorrelationM: 60 };
const scenarioWith = (correlation, interferers) => ({ ...scenarioPresets.annulus, correlation, interferers });

it.each([
  [exponential],
  [{ kind: "matern", nu: 1.5, decorrelationM: 200 }],
  [
    {
      kind: "nugget",
      share: 0.3,
      model: { kind: "anisotropic", acrossRatio: 0.4, bearingDeg: 30, model: exponential },
    },
  ],
])("agrees with Cholesky for %j", { tags: "long" }, async (correlation) => {
  const run = (method, seed) =>
    aggregateInterference(scenarioWith(correlation, 300), {
      method,
      seed,
      trials: 40_000,
      independent: false,
    });
  const field = await run("field", 1);
  expect(field.neighbours).toBeLessThan(50);
  expectAgreement(field.quantiles, asReference(await run("cholesky", 2)));
});

it("is what auto takes beyond the reach of Cholesky", async () => {
  const { method } = await aggregateInterference(scenarioWith(exponential, 5000), {
    seed: 1,
    trials: 400,
    reuse: { trialsPerLayout: 200 },
    independent: false,
  });
  expect(method).toBe("field");
});

it("matches its twin trial by trial", () => {
  const scenario = parseScenario(scenarioWith(exponential, 131));
  const job = {
    sampling: { method: "neighbours", neighbours: 12 },
    reuse: { trialsPerLayout: 6, trialsPerChannel: 2 },
    seed: 5,
  };
  const expected = plainEngine(scenario, linkBudget(scenario), job)(3, 30);
  createEngine(scenario, job)(3, 30).forEach((mw, i) =>
    expect(Math.abs(10 * Math.log10(mw / expected[i]))).toBeLessThan(2e-3),
  );
});
