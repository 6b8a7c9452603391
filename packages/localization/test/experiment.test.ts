import { TrialSummary } from "@shadowfield/numerics/parts";
import { expect, it } from "vitest";
import { localizationTrials } from "../src/index.js";
import { localizationExperiment } from "../src/parts.js";

const region = { minXM: 0, maxXM: 100, minYM: 0, maxYM: 100 };
const channel = { exponent: 3, sigmaDb: 6 };
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const rms = (values) => Math.sqrt(total(values.map((value) => value ** 2)) / values.length);

function answersOf(experiment, pieces) {
  const merged = new TrialSummary();
  for (const [first, count] of pieces) {
    const piece = new TrialSummary();
    experiment.start(null).run(first, count, piece);
    merged.addPacked(piece.pack());
  }
  return experiment.findings(null, merged, { quantiles: [0.5], thresholds: [15] });
}

it.each([
  { kind: "emitter", region, sensors: 6, channel },
  { kind: "network", region, nodes: 4, maxLengthM: 70, rangeSigmaM: 8, method: "toa" },
])("sums up the trials of an $kind, to the same bits in any pieces", (scenario) => {
  const experiment = localizationExperiment(scenario, 2);
  const { answers } = answersOf(experiment, [[0, 21]]);
  expect(
    answersOf(experiment, [
      [17, 4],
      [0, 3],
      [3, 14],
    ]).answers,
  ).toEqual(answers);
  const trials = Array.from({ length: 21 }, (_, k) => localizationTrials(scenario).run(2, k));
  const all = (key) => trials.flatMap((trial) => trial[key]);
  const errors = all("errorsM").sort((a, b) => a - b);
  const expected = {
    rms_error: rms(errors),
    rms_bound: rms(all("boundsM")),
    error: errors[Math.ceil(errors.length / 2) - 1],
    exceedance: errors.filter((errorM) => errorM > 15).length / errors.length,
    coverage: total(all("covered")) / total(all("withEllipse")),
    unlocated: total(all("failed")) / (21 * (scenario.nodes ?? 1)),
  };
  expect(answers.map(({ quantity, value }) => [quantity, value])).toEqual(
    Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 9)]),
  );
  expect(answers.filter(({ value, low, high }) => !(low <= value && value <= high && low < high))).toEqual(
    [],
  );
});

it("gives no error where nothing could be located, and says why", () => {
  const { answers, warnings } = answersOf(
    localizationExperiment({ kind: "network", region, nodes: 2, maxLengthM: 0.01, channel }, 1),
    [[0, 10]],
  );
  expect(answers).toMatchObject([{ quantity: "unlocated", value: 1 }]);
  expect(warnings).toEqual([expect.stringContaining("no position"), expect.stringContaining("no bound")]);
});
