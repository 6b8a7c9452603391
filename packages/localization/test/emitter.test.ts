import { randomStreams } from "@shadowfield/core";
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  differenceCircle,
  localizationTrials,
  locateEmitter,
  locateEmitters,
  positionErrors,
} from "../src/index.js";
import { casesOf, gap, halving, pooled } from "./helpers.js";

const METHODS = {
  NLSR: "nlsr",
  NLSD: "nlsd",
  NLSWD: "nlswd",
  NLSAD: "nlsad",
  MLER: "mler",
  MLERKnownPower: "mler",
  rangeLS: "range-ls",
};
const SEARCHES = ["auto", "nlsr", "nlsd", "nlswd", "nlsad", "mler", "range-ls"];
const region = { minXM: 0, maxXM: 1000, minYM: 0, maxYM: 1000 };
const sensorsM = [
  [100, 150],
  [850, 80],
  [920, 700],
  [500, 950],
  [60, 800],
  [450, 400],
  [700, 350],
  [250, 550],
];
const exact = (pointsM, atM, exponent = 3) =>
  pointsM.map((point) => 10 - 10 * exponent * Math.log10(Math.max(0.01, gap(point, atM))));
const correlated = { exponent: 3, sigmaDb: 1, correlation: halving(150) };

describe("the reference", () => {
  it.each(casesOf("emitterEstimates"))("$id", ({ input, expected, agrees }) => {
    const [minXM, minYM, maxXM, maxYM] = input.region;
    for (const [name, wanted] of Object.entries(expected)) {
      const fix = locateEmitter({
        sensorsM: input.sensors,
        rssDbm: input.rssDb,
        region: { minXM, minYM, maxXM, maxYM },
        method: METHODS[name],
        channel: {
          exponent: input.alpha,
          correlation: halving(input.dCorr),
          powerDbm: name === "MLERKnownPower" ? input.knownPowerDb : null,
        },
      });
      agrees([fix.positionM, fix.cost], [wanted.position, wanted.cost]);
      if (wanted.powerDb) agrees(fix.powerDbm, wanted.powerDb);
    }
  });

  it.each(casesOf("emitterSimple"))("$id", ({ input, expected, agrees }) => {
    const channel = { exponent: input.alpha, powerDbm: input.knownPowerDb };
    const by = (method, thresholdDbm = null) =>
      locateEmitter({ sensorsM: input.sensors, rssDbm: input.rssDb, channel, method, thresholdDbm })
        .positionM;
    agrees([by("min-max"), by("centroid")], [expected.minMax, expected.centroid]);
    agrees(
      [by("threshold-centroid", input.thresholdDb), by("range-centroid")],
      [expected.thresholdCentroid, expected.inverseRangeCentroid],
    );
    const circle = differenceCircle({
      sensorsM: input.sensors.slice(0, 2),
      rssDbm: input.rssDb.slice(0, 2),
      exponent: input.alpha,
    });
    agrees([circle.centerM, circle.radiusM], [expected.circleCentre, expected.circleRadius]);
  });

  it.each(casesOf("emitterMonteCarlo"))("$id", ({ input, expected }) => {
    const channel = { exponent: input.alpha, sigmaDb: input.sigmaDb, correlation: halving(input.dCorr) };
    for (const [name, { meanMiss, standardError }] of Object.entries(expected)) {
      const { errorsM } = pooled(
        { kind: "emitter", region, sensors: input.sensorCount, channel, method: METHODS[name] },
        250,
      );
      expect(Math.abs(sampleMean(errorsM) - meanMiss)).toBeLessThan(
        4 * Math.sqrt(sampleVariance(errorsM) / 250 + standardError ** 2),
      );
    }
  });
});

describe("in simulation", () => {
  it.each(["auto", "mler"])("%s reaches the bound at low noise", (method) => {
    const { rmsM, boundM } = pooled(
      {
        kind: "emitter",
        region,
        sensors: sensorsM,
        emitterM: [380, 620],
        channel: { ...correlated, sigmaDb: 0.3 },
        method,
      },
      400,
    );
    // An RMS over n errors of at least one degree of freedom has a relative standard error of at most 1/√(2n).
    expect(Math.abs(rmsM / boundM - 1)).toBeLessThan(3 / Math.sqrt(800));
  });

  it.each([
    ["auto", 8, true],
    ["auto", 8, false],
    ["auto", 1, false],
    ["mler", 0.3, true],
    ["nlsr", 0.3, true],
  ])(
    "the ellipses of %s at %d dB cover 90 to 98 percent (told the channel: %s)",
    { tags: "long" },
    (method, sigmaDb, calibrated) => {
      const { coverage } = pooled(
        { kind: "emitter", region, sensors: 10, channel: { ...correlated, sigmaDb }, method, calibrated },
        sigmaDb > 1 ? 1500 : 500,
      );
      expect(coverage).toBeGreaterThan(0.9);
      expect(coverage).toBeLessThan(0.98);
    },
  );

  it("the default is nearer than the maximum likelihood on the same trials", () => {
    const scenario = {
      kind: "emitter",
      region,
      sensors: 10,
      channel: { exponent: 4, sigmaDb: 8, correlation: halving(150) },
    };
    const [ours, theirs] = ["auto", "mler"].map((method) => pooled({ ...scenario, method }, 300).errorsM);
    const gains = ours.map((errorM, i) => theirs[i] - errorM);
    expect(sampleMean(gains)).toBeGreaterThan(2 * Math.sqrt(sampleVariance(gains) / 300));
  });

  it("a trial depends on its seed and index alone", () => {
    const scenario = { kind: "emitter", region, sensors: 6, channel: correlated };
    const trials = localizationTrials(scenario);
    expect(trials.run(1, 2)).not.toEqual(trials.run(1, 3));
    expect(trials.run(1, 3)).toEqual(localizationTrials(scenario).run("1", 3));
  });
});

describe("exact readings", () => {
  it("give the position, power and exponent, inside the sensors or out, at any origin", () => {
    const coordinate = fc.integer({ min: -300, max: 1300 });
    fc.assert(
      fc.property(
        coordinate,
        coordinate,
        fc.integer({ min: 18, max: 50 }),
        fc.constantFrom(0, 4.8e6),
        (x, y, tenths, origin) => {
          const shifted = (point) => point.map((value) => value + origin);
          const fix = locateEmitter({
            sensorsM: sensorsM.map(shifted),
            rssDbm: exact(sensorsM, [x + 0.5, y], tenths / 10),
          });
          expect(gap(fix.positionM, shifted([x + 0.5, y]))).toBeLessThan(0.05);
          expect([fix.exponent, fix.powerDbm, fix.flags]).toEqual([
            expect.closeTo(tenths / 10, 2),
            expect.closeTo(10, 1),
            [],
          ]);
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });

  it.each(SEARCHES)("%s finds an emitter on a sensor", (method) => {
    const fix = locateEmitter({
      sensorsM,
      rssDbm: exact(sensorsM, sensorsM[5]),
      channel: correlated,
      method,
    });
    expect(gap(fix.positionM, sensorsM[5])).toBeLessThan(0.5);
    expect(JSON.stringify(fix, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toContain("NaN");
  });

  it.each(SEARCHES)("%s names the mirror image in a line of sensors", (method) => {
    const line = [0, 200, 350, 600, 800, 1000].map((t) => [0.6 * t, 0.8 * t]);
    const fix = locateEmitter({
      sensorsM: line,
      rssDbm: exact(line, [500, 250]),
      channel: correlated,
      method,
    });
    expect(fix.flags).toContain("mirror-ambiguity");
    const both = [fix.positionM, fix.alternativeM].sort((a, b) => a[0] - b[0]);
    expect(gap(both.flat(), [100, 550, 500, 250])).toBeLessThan(0.1);
  });

  it.each(["auto", "nlsr"])(
    "%s names the inverse in a circle of sensors, and the edge of a region",
    (method) => {
      const ring = [0, 1, 2, 3, 4, 5].map((turn) => [100 * Math.cos(turn), 100 * Math.sin(turn)]);
      const options = { sensorsM: ring, rssDbm: exact(ring, [0, 70]), channel: { exponent: 3 }, method };
      const wide = { minXM: -200, maxXM: 200, minYM: -200, maxYM: 200 };
      const fix = locateEmitter({ ...options, region: wide });
      expect([fix.positionM[1], fix.alternativeM[1]].sort((a, b) => a - b)).toEqual([
        expect.closeTo(70, 1),
        expect.closeTo(1e4 / 70, 1),
      ]);
      expect(locateEmitter({ ...options, region: { ...wide, maxYM: 50 } }).flags).toContain("on-edge");
    },
  );

  it("allow for gains, heights, absent readings and two slopes", () => {
    const pathLoss = { kind: "multi-slope", exponents: [2, 4], breaksM: [300] };
    const masts = sensorsM.map((point, i) => [...point, 20 * i]);
    const gainsDb = masts.map((_, i) => 3 * i);
    const lossDb = (d) => 20 * Math.log10(d) + 20 * Math.log10(Math.max(1, d / 300));
    const rssDbm = masts.map((mast, i) => gainsDb[i] - lossDb(gap(mast, [300, 500, 2]))).with(1, null);
    const fix = locateEmitter({ sensorsM: masts, heightM: 2, gainsDb, rssDbm, channel: { pathLoss } });
    expect(gap(fix.positionM, [300, 500])).toBeLessThan(0.01);
  });
});

describe("the default", () => {
  it("sets aside a reading that is 30 dB off, and names its sensor", () => {
    const random = randomStreams(1, "test").at(0);
    const rssDbm = exact(sensorsM, [380, 620])
      .map((dbm, i) => dbm + 0.5 * random.normal() + (i === 2 ? 30 : 0))
      .with(0, null);
    const fix = locateEmitter({ sensorsM, rssDbm, channel: { exponent: 3 } });
    expect(fix).toMatchObject({ outliers: [2], flags: ["outliers"] });
    expect(gap(fix.positionM, [380, 620])).toBeLessThan(30);
  });

  it("keeps an ellipse when few readings fit exactly by chance, or a spread is given", () => {
    const square = {
      sensorsM: [
        [0, 0],
        [10, 0],
        [10, 10],
        [0, 10],
      ],
      rssDbm: [-60, -60, -60, -60],
    };
    expect(locateEmitter(square)).toMatchObject({
      sigmaDb: null,
      positionM: [expect.closeTo(5, 2), expect.closeTo(5, 2)],
    });
    expect(locateEmitter(square).ellipse.semiMinorM).toBeGreaterThan(2);
    // The bound along each axis at the centre of a square is its side times σ ln 10 / (20 × exponent).
    const { covarianceM2 } = locateEmitter({ ...square, channel: { exponent: 3, sigmaDb: 1 } });
    expect(Math.sqrt(covarianceM2[0][0])).toBeCloseTo(Math.LN10 / 6, 2);
  });

  it("gives a finite answer or a flag for any readings at any sensors", () => {
    const sensor = fc.tuple(fc.nat(3), fc.nat(3), fc.option(fc.integer({ min: -120, max: 0 })));
    fc.assert(
      fc.property(
        fc.array(sensor, { minLength: 1, maxLength: 7 }),
        fc.constantFrom("auto", "auto", "nlsr", "range-ls"),
        (rows, method) => {
          const channel = method === "auto" ? {} : { exponent: 3 };
          const fix = locateEmitter({
            sensorsM: rows.map(([x, y]) => [x, y]),
            rssDbm: rows.map((row) => row[2]),
            method,
            channel,
          });
          JSON.stringify(
            fix,
            (key, value) => (
              expect(typeof value !== "number" || Number.isFinite(value), key).toBe(true),
              value
            ),
          );
          if (rows.filter((row) => row[2] !== null).length < 3) expect(fix.flags).toContain("weak-data");
        },
      ),
      { seed: 2, numRuns: 300 },
    );
  });

  it("learns the sensors' gains from many emissions", () => {
    const random = randomStreams(2, "test").at(0);
    const gainsDb = [6, -5, 0, 8, -7, 2, -4, 0];
    const truthsM = Array.from({ length: 80 }, () => [
      100 + 800 * random.uniform(),
      100 + 800 * random.uniform(),
    ]);
    const rssDbm = truthsM.map((atM) =>
      exact(sensorsM, atM).map((dbm, i) => dbm + gainsDb[i] + 2 * random.normal()),
    );
    const together = locateEmitters({ sensorsM, rssDbm });
    const alone = (known) => rssDbm.map((row) => locateEmitter({ sensorsM, rssDbm: row, ...known }));
    const told = alone({ gainsDb, channel: { exponent: 3, sigmaDb: 2 } });
    const [ours, blind, best] = [together.fixes, alone(), told].map(
      (fixes) => positionErrors(fixes, truthsM).summary.meanM,
    );
    expect(ours).toBeLessThan((blind + best) / 2);
    expect(gap(together.gainsDb, gainsDb) / Math.sqrt(8)).toBeLessThan(1.2);
  });
});

it.each([
  [{ rssDbm: [1, 2] }, /rssDbm holds 2 values, but there are 8 sensors/],
  [{ method: "mler" }, /channel.exponent is missing, and mler needs it/],
  [{ method: "mler", channel: { exponent: 3 } }, /channel.correlation is missing/],
  [{ method: "min-max", channel: { exponent: 3 } }, /channel.powerDbm is missing/],
  [{ region: { ...region, maxXM: 0 } }, /region is empty/],
  [{ heightM: 2 }, /heights of the sensors/],
  [{ channel: { sigma: 3 } }, /sigmaDb/],
])("refuses %j", (change, message) =>
  expect(() => locateEmitter({ sensorsM, rssDbm: exact(sensorsM, [1, 2]), ...change })).toThrow(message),
);
