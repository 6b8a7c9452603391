import { expect, it } from "vitest";
import { aggregateInterference } from "../dist/node/index.js";
import { interferenceMoments, scenarioPresets } from "../src/index.js";
import { expectAgreement, expectRelative, paperCase } from "./helpers.js";

/** The annulus preset, with every model written out by its user. */
const own = {
  interferers: 10,
  layout: {
    kind: "my-ring",
    extent: { minRadiusM: 50, maxRadiusM: 500 },
    sample(count, random) {
      const [xM, yM] = [[], []];
      while (xM.length < count) {
        const [x, y] = [random.uniform(), random.uniform()].map((u) => 1000 * u - 500);
        if (Math.hypot(x, y) < 50 || Math.hypot(x, y) > 500) continue;
        xM.push(x);
        yM.push(y);
      }
      return { xM, yM };
    },
  },
  pathLoss: { kind: "my-loss", lossDb: (r) => 20 * Math.log10(r * (1 + r / 150)) + 3 },
  sigma: { kind: "my-sigma", sigmaDb: (r) => 10 * (1 - Math.exp((-3 * r) / 200)) },
  correlation: {
    kind: "my-model",
    between: ({ angleDeg, ratioDb }) => Math.max(0, 1 - angleDeg / 60) * Math.max(0, 1 - ratioDb / 6),
  },
  power: { kind: "my-power", levelDbm: () => 1 },
  antenna: { kind: "my-antenna", gainDb: () => 2 },
  fading: { kind: "my-fading", logDensity: (gain) => -gain },
};
const expected = paperCase("annulus-exponential-power", 10);

it.each([
  ["auto", own.correlation],
  ["field", scenarioPresets.annulus.correlation],
  ["exact", scenarioPresets.annulus.correlation],
])("a user's own models work by %s", async (method, correlation) => {
  const { quantiles, independent, moments } = await aggregateInterference(
    { ...own, correlation },
    { seed: method, method, trials: 40_000 },
  );
  expectAgreement(quantiles, expected.correlated);
  expectAgreement(independent.quantiles, expected.independent);
  expectRelative(moments.meanMw, expected.exactMean, 4 * moments.meanRelativeError);
  expectRelative(moments.varianceMw2, expected.correlated.exactVariance, 4 * moments.varianceRelativeError);
  expect(moments.meanRelativeError).toBeLessThan(0.02);
});

it("integrates a user's correlation model without being told where it bends", async () => {
  const scenario = { ...own, layout: scenarioPresets.annulus.layout, interferers: 1000 };
  const { moments } = await aggregateInterference(scenario, { method: "lognormal", independent: false });
  expectRelative(
    moments.varianceMw2,
    paperCase("annulus-exponential-power", 1000).correlated.exactVariance,
    0.01,
  );
});

it("keeps an anisotropic model's axes fixed in the moments, whatever the bearing", async () => {
  const model = { kind: "exponential", decorrelationM: 20 };
  const layout = { kind: "rectangle", minXM: 100, maxXM: 101, minYM: -100, maxYM: 100 };
  const varianceUnder = (correlation) =>
    interferenceMoments({ ...scenarioPresets.annulus, layout, correlation });
  // All offsets in so thin a strip run along y, where the model is a plain exponential over 100 m.
  const stretched = varianceUnder({ kind: "anisotropic", model, acrossRatio: 5 });
  const plain = varianceUnder({ ...model, decorrelationM: 100 });
  expectRelative(stretched.varianceMw2, plain.varianceMw2, 0.02 + 4 * stretched.varianceRelativeError);
});

it("replaces an infeasible model only on request, and says so", async () => {
  const scenario = { ...scenarioPresets.annulus, interferers: 10, correlation: { kind: "angle-stepwise" } };
  const options = { seed: 1, trials: 1000, independent: false };
  await expect(aggregateInterference(scenario, options)).rejects.toThrow(/infeasible/);
  const { warnings } = await aggregateInterference(scenario, { ...options, repair: "neighbour" });
  expect(warnings[0]).toMatch(/replaced by \{"kind":"angle-triangular"/);
});

it.each([
  [
    { correlation: { kind: "step", between: ({ angleDeg }) => Number(angleDeg < 90) } },
    /"step" is infeasible.*Use \{"kind":"angle-/,
  ],
  [{ correlation: { kind: "broken", between: () => NaN } }, /NaN/],
  [{ layout: { ...own.layout, extent: { minRadiusM: 50, maxRadiusM: 100 } } }, /outside its extent/],
  [{ layout: { ...own.layout, extent: undefined } }, /layout.extent must be an object/],
  [{ layout: { ...own.layout, sample: () => ({ xM: [60], yM: [0] }) } }, /must return that many/],
  [{ pathLoss: { kind: "broken", lossDb: () => NaN } }, /path loss NaN/],
  [{ sigma: { kind: "broken", sigmaDb: () => -1 } }, /sigma at .* must be at least 0/],
  [{ fading: { kind: "broken", logDensity: (gain) => -2 * gain } }, /integrates to 0.5|integrates to 0.49/],
])("names what is wrong with a user's model (%#)", async (changes, message) => {
  await expect(aggregateInterference({ ...own, ...changes }, { seed: 1, trials: 1000 })).rejects.toThrow(
    message,
  );
});
