import { scenarioPresets, type ScenarioInput } from "@shadowfield/interference";
import { aggregateInterference } from "@shadowfield/interference/node";
import { runNumpy } from "./numpy.js";
import { grouped, median, printTable } from "./report.js";
import { comparedInPairs } from "./summary.js";
import { requireFreshLayouts } from "./trial-rate.js";

const ROUNDS = 5;
const NUMPY_TRIALS = 10_000;
const TRIALS = 300_000;

const { annulus } = scenarioPresets;
const around = { kind: "annulus", minRadiusM: 110, maxRadiusM: 440 } as const;
const VARIANTS: Record<string, Partial<ScenarioInput>> = {
  rectangle: { layout: { kind: "rectangle", minXM: 50, maxXM: 400, minYM: -300, maxYM: 300 } },
  "rectangle with an exclusion zone": {
    layout: { kind: "rectangle", minXM: -350, maxXM: 350, minYM: -350, maxYM: 350, exclusionRadiusM: 50 },
  },
  "Gaussian cluster": scenarioPresets["gaussian-cluster"],
  polygon: {
    layout: {
      kind: "polygon",
      verticesM: [
        [70, 0],
        [480, 100],
        [300, 200],
        [300, 400],
        [0, 70],
      ],
    },
  },
  clustered: { layout: { kind: "clustered", centers: around, clusters: 10, sdM: 20, radiusM: 60 } },
  "fixed positions": {
    layout: {
      kind: "fixed",
      positionsM: Array.from({ length: 1000 }, (_, i) =>
        [Math.cos, Math.sin].map((part) => (50 + 0.45 * i) * part(i)),
      ),
    },
  },
  "Poisson count": { count: "poisson" },
  "log-distance loss, constant sigma": {
    pathLoss: { kind: "log-distance", exponent: 3.5 },
    sigma: { kind: "constant", db: 8 },
  },
  "exponential power": scenarioPresets["annulus-exponential-power"],
  "on-off power": { power: { kind: "on-off", dbm: 0, probability: 0.3 } },
  "lognormal power": { power: { kind: "lognormal", medianDbm: 0, sigmaDb: 3 } },
  "power control": { power: { kind: "power-control", dbm: -50, exponent: 3, maxDbm: 23, stationXM: 200 } },
  "Rician fading": { fading: { kind: "rician", kFactor: 4 } },
  "parabolic antenna": { antenna: { kind: "parabolic", beamwidthDeg: 65 } },
};

/** Times the whole call, so planning and moments count against us. */
async function trialsPerSecond(scenario: ScenarioInput): Promise<number> {
  const startMs = performance.now();
  const options = { seed: 1, resolution: 6, trials: TRIALS, threads: 1, independent: false };
  requireFreshLayouts(await aggregateInterference(scenario, { ...options, method: "field" }));
  return TRIALS / ((performance.now() - startMs) / 1000);
}

export async function trialVariants(): Promise<void> {
  const rows = [];
  for (const [name, changes] of Object.entries(VARIANTS)) {
    const [rates, ratios]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const peer = runNumpy(NUMPY_TRIALS);
      rates.push(await trialsPerSecond({ ...annulus, ...changes }));
      if (peer) ratios.push((rates[round] * peer.seconds) / peer.trials);
    }
    const comparison = {
      work: `Trial, ${name}`,
      peer: "numpy",
      checked: "nothing: numpy runs the plain annulus",
    };
    rows.push([name, grouped(median(rates)), ratios.length > 0 ? comparedInPairs(comparison, ratios) : ""]);
  }
  printTable(
    "One change at a time, on one thread, against numpy's plain annulus",
    ["Run", "Trials per second", "Times numpy"],
    rows,
  );
}
