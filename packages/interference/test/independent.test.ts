import { expect, it } from "vitest";
import { convolvedLaw } from "../src/run/convolved-law.js";
import { linkBudget } from "../src/scenario/link-budget.js";
import { parseScenario } from "../src/scenario/scenario.js";
import { readJson } from "./helpers.js";

/** From vectors/independent.py, by Fourier transforms in extended precision. */
const { p: probabilities, cases } = readJson("vectors/independent.json");

function lawOf(input) {
  const scenario = parseScenario({ ...input, correlation: { kind: "exponential", decorrelationM: 50 } });
  return convolvedLaw(scenario, linkBudget(scenario));
}

it.each(cases)("holds numpy's levels in its intervals: $name, $scenario.interferers", ({ scenario, dbm }) => {
  const law = lawOf(scenario);
  probabilities.forEach((p, i) => {
    const { lowDbm, highDbm } = law.quantile(p);
    expect(lowDbm, `at p = ${p}`).toBeLessThan(dbm[i]);
    expect(highDbm, `at p = ${p}`).toBeGreaterThan(dbm[i]);
    expect((highDbm - lowDbm) / 2, `at p = ${p}`).toBeLessThan(p >= 0.01 && p <= 0.99 ? 0.05 : 0.2);
    const { low, high } = law.exceedance(dbm[i]);
    expect(low <= 1 - p && 1 - p <= high, `the exceedance at p = ${p}`).toBe(true);
  });
});

it("claims nothing of levels beyond the tails that it cut", () => {
  const law = lawOf({ ...cases[0].scenario, interferers: 1e9 });
  expect(law.quantile(1 - 1e-15).highDbm).toBe(Infinity);
  expect(law.quantile(1e-30).lowDbm).toBe(-Infinity);
  expect(law.exceedance(200).high).toBeGreaterThan(0);
});

it("stays narrow in the body under the deepest fading, whose lower tail is very long", () => {
  const { scenario } = cases.find(({ name }) => name === "wide");
  const law = lawOf({ ...scenario, interferers: 8, fading: { kind: "nakagami", m: 0.5 } });
  for (const { lowDbm, highDbm } of [0.01, 0.1, 0.5, 0.9, 0.99].map(law.quantile))
    expect(highDbm - lowDbm).toBeLessThan(0.1);
});
