import { randomStreams } from "@shadowfield/core";
import { TrialSummary } from "@shadowfield/numerics/parts";
import { expect, it } from "vitest";
import { aggregateInterference, scenarioPresets, simulateCellular } from "../src/index.js";
import { cellularExperiment, interferenceExperiment } from "../src/parts.js";

const [seed, trials] = [5, 600];
const questions = { quantiles: [0.02, 0.5, 0.97], thresholds: [-25] };

/** Runs the trials in pieces of random length, last first, each on a fresh engine and with the plan as a file has it. */
function inPieces(experiment) {
  const plan = JSON.parse(JSON.stringify(experiment.plan()));
  const random = randomStreams(1, "cuts").at(0);
  const cuts = [0, 1, trials, ...Array.from({ length: 5 }, () => Math.floor(trials * random.uniform()))].sort(
    (a, b) => b - a,
  );
  const merged = new TrialSummary();
  for (let k = 1; k < cuts.length; k++) {
    const piece = new TrialSummary();
    experiment.start(plan).run(cuts[k], cuts[k - 1] - cuts[k], piece);
    merged.addPacked(piece.pack());
  }
  return experiment.findings(plan, merged, questions);
}

const numbersOf = ({ answers }) => answers.map(({ value, low, high }) => [value, low, high]);
const small = { ...scenarioPresets.annulus, interferers: 12 };
const positionsM = [
  [100, 0],
  [0, 150],
  [-80, -90],
];
const box = { kind: "rectangle", minXM: -300, maxXM: 300, minYM: -300, maxYM: 300, exclusionRadiusM: 200 };

it.each([
  ["a field, beside the convolution", small, { resolution: 2 }],
  [
    "an exclusion zone and a Poisson count",
    { ...small, layout: box, count: "poisson" },
    { resolution: 2, independent: false },
  ],
  [
    "reused layouts and channels",
    small,
    { resolution: 2, reuse: { trialsPerLayout: 6, trialsPerChannel: 3 }, independent: false },
  ],
  [
    "the exact method with fading",
    { ...small, activity: 0.3, fading: { kind: "nakagami", m: 2 } },
    { method: "exact", reuse: { trialsPerLayout: 7 }, independent: false },
  ],
  [
    "fixed positions, beside a simulation",
    { ...small, interferers: 3, layout: { kind: "fixed", positionsM } },
    { method: "cholesky" },
  ],
  [
    "an extrapolation",
    { ...small, interferers: 500 },
    { method: "exact", extrapolateFrom: 10, independent: false },
  ],
  ["the limit", scenarioPresets.annulus, { method: "limit", resolution: 2, independent: false }],
])("gives in pieces the very numbers of one run, for %s", async (_, scenario, options) => {
  const whole = await aggregateInterference(scenario, {
    ...options,
    seed,
    trials,
    quantiles: questions.quantiles,
    thresholdsDbm: questions.thresholds,
  });
  const rowsOf = ({ quantiles = [], exceedances = [] } = {}) => [
    ...quantiles.map(({ dbm, lowDbm, highDbm }) => [dbm, lowDbm, highDbm]),
    ...exceedances.map(({ probability, low, high }) => [probability, low, high]),
  ];
  const found = inPieces(interferenceExperiment(scenario, options, seed, trials));
  expect(numbersOf(found)).toEqual([
    ...rowsOf(whole),
    Array(3).fill(whole.meanDbm),
    ...rowsOf(whole.independent),
  ]);
  expect(whole).toMatchObject(found.details);
  expect(found.warnings).toEqual(whole.warnings);
});

it("does the same for a cellular network", () => {
  const scenario = {
    exponent: 3.5,
    sigmaDb: 8,
    rings: 1,
    activity: 0.4,
    association: "best",
    correlation: { kind: "angle-ratio-triangular" },
  };
  const whole = simulateCellular(scenario, { seed, trials });
  const { probability, low, high } = whole.outage(-25);
  const levels = [whole.sir, whole.interference].flatMap((at) => questions.quantiles.map((p) => at(p)));
  expect(numbersOf(inPieces(cellularExperiment(scenario, seed)))).toEqual([
    [probability, low, high],
    ...levels.map(({ db, lowDb, highDb }) => [db, lowDb, highDb]),
  ]);
});
