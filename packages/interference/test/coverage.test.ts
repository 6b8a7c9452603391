import { expect, it } from "vitest";
import { aggregateInterference, scenarioPresets } from "../src/index.js";
import { paperCase } from "./helpers.js";
import "./remember.js";

const SEEDS = 200;

// The runs are short enough that the reference's own error is a small part of each interval.
it.each([
  ["auto", "annulus", 1000, { trials: 2000 }],
  ["auto", "square-12db", 100, { trials: 4000 }],
  ["fresh Cholesky", "gaussian-cluster", 10, { trials: 2000, method: "cholesky" }],
  ["reused factors", "annulus", 10, { trials: 5000, method: "cholesky", reuse: { trialsPerLayout: 50 } }],
  ["reused layouts", "annulus", 100, { trials: 3200, method: "exact", reuse: { trialsPerLayout: 80 } }],
  [
    "reused layouts and fields",
    "annulus",
    100,
    { trials: 20_000, method: "field", reuse: { trialsPerLayout: 20, trialsPerChannel: 20 } },
  ],
])(
  "with %s on %s at N = %d, nine intervals in ten or more hold the truth",
  { tags: "long" },
  async (_, id, interferers, options) => {
    const { quantilesDb } = paperCase(id, interferers).correlated;
    const hits = new Array(quantilesDb.length + 1).fill(0);
    for (let seed = 0; seed < SEEDS; seed++) {
      const { quantiles, exceedances } = await aggregateInterference(
        { ...scenarioPresets[id], interferers },
        { ...options, seed, independent: false, thresholdsDbm: [quantilesDb[3]] },
      );
      const covered = quantiles.map(
        ({ lowDbm, highDbm }, i) => lowDbm <= quantilesDb[i] && quantilesDb[i] <= highDbm,
      );
      [...covered, exceedances[0].low <= 0.1 && 0.1 <= exceedances[0].high].forEach(
        (hit, i) => (hits[i] += Number(hit)),
      );
    }

    expect(Math.min(...hits)).toBeGreaterThanOrEqual(0.9 * SEEDS);
    // Intervals that are far too wide would pass the first test.
    expect(hits.reduce((sum, count) => sum + count) / hits.length).toBeLessThan(0.985 * SEEDS);
  },
);
