import { TrialSummary } from "@shadowfield/numerics/parts";
import { expect, it } from "vitest";
import { simulateConnectivity } from "../src/index.js";
import { connectivityExperiment } from "../src/parts.js";

it.each(["sinusoids", "mendo"])("gives in pieces the statistics of one run, by %s", (method) => {
  const trials = 2000;
  const options = {
    nodes: [
      [0, 0],
      [30, 0],
      [60, 10],
      [30, 40],
    ],
    shadowing: { method, sigmaDb: 8, correlation: { kind: "exponential", decorrelationM: 50 } },
    marginDb: (distanceM) => 50 - 30 * Math.log10(distanceM),
    routes: [
      [0, 2],
      [1, 3],
    ],
    seed: 3,
  };
  const experiment = connectivityExperiment(options);
  const merged = new TrialSummary();
  for (const [first, count] of [
    [701, 1299],
    [0, 701],
  ]) {
    const piece = new TrialSummary();
    experiment.start(null).run(first, count, piece);
    merged.addPacked(piece.pack());
  }
  const { answers } = experiment.findings(null, merged, {});
  const whole = simulateConnectivity({ ...options, trials });
  const expected = [whole, whole.independent].flatMap((side) => [
    ...side.routeFailures,
    side.connected,
    side.largestPart,
    { value: side.degreeDistribution[0] },
    side.meanDegree,
  ]);
  expect(answers.map(({ value }) => value)).toEqual(expected.map(({ value }) => expect.closeTo(value, 12)));
  expect(answers.slice(0, 2).map(({ route }) => route)).toEqual(["0 to 2", "1 to 3"]);
  // A binomial interval is wider than the normal one by about one trial in all.
  expected.forEach(({ standardError }, k) => {
    if (standardError)
      expect(Math.abs(answers[k].high - answers[k].low - 2 * 1.96 * standardError)).toBeLessThan(
        1.5 / trials,
      );
  });
});
