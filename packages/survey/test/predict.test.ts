import { kriging, shadowField } from "@shadowfield/fields";
import { expect, it } from "vitest";
import { fitSurvey, radioMap } from "../src/index.js";
import { area, exponential, lossAt, part, range, rms } from "./helpers.js";

const model = {
  pathLoss: { kind: "log-distance", exponent: 3, referenceLossDb: 40 },
  sigmaDb: 6,
  nuggetDb: 2,
  correlation: exponential(50),
};
const all = area(3000, 1);
const [survey, tests] = [part(all, 0, 2000), part(all, 2000)];
const found = radioMap(survey, model).predict(tests.pointsM, { thresholdDbm: -120 });

it("stays near exact kriging with clusters for the far readings", () => {
  const { sigmaDb, nuggetDb, correlation } = model;
  const exact = kriging({
    sigmaDb,
    nuggetDb,
    correlation,
    pointsM: survey.pointsM,
    valuesDb: survey.rssDbm.map((level, i) => level + lossAt(survey.pointsM[i])),
  }).predict(tests.pointsM);
  expect(
    rms(tests.pointsM.map((point, i) => found.rssDbm[i] + lossAt(point) - exact.meanDb[i])),
  ).toBeLessThan(0.1);
  expect(rms(tests.pointsM.map((_, i) => found.sdDb[i] - Math.hypot(exact.sdDb[i], nuggetDb)))).toBeLessThan(
    0.02,
  );
});

it("gives the spread and the coverage of a new reading", () => {
  expect(
    Math.abs(rms(tests.rssDbm.map((level, i) => (level - found.rssDbm[i]) / found.sdDb[i])) - 1),
  ).toBeLessThan(4 / Math.sqrt(2000));
  const misses = tests.rssDbm.reduce((sum, level, i) => sum + Number(level > -120) - found.coverage[i], 0);
  expect(Math.abs(misses)).toBeLessThan(
    4 * Math.sqrt(found.coverage.reduce((sum, p) => sum + p * (1 - p), 0)),
  );
});

it("gives a point the same result alone, and after a shift by millions", () => {
  const shift = ([x, y]) => [x + 4e6, y - 7e6];
  const moved = radioMap(
    { ...survey, pointsM: survey.pointsM.map(shift), transmitterM: shift([0, 0]) },
    model,
  );
  expect(moved.predict([shift(tests.pointsM[17])]).rssDbm[0]).toBeCloseTo(found.rssDbm[17], 6);
});

it("stays finite on the transmitter, on repeated readings without a nugget, and far away", () => {
  const repeated = {
    pointsM: [
      [10, 0],
      [10, 0],
      [90, 0],
    ],
    rssDbm: [-70, -72, -100],
    transmitterM: [0, 0],
  };
  const { rssDbm, sdDb } = radioMap(repeated, { ...model, nuggetDb: 0 }).predict([
    [10, 0],
    [0, 0],
    [1e7, 0],
  ]);
  expect(rssDbm[0]).toBeCloseTo(-71, 3);
  expect([...rssDbm, ...sdDb].every(Number.isFinite)).toBe(true);
  expect(sdDb[2]).toBeGreaterThan(6);
});

it("predicts better with polar coordinates where the shadows grow with distance", () => {
  const field = shadowField({
    correlation: exponential(0.25),
    sigmaDb: 7,
    nuggetDb: 1,
    dimensions: 3,
    sinusoids: 2048,
    seed: 1,
  });
  const pointsM = range(1500).map((k) =>
    [Math.cos, Math.sin].map(
      (wave) => 10 ** (1 + 2 * ((k * 0.7548777) % 1)) * wave(2 * Math.PI * ((k * 0.5698403) % 1)),
    ),
  );
  const placeOf = (point, r = Math.hypot(...point)) => [point[0] / r, point[1] / r, Math.log(r) / 2];
  const whole = {
    pointsM,
    rssDbm: pointsM.map((point) => field.at(placeOf(point)) - lossAt(point)),
    transmitterM: [0, 0],
  };
  const [training, held] = [part(whole, 0, 900), part(whole, 900)];
  const fitted = fitSurvey(training, { validate: false });
  const errorUnder = (used) =>
    rms([...radioMap(training, used).predict(held.pointsM).rssDbm].map((level, i) => level - held.rssDbm[i]));
  expect(errorUnder(fitted)).toBeLessThan(
    errorUnder({ ...fitted, fit: { ...fitted.fit, outdoorModel: null } }),
  );
  // Far from every reading, the spread is at least the model's own.
  const far = radioMap(training, { ...fitted, sigmaDb: 25 }).predict([[5000, 0]]);
  expect(far.sdDb[0]).toBeGreaterThan(24);
});

it("needs to be told which of several transmitters to predict", () => {
  const map = radioMap(
    {
      pointsM: [
        [0, 0],
        [0, 0],
      ],
      rssDbm: [-60, -80],
      transmitterIds: ["a", "b"],
    },
    { sigmaDb: 6, correlation: exponential(50) },
  );
  expect([
    ...map.predict(
      [
        [0, 0],
        [0, 0],
      ],
      { transmitterIds: ["b", "a"] },
    ).rssDbm,
  ]).toEqual([expect.closeTo(-80, 6), expect.closeTo(-60, 6)]);
  expect(() => map.predict([[0, 0]])).toThrow(/say which/);
});
