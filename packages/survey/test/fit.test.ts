import { randomStreams } from "@shadowfield/core";
import { shadowingSampler } from "@shadowfield/correlation";
import { shadowField } from "@shadowfield/fields";
import { describe, expect, it } from "vitest";
// As built, since Vite's transform slows the likelihood's inner loop.
import { fitAngleCorrelation, fitSurvey, modelFile, parseModel } from "../dist/index.js";
import { area, exponential, holds, lossAt, range, route } from "./helpers.js";

const quick = { validate: false };
const parametersOf = ({ pathLoss, sigmaDb, nuggetDb, correlation }) => ({
  pathLoss,
  sigmaDb,
  nuggetDb,
  correlation,
});

it(
  "covers the true exponent of a route nine times in ten, where least squares does a third of the time",
  { tags: "long" },
  () => {
    const count = 120;
    const fits = range(count).map((seed) =>
      ["exponential", "none"].map(
        (correlation) => fitSurvey(route(seed), { ...quick, correlation }).fit.intervals,
      ),
    );
    const share = (pick) => fits.filter(pick).length / count;
    expect(share(([{ exponents }]) => holds(exponents[0], 3))).toBeGreaterThanOrEqual(0.9);
    expect(Math.abs(share(([, { exponents }]) => holds(exponents[0], 3)) - 0.36)).toBeLessThan(
      4 * Math.sqrt((0.36 * 0.64) / count),
    );
    for (const [key, truth] of Object.entries({ decorrelationM: 50, sigmaDb: 6, nuggetDb: 2 }))
      expect(
        share(([intervals]) => holds(intervals[key], truth)),
        key,
      ).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / count));
  },
);

describe("a large survey", () => {
  const survey = area(2000, 1);
  const found = fitSurvey(survey);

  it("recovers its model by Vecchia's likelihood, and validates it", () => {
    const { intervals, validation, isExact, outdoorModel } = found.fit;
    expect([found.correlation.kind, isExact, outdoorModel, found.warnings]).toEqual([
      "exponential",
      false,
      null,
      [],
    ]);
    expect([
      holds(intervals.exponents[0], 3),
      holds(intervals.decorrelationM, 50),
      holds(intervals.sigmaDb, 6),
      holds(intervals.nuggetDb, 2),
    ]).not.toContain(false);
    // The area holds about 130 independent patches.
    expect(Math.abs(validation.meanSquaredZ - 1)).toBeLessThan(3 * Math.sqrt(2 / 130));
  });

  it("does not change with a shift by millions, or with the order of its rows", () => {
    const shift = ([x, y]) => [x + 691_000.25, y + 5_334_000.5];
    const moved = fitSurvey(
      {
        rssDbm: survey.rssDbm.toReversed(),
        pointsM: survey.pointsM.map(shift).reverse(),
        transmitterM: shift([0, 0]),
      },
      quick,
    );
    for (const pick of [
      (fit) => fit.pathLoss.exponent,
      (fit) => fit.sigmaDb,
      (fit) => fit.correlation.decorrelationM,
    ])
      expect(pick(moved)).toBeCloseTo(pick(found), 5);
  });

  it("round-trips through a model file", () =>
    expect(parseModel(JSON.parse(JSON.stringify(modelFile(found))))).toMatchObject(parametersOf(found)));
});

it.each([
  [{ kind: "gaussian", decorrelationM: 60 }, ["gaussian", "matern"]],
  [
    { kind: "double-exponential", weight: 0.6, firstScaleM: 12, secondScaleM: 250 },
    ["double-exponential", "matern", "powered-exponential"],
  ],
])("tells %j from the exponential", { tags: "long" }, (correlation, kinds) => {
  const found = fitSurvey(area(2500, 2, { correlation, nuggetDb: 0.5 }), quick);
  expect(kinds).toContain(found.correlation.kind);
  expect(modelFile(found).correlation.decorrelationM).toBeGreaterThan(0);
  expect(parseModel(modelFile(found)).correlation).toEqual(found.correlation);
});

it("takes repeated positions: exact copies count once, and noisy ones give the nugget", () => {
  const [survey, random] = [area(400, 3, { nuggetDb: 0 }), randomStreams(1, "").at(0)];
  const repeated = (noiseDb) => ({
    ...survey,
    pointsM: survey.pointsM.flatMap((point) => range(5).map(() => point)),
    rssDbm: survey.rssDbm.flatMap((level) => range(5).map(() => level + noiseDb * random.normal())),
  });
  expect(fitSurvey(repeated(0), quick).correlation.decorrelationM).toBeCloseTo(
    fitSurvey(survey, quick).correlation.decorrelationM,
    2,
  );
  const { nuggetDb, fit } = fitSurvey(repeated(3), quick);
  expect(nuggetDb).toBeGreaterThan(3 - (4 * 3) / Math.sqrt(3200));
  expect([holds(fit.intervals.decorrelationM, 50), fit.intervals.nuggetDb[0] < 3.2]).toEqual([true, true]);
});

it("sets gross errors aside when robust", () => {
  const survey = area(1200, 4);
  const spoiled = range(30).map((k) => 40 * k);
  const { fit } = fitSurvey(
    { ...survey, rssDbm: survey.rssDbm.map((level, i) => level + (spoiled.includes(i) ? 45 : 0)) },
    { ...quick, robust: true },
  );
  expect(fit.outliers).toEqual(expect.arrayContaining(spoiled));
  expect(fit.outliers.length).toBeLessThan(40);
  expect(holds(fit.intervals.nuggetDb, 2)).toBe(true);
});

it("corrects the slope for a sensitivity", { tags: "long" }, () => {
  const survey = area(1500, 5, { correlation: exponential(10) });
  const clipped = { ...survey, rssDbm: survey.rssDbm.map((level) => Math.max(level, -120)) };
  expect(holds(fitSurvey(clipped, quick).fit.intervals.exponents[0], 3)).toBe(false);
  expect(holds(fitSurvey(clipped, { ...quick, sensitivityDbm: -120 }).fit.intervals.exponents[0], 3)).toBe(
    true,
  );
});

it("fits two slopes, a held exponent and the close-in model", () => {
  const distancesM = range(60).map((k) => 10 ** (k / 20));
  const rssDbm = distancesM.map(
    (d, k) => 10 - 40.052 - 20 * Math.log10(d) - 20 * Math.log10(Math.max(1, d / 100)) + 0.01 * (-1) ** k,
  );
  const lossOf = (options, count = 60) =>
    fitSurvey(
      { distancesM: distancesM.slice(0, count), rssDbm: rssDbm.slice(0, count) },
      { powerDbm: 10, ...options },
    ).pathLoss;
  expect(lossOf({ breaksM: [100] })).toMatchObject({
    kind: "multi-slope",
    exponents: [expect.closeTo(2, 2), expect.closeTo(4, 2)],
    referenceLossDb: expect.closeTo(40.05, 1),
  });
  expect(lossOf({ exponent: 2, referenceM: 10 }, 40)).toMatchObject({
    exponent: 2,
    referenceLossDb: expect.closeTo(60.052, 6),
  });
  expect(lossOf({ frequencyHz: 2.4e9 }, 40)).toMatchObject({
    exponent: expect.closeTo(2, 3),
    referenceLossDb: expect.closeTo(40.052, 3),
  });
});

describe("what cannot be identified is null", () => {
  const survey = area(300, 6, { sigmaDb: 0, nuggetDb: 5 });
  const ramp = range(60).map((k) => [500 + k, 0]);
  it.each([
    ["independent readings", survey, "correlation", /show no correlation/],
    [
      "distances alone",
      { rssDbm: survey.rssDbm, distancesM: survey.pointsM.map(([x, y]) => Math.hypot(x, y)) },
      "nuggetDb",
      /no positions/,
    ],
    [
      "five rows",
      { rssDbm: survey.rssDbm.slice(0, 5), pointsM: survey.pointsM.slice(0, 5), transmitterM: [0, 0] },
      "correlation",
      /too few positions/,
    ],
    [
      "one distance",
      { rssDbm: [-70, -75, -72], distancesM: [50, 50, 50] },
      "pathLoss",
      /all at one distance/,
    ],
    ["no transmitter", { ...survey, transmitterM: null }, "pathLoss", /no distances/],
    [
      "losses for levels",
      { ...survey, rssDbm: survey.rssDbm.map((level) => -level) },
      "pathLoss",
      /no path has/,
    ],
    [
      "a drift longer than the survey",
      { pointsM: ramp, rssDbm: ramp.map(([x]) => 0.2 * x + 0.05 * Math.sin(x * x)) },
      "correlation",
      /reaches beyond/,
    ],
  ])("for %s", (_, given, key, message) => {
    const found = fitSurvey(given);
    expect(found[key]).toBeNull();
    expect(found.warnings.join(" ")).toMatch(message);
    expect(JSON.stringify(found, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toContain("NaN");
    expect(parseModel(modelFile(found))[key]).toBeNull();
  });
});

describe("several transmitters", () => {
  const transmitters = range(8).map((k) => ({
    id: `site ${k}`,
    positionM: [(300 + 90 * k) * Math.cos(k * k), (300 + 90 * k) * Math.sin(k * k)],
  }));
  const places = area(500, 7).pointsM.map(([x, y]) => [x - 520, y]);
  const surveyWith = (shadowingAt) => ({
    transmitters,
    pointsM: places.flatMap((point) => transmitters.map(() => point)),
    transmitterIds: places.flatMap(() => transmitters.map(({ id }) => id)),
    rssDbm: places.flatMap((point, i) => {
      const paths = transmitters.map(({ positionM }) => positionM.map((x, axis) => x - point[axis]));
      return [...shadowingAt(paths, i)].map((value, k) => value + 3 * k - lossAt(paths[k]));
    }),
  });

  it("share a slope and a covariance, with a level for each", () => {
    const fields = transmitters.map((_, seed) =>
      shadowField({ correlation: exponential(40), sigmaDb: 6, seed }),
    );
    const survey = surveyWith((_, i) => fields.map((field) => field.at(places[i])));
    const found = fitSurvey(survey, { ...quick, correlation: "exponential" });
    expect(Math.abs(found.pathLoss.exponent - 3)).toBeLessThan(3.5 * found.fit.exponentErrors[0]);
    // A level's error is about 0.6 dB.
    expect(Math.abs(found.transmitters[7].powerDbm - found.transmitters[0].powerDbm - 21)).toBeLessThan(3.5);
    expect(fitAngleCorrelation(survey, found.residualsDb).correlation).toBeNull();
  });

  it("give the correlation by angle and distance ratio", () => {
    const truth = { kind: "angle-ratio-triangular", widthDeg: 60, widthDb: 6, peak: 0.8 };
    const survey = surveyWith((pointsM, seed) =>
      shadowingSampler({ correlation: truth, pointsM, sigmaDb: 6, seed }).draw(0),
    );
    const { correlation, standardErrors } = fitAngleCorrelation(
      survey,
      fitSurvey(survey, { correlation: "none" }).residualsDb,
    );
    for (const key of ["peak", "widthDeg", "widthDb"])
      expect(Math.abs(correlation[key] - truth[key]), key).toBeLessThan(
        Math.min(4 * standardErrors[key], 0.3 * truth[key]),
      );
  });
});
