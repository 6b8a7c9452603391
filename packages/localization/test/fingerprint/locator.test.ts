import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fingerprintLocator, positionErrors } from "../../src/index.js";
import { simulatedSite } from "./site.js";

const scored = (locator, { pointsM, rssDbm }) => positionErrors(rssDbm.map(locator.locate), pointsM).summary;
const shareWith = (flag, fixes) => fixes.filter(({ flags }) => flags.includes(flag)).length / fixes.length;
const mapped = (scans, change) => ({
  ...scans,
  rssDbm: scans.rssDbm.map((row, i) => row.map((dbm, k) => change(dbm, k, i))),
});

describe("the default, in simulation", () => {
  // Five sites of 200 queries. Coverage varies by about 0.02 between sites, so its mean has an error near 0.01.
  it.each([
    ["scattered places", {}, (site) => site.scattered(80)],
    ["a grid with weak readings lost", { transmitters: 10, sensitivityDbm: -85 }, (site) => site.gridded(8)],
  ])(
    "on %s, holds 90 to 98 in 100 and beats nearest neighbours",
    (_, channel, surveyOf) => {
      const runs = [1, 2, 3, 4, 5].map((seed) => {
        const site = simulatedSite(seed, channel);
        const [survey, queries] = [surveyOf(site), site.scattered(200)];
        return ["auto", "nearest"].map((method) => scored(fingerprintLocator(survey, { method }), queries));
      });
      const mean = (method, key) => runs.reduce((sum, run) => sum + run[method][key], 0) / runs.length;
      expect(mean(0, "coverage")).toBeGreaterThan(0.9);
      expect(mean(0, "coverage")).toBeLessThan(0.98);
      expect(mean(0, "meanM")).toBeLessThan(mean(1, "meanM"));
    },
    60_000,
  );
});

describe("on one site", () => {
  const site = simulatedSite(7, { transmitters: 12, sigmaDb: 3, noiseDb: 1.5 });
  const [survey, queries] = [site.gridded(8), site.scattered(100)];
  const locator = fingerprintLocator(survey);
  const clean = scored(locator, queries);

  it("sets a wild reading aside, and says so", () => {
    const spoilt = mapped(queries, (dbm, k, i) => (k === i % 12 ? dbm + 45 : dbm));
    expect(scored(locator, spoilt).meanM).toBeLessThan(1.4 * clean.meanM);
    expect(shareWith("outliers", spoilt.rssDbm.map(locator.locate))).toBeGreaterThan(0.9);
    expect(shareWith("outliers", queries.rssDbm.map(locator.locate))).toBeLessThan(0.05);
  });

  it("learns from a survey with wild readings", () => {
    const spoilt = mapped(survey, (dbm, k, i) => ((12 * i + k) % 53 === 0 ? dbm + 50 : dbm));
    expect(scored(fingerprintLocator(spoilt), queries).meanM).toBeLessThan(1.4 * clean.meanM);
  });

  it("allows for a device's gain", () => {
    const louder = mapped(queries, (dbm) => dbm + 8);
    const allowing = scored(fingerprintLocator(survey, { method: "kriged", gainSigmaDb: 8 }), louder).meanM;
    expect(allowing).toBeLessThan(1.3 * clean.meanM);
  });

  it("takes a known shadowing, and projected coordinates", () => {
    const moved = (scans) => ({
      ...scans,
      pointsM: scans.pointsM.map(([x, y]) => [x + 5e5, y + 4.9e6]),
    });
    const shadowing = { sigmaDb: 3, nuggetDb: 1.5, correlation: { kind: "exponential", decorrelationM: 8 } };
    expect(scored(fingerprintLocator(moved(survey), { shadowing }), moved(queries)).meanM).toBeLessThan(
      1.15 * clean.meanM,
    );
  });

  it("stays in a region, and flags its edge", () => {
    const { locate } = fingerprintLocator(survey, { region: { minXM: 0, maxXM: 20, minYM: 0, maxYM: 40 } });
    const fixes = site.scansAt([10, 15, 20, 25, 30].map((y) => [25, y])).rssDbm.map(locate);
    expect(Math.max(...fixes.map(({ positionM }) => positionM[0]))).toBeLessThanOrEqual(20);
    expect(shareWith("on-edge", fixes)).toBeGreaterThan(0.5);
    expect(shareWith("on-edge", queries.rssDbm.map(locator.locate))).toBeLessThan(0.05);
  });

  it("flags readings that fit no place", () => {
    expect(locator.locate(queries.rssDbm[0].map((_, k) => (k % 2 ? -20 : -120))).flags).toContain(
      "inconsistent",
    );
  });

  it("does not depend on earlier queries", () => {
    expect(queries.rssDbm.toReversed().map(locator.locate).toReversed()).toEqual(
      queries.rssDbm.map(locator.locate),
    );
  });

  it("reports progress, and stops on a signal", () => {
    const controller = new AbortController();
    const onProgress = ({ done }) => done === 2 && controller.abort();
    expect(() => fingerprintLocator(survey, { onProgress, signal: controller.signal })).toThrow(/abort/);
  });
});

const lattice = (side, stepM) =>
  Array.from({ length: side * side }, (_, k) => [stepM * (k % side), stepM * Math.floor(k / side)]);
const freeSpace =
  (sources) =>
  ([x, y]) =>
    sources.map((at) => -40 - 20 * Math.log10(Math.hypot(x - at[0], y - at[1], 1)));

it("flags the mirror image in a line of transmitters", () => {
  const heardAt = freeSpace([
    [0, 14],
    [14, 14],
    [28, 14],
  ]);
  const pointsM = lattice(8, 4);
  const { locate } = fingerprintLocator({ pointsM, rssDbm: pointsM.map(heardAt) });
  expect(locate(heardAt([10, 5])).flags).toContain("mirror-ambiguity");
  expect(locate(heardAt([10, 14])).flags).not.toContain("mirror-ambiguity");
});

it("flags a survey whose levels say nothing of the place", () => {
  const pointsM = lattice(5, 4);
  expect(
    fingerprintLocator({ pointsM, rssDbm: pointsM.map(() => [-60, -70]) }).locate([-60, -70]).flags,
  ).toContain("weak-data");
});

it.each(["auto", "kriged", "nearest", "landmarc", "gaussian", "rbf"])(
  "%s tells floors and buildings apart",
  (method) => {
    const corners = freeSpace([
      [0, 0],
      [12, 0],
      [6, 12],
    ]);
    // Both buildings use one frame. A floor takes 15 dB, and the other building is not heard.
    const heardAt = (at, building, floor) =>
      ["north", "south"].flatMap((b) =>
        [0, 1].flatMap((f) =>
          corners(at).map((dbm) => (b === building ? dbm - 15 * Math.abs(f - floor) : null)),
        ),
      );
    const rows = ["north", "south"].flatMap((building) =>
      [0, 1].flatMap((floor) => lattice(4, 4).map((at) => ({ at, building, floor }))),
    );
    const { locate } = fingerprintLocator(
      {
        pointsM: rows.map(({ at }) => at),
        rssDbm: rows.map(({ at, building, floor }) => [...heardAt(at, building, floor), null]),
        floors: rows.map(({ floor }) => floor),
        buildings: rows.map(({ building }) => building),
      },
      { method },
    );
    for (const [building, floor] of [
      ["north", 1],
      ["south", 0],
    ]) {
      const fix = locate([...heardAt([5, 6], building, floor), -50]);
      expect(fix).toMatchObject({ building, floor });
      expect(Math.hypot(fix.positionM[0] - 5, fix.positionM[1] - 6)).toBeLessThan(3);
    }
    for (const last of [null, -50])
      expect(locate([...Array(12).fill(null), last])).toMatchObject({
        positionM: null,
        ellipse: null,
        floor: null,
        flags: ["weak-data"],
      });
  },
);

describe("properties", () => {
  const scan = fc.array(fc.option(fc.integer({ min: -100, max: -30 }), { freq: 4 }), {
    minLength: 4,
    maxLength: 4,
  });
  const heardScan = scan.filter((levels) => levels.filter((dbm) => dbm !== null).length > 1);
  const place = fc.tuple(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max: 2 }));
  const rowsOf = (maxLength) =>
    fc.uniqueArray(fc.tuple(place, heardScan), { minLength: 3, maxLength, selector: ([at]) => String(at) });
  const surveyOf = (rows) => ({
    pointsM: rows.map(([at]) => at),
    rssDbm: rows.map(([, levels]) => levels),
  });

  it("every method gives finite numbers or a flag, whatever the survey", () => {
    const methods = [
      "auto",
      "kriged",
      "nearest",
      "landmarc",
      "gaussian",
      "rbf",
      "sdm-log",
      "sdm-linear",
      "log-distance",
    ];
    fc.assert(
      fc.property(
        rowsOf(4),
        scan,
        fc.constantFrom(...methods),
        fc.boolean(),
        (rows, query, method, hasFloors) => {
          const survey = {
            ...surveyOf(rows),
            senders: [...rows.keys()],
            floors: hasFloors ? rows.map((_, i) => i % 2) : undefined,
          };
          const { positionM, covarianceM2, flags } = fingerprintLocator(survey, { method }).locate(query);
          expect([positionM ?? [], covarianceM2 ?? []].flat(2).every(Number.isFinite)).toBe(true);
          if (!positionM || !covarianceM2) expect(flags).toContain("weak-data");
        },
      ),
      { seed: 1, numRuns: 120 },
    );
  });

  it("the nearest neighbour is that of a plain search", () => {
    const sum = (a, b, term) =>
      a.reduce((total, _, k) => total + term((a[k] ?? -105) + 105, (b[k] ?? -105) + 105), 0);
    const metrics = {
      euclidean: (a, b) => sum(a, b, (u, v) => (u - v) ** 2),
      manhattan: (a, b) => sum(a, b, (u, v) => Math.abs(u - v)),
      sorensen: (a, b) =>
        sum(a, b, (u, v) => Math.abs(u ** Math.E - v ** Math.E)) /
        sum(a, b, (u, v) => u ** Math.E + v ** Math.E),
    };
    fc.assert(
      fc.property(rowsOf(12), heardScan, fc.constantFrom(...Object.keys(metrics)), (rows, query, metric) => {
        fc.pre(query.every((_, k) => rows.some(([, levels]) => levels[k] !== null)));
        const { positionM } = fingerprintLocator(surveyOf(rows), {
          method: "nearest",
          k: 1,
          metric,
          floorDbm: -105,
        }).locate(query);
        const distances = rows.map(([, levels]) => metrics[metric](levels, query));
        expect(distances[rows.findIndex(([at]) => String(at) === String(positionM))]).toBeCloseTo(
          Math.min(...distances),
          9,
        );
      }),
      { seed: 2, numRuns: 100 },
    );
  });
});

describe("bad input", () => {
  const good = {
    pointsM: [
      [0, 0],
      [5, 0],
      [0, 5],
    ],
    rssDbm: [
      [-40, -60],
      [-60, -40],
      [-55, -65],
    ],
  };
  const model = (correlation) => ({ shadowing: { sigmaDb: 4, correlation } });
  it.each([
    [{ rssDbm: good.rssDbm.slice(1) }, {}, /rssDbm has 2 rows, and pointsM 3/],
    [{ rssDbm: [[-40, -60], [-60], [-55, -65]] }, {}, /rssDbm\[1\] holds 1 levels/],
    [
      {
        rssDbm: [
          [-40, "-60"],
          [-60, -40],
          [-55, -65],
        ],
      },
      {},
      /rssDbm\[0\]\[1\] must be a number/,
    ],
    [
      {
        rssDbm: [
          [-40, -Infinity],
          [-60, -40],
          [-55, -65],
        ],
      },
      {},
      /null for not heard/,
    ],
    [
      {
        pointsM: [
          [0, 0],
          [0, 0],
          [0, 5],
        ],
      },
      {},
      /2 distinct places, and needs 3/,
    ],
    [{ senders: [0, 1, 2] }, {}, /senders\[2\] must be below 2/],
    [{ senders: [0, 1, 1] }, {}, /one sender at two places/],
    [{}, { method: "knn" }, /method cannot be "knn"/],
    [{}, { method: "sdm-log" }, /needs access points that survey each other/],
    [{}, { widthDb: 10 }, /widthDb does not apply.*gaussian or rbf/],
    [{}, { method: "gaussian", subset: [2] }, /subset\[0\] must be below 2/],
    [{}, { region: { minXM: 900, maxXM: 990, minYM: 0, maxYM: 9 } }, /region lies away/],
    [{}, model({ kind: "angle-ratio-triangular", widthDeg: 60, widthDb: 6 }), /distance alone/],
  ])("%j %j", (change, options, message) =>
    expect(() => fingerprintLocator({ ...good, ...change }, options)).toThrow(message),
  );

  it("a query of the wrong length", () => {
    expect(() => fingerprintLocator(good).locate([-40])).toThrow(/holds 1 levels, where the survey has 2/);
  });
});
