import { randomStreams } from "@shadowfield/core";
import { NotSemidefiniteError, semidefiniteCholesky } from "@shadowfield/linalg";
import { describe, expect, it } from "vitest";
import { comparePaths, correlationField, correlationKinds, pathTo, requireFeasible } from "../src/index.js";

const read = (json) => correlationField.read(json, "correlation");
const fan = (count, stepDeg) =>
  Array.from({ length: count }, (_, i) => (i * stepDeg * Math.PI) / 180).map((angle) =>
    pathTo(100 * Math.cos(angle), 100 * Math.sin(angle)),
  );
const factor = (model, paths) =>
  semidefiniteCholesky(paths.length, (i, j) =>
    i === j ? 1 : model.between(comparePaths(paths[i], paths[j])),
  );

// Each kind's value at 20 m, 30° and 3 dB, worked out from its published formula.
const PROBE = { distanceM: 20, angleDeg: 30, ratioDb: 3 };
const EXAMPLES = {
  "angle-ratio-triangular": [{}, 0.25],
  "angle-triangular": [{ peak: 0.8, floor: 0.4 }, 0.6],
  constant: [{ rho: 0.5 }, 0.5],
  exponential: [{ decorrelationM: 10 }, Math.exp(-2)],
  gaussian: [{ decorrelationM: 10 }, Math.exp(-4)],
  "powered-exponential": [{ decorrelationM: 5, nu: 1.5 }, Math.exp(-8)],
  "angle-piecewise": [{}, 0.312],
  "angle-stepwise": [{}, 0.25],
  "angle-ratio-stepwise": [{}, 0.4],
};

describe.each(correlationKinds.map(({ kind }) => kind))("%s", (kind) => {
  const [parameters, value] = EXAMPLES[kind];
  const model = read({ kind, ...parameters });

  it("follows its formula, also after a trip through JSON", () => {
    expect(read(JSON.parse(JSON.stringify(model))).between(PROBE)).toBeCloseTo(value, 12);
  });

  it("is semidefinite on a random layout, or has a neighbour that is", () => {
    const random = randomStreams(1, kind).at(0);
    const feasible = model.infeasibility ? read(model.infeasibility.neighbour) : model;
    requireFeasible(feasible);
    expect(
      factor(
        feasible,
        Array.from({ length: 80 }, () => pathTo(30 * random.normal(), 30 * random.normal())),
      ).rank,
    ).toBe(80);
  });
});

it.each([
  [{ kind: "angle-piecewise" }, fan(8, 4)],
  [{ kind: "angle-stepwise" }, fan(11, 4)],
  [{ kind: "angle-ratio-stepwise" }, fan(6, 7)],
  [{ kind: "constant", rho: -0.25 }, fan(6, 1)],
  [{ kind: "powered-exponential", decorrelationM: 10, nu: 2.1 }, [1, 3, 5].map((x) => pathTo(x, 0))],
])("refuses %j, whose witness is indeed indefinite", (json, witness) => {
  expect(() => requireFeasible(read(json))).toThrow(/infeasible.*Use \{"kind":/);
  expect(() => factor(read(json), witness)).toThrow(NotSemidefiniteError);
});

it("compares paths across the seam", () => {
  expect(comparePaths(pathTo(-1, 1), pathTo(-10, -10))).toEqual({
    distanceM: expect.closeTo(Math.sqrt(202), 12),
    angleDeg: expect.closeTo(90, 12),
    ratioDb: expect.closeTo(10, 12),
  });
});
