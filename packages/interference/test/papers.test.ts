import { describe, expect, it } from "vitest";
import { aggregateInterference, interferenceMoments, scenarioPresets } from "../src/index.js";
import { expectAgreement, expectRelative, papers } from "./helpers.js";
import "./remember.js";

describe.each(papers.scenarios)("$id", ({ id, moments, results }) => {
  it("has the reference's integrals A to E", () => {
    const ours = interferenceMoments(scenarioPresets[id]);
    const names = {
      A: "termMeanMw",
      B: "termMeanSquareMw2",
      C: "pairMeanProductMw2",
      D: "gainMean",
      E: "gainMeanSquare",
    };
    for (const [letter, name] of Object.entries(names)) expectRelative(ours[name], moments[letter], 1e-5);
    expect(ours.varianceRelativeError).toBeLessThan(1e-4);
  });

  describe.each(results)(
    "with $n interferers",
    { tags: "long" },
    ({ n, exactMean, correlated, independent }) => {
      const scenario = { ...scenarioPresets[id], interferers: n };
      const seed = `${id} ${n}`;

      it("agrees by auto, as do the moments and the independent answer", async () => {
        const result = await aggregateInterference(scenario, { seed, trials: 150_000 });
        expectAgreement(result.quantiles, correlated);
        expectAgreement(result.independent.quantiles, independent ?? correlated, 0.02);
        expectRelative(10 ** (result.meanDbm / 10), exactMean, 1e-5);
        expectRelative(result.moments.varianceMw2, correlated.exactVariance, 1e-5);
        expect(result.biasBound).toBeLessThan(0.34);
        expect(result.warnings).toEqual([]);
      });

      it.each(n <= 100 ? ["exact", "cholesky"] : ["exact"])("agrees by %s", async (method) => {
        const options = {
          seed,
          method,
          trials: n <= 100 ? 100_000 : 40_000,
          reuse: { trialsPerLayout: n <= 10 ? 4 : 40 },
          independent: false,
        };
        const result = await aggregateInterference(scenario, options);
        expect(result).toMatchObject({ method, trials: options.trials, biasBound: 0 });
        expectAgreement(result.quantiles, correlated);
      });
    },
  );
});
