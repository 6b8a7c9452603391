import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { localizationTrials } from "../src/index.js";

const reference = JSON.parse(readFileSync(new URL("vectors/localization.json", import.meta.url), "utf8"));

/** The cases of one kind, each with a check of numbers, or lists of them, to the kind's tolerance. */
export function casesOf(kind) {
  const { abs = 0, rel = 0 } = reference.kinds[kind].tolerance;
  function agrees(got, expected) {
    const [values, wanted] = [got, expected].map((each) => [each].flat(3));
    expect(values).toHaveLength(wanted.length);
    wanted.forEach((value, i) => {
      expect(values[i]).toBeTypeOf("number");
      expect(Math.abs(values[i] - value)).toBeLessThanOrEqual(abs + rel * Math.abs(value));
    });
  }
  const cases = reference.cases.filter((each) => each.kind === kind);
  if (cases.length === 0) throw new Error(`No case of the kind ${kind}`);
  return cases.map((each) => ({ ...each, agrees }));
}

export const gap = (first, second) => Math.hypot(...first.map((value, k) => value - second[k]));

export const halving = (distanceM) => ({ kind: "exponential", decorrelationM: distanceM / Math.LN2 });

/** A square grid of nodes whose corners are anchors. */
export function cornerGrid(perSide, sideM) {
  const points = Array.from({ length: perSide ** 2 }, (_, i) =>
    [i % perSide, Math.floor(i / perSide)].map((k) => (k * sideM) / (perSide - 1)),
  );
  const isCorner = (point) => point.every((value) => value === 0 || value === sideM);
  return { nodesM: points.filter((point) => !isCorner(point)), anchorsM: points.filter(isCorner) };
}

/** The errors of many trials of a scenario, with their RMS, that of the bound, and the ellipses' coverage. */
export function pooled(scenario, count) {
  const { run } = localizationTrials(scenario);
  const trials = Array.from({ length: count }, (_, index) => run(1, index));
  const total = (key) => trials.reduce((sum, trial) => sum + trial[key], 0);
  const rmsOf = (values) => Math.hypot(...values) / Math.sqrt(values.length);
  const errorsM = trials.flatMap((trial) => trial.errorsM);
  return {
    errorsM,
    rmsM: rmsOf(errorsM),
    boundM: rmsOf(trials.flatMap((trial) => trial.boundsM)),
    coverage: total("covered") / total("withEllipse"),
  };
}
