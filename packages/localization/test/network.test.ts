import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { discDissimilarity, locateNetwork, networkDistance, trilaterate } from "../src/index.js";
import { casesOf, cornerGrid, gap, pooled } from "./helpers.js";
import { exactNetwork, worstError } from "./networks.js";

const METHODS = {
  toa: "toa",
  rss: "rss",
  rssBiasReduced: "rss-bias-reduced",
  rssCensored: "rss-censored",
  rssCorrelated: "rss-correlated",
};
const byId = ({ nodes }) => nodes.toSorted((a, b) => a.id - b.id);

describe("the reference", () => {
  it.each(casesOf("coopMle"))("$id", ({ input, expected, agrees }) => {
    const result = locateNetwork({
      method: METHODS[input.method],
      anchors: input.anchors.map((positionM, k) => ({ id: input.unknownCount + k, positionM })),
      readings: [
        ...input.measurements.map(([a, b, value]) => ({
          a,
          b,
          [input.method === "toa" ? "rangeM" : "rssDbm"]: value,
        })),
        ...(input.missed ?? []).map(([a, b]) => ({ a, b, rssDbm: null })),
      ],
      channel: input.rss && { exponent: input.rss.np, sigmaDb: input.rss.sigmaDb, powerDbm: input.p0 },
      sensitivityDbm: input.pThr,
      linkCovariance: input.covariance,
    });
    agrees(
      [byId(result).map(({ positionM }) => positionM), result.cost],
      [expected.positions, expected.cost],
    );
    expect(result.converged).toBe(true);
  });

  const mapsAs = (agrees, result, expected) =>
    byId(result).forEach(({ id, positionM }) => agrees(positionM, expected[id]));

  it.each(casesOf("mdsMap"))("$id", ({ input, expected, agrees }) => {
    const anchors = input.anchorIndices.map((id, k) => ({ id, positionM: input.anchorPositions[k] }));
    const readings = input.ranges.map(([a, b, rangeM]) => ({ a, b, rangeM }));
    const result = locateNetwork({ method: "mds-map", anchors, readings });
    expect(result.nodes).toHaveLength(input.nodeCount - anchors.length);
    mapsAs(agrees, result, expected.positions);
  });

  it.each(casesOf("networkDistance"))("$id", ({ input, expected, agrees }) => {
    const rates = input.received.map((row) => row.map((count) => count / input.sent));
    const rules = { neighbourRate: input.tau, linkRate: input.gamma };
    const [byRate, byFlag] = ["rate", "connectivity"].map((weighting) =>
      networkDistance({ rates, ...rules, weighting }),
    );
    agrees(
      input.pairs.map(([a, b]) => byFlag.dissimilarity(a, b)),
      expected.deltaConnectivity,
    );
    agrees(
      input.pairs.map(([a, b]) => byRate.dissimilarity(a, b)),
      expected.deltaPrr,
    );
    agrees(
      input.pairs.map(([a, b]) => byRate.neighbourRatio(a, b)),
      expected.neighbourRatio,
    );
    const fit = byRate.fit(
      byRate.pairs(1).map(([a, b]) => ({ a, b, lengthM: gap(input.positions[a], input.positions[b]) })),
    );
    agrees([fit.slopeM, fit.interceptM, fit.mseM2], [expected.slope, expected.intercept, expected.mse]);
    agrees(fit.rangeM(...input.pairs[0]), expected.intercept + expected.slope * expected.deltaPrr[0]);

    const readings = rates.flatMap((row, b) =>
      row.flatMap((receptionRate, a) => (a === b ? [] : [{ a, b, receptionRate }])),
    );
    const anchors = input.anchorIndices.map((id) => ({ id, positionM: input.positions[id] }));
    const maps = {
      "network-distance-two-hop": expected.methodA,
      "network-distance": expected.methodB,
      "hop-count": expected.hopMap,
    };
    for (const [method, positions] of Object.entries(maps))
      mapsAs(agrees, locateNetwork({ method, anchors, readings, ...rules }), positions);
  });

  it.each(casesOf("overlap"))("$id", ({ input, expected, agrees }) => {
    const { overlap, mean } = discDissimilarity({
      distanceM: input.d,
      reachM: input.R,
      densityPerM2: input.density,
    });
    agrees([overlap, mean], [expected.overlapFraction, expected.meanDelta]);
  });
});

it("the baselines of network distance count hops, and go around a pair's own link", () => {
  const [path, triangle] = [5, 3].map((size) =>
    networkDistance({
      rates: Array.from({ length: size }, (_, a) =>
        Array.from({ length: size }, (_, k) => Number(size === 3 || Math.abs(a - k) === 1)),
      ),
    }),
  );
  const known = [
    { a: 0, b: 1, lengthM: 8 },
    { a: 1, b: 2, lengthM: 12 },
  ];
  expect(path.fit(known, "hops").rangeM(0, 4)).toBeCloseTo(40, 9);
  expect(path.pairs(2)).toEqual([
    [0, 2],
    [1, 3],
    [2, 4],
  ]);
  expect(triangle.fit(known, "neighbour-map").slopeM).toBeCloseTo(5, 9);
  expect(() => path.fit(known, "neighbour-map")).toThrow(/no line fits/);
});

describe("exact readings", () => {
  const channel = { exponent: 2.5, powerDbm: -40 };
  const spreads = { channel: { ...channel, sigmaDb: 1e-3 }, rangeSigmaM: 1, bearingSigmaDeg: 1 };
  const correlation = { kind: "exponential", decorrelationM: 5 };
  const cases = [
    ["toa", ["range"]],
    ["rss", ["rss"], { channel }],
    ["rss-bias-reduced", ["rss"], spreads],
    ["rss-censored", ["rss"], spreads],
    ["rss-correlated", ["rss"], { channel: { ...spreads.channel, nuggetDb: 1e-3, correlation } }],
    ["hybrid", ["rss", "range", "bearing"], spreads],
    ["classical-mds", ["range"]],
    ["mds-map", ["rss"], { channel }],
    ["weighted-mds", ["rss"], { channel }],
    ["multilateration", ["range"]],
    ["refinement", ["rss"], { channel }],
    ["auto", ["rss"]],
    ["auto", ["range"]],
    ["auto", ["rss", "range", "bearing"]],
  ];

  describe.each([2, 3])("in %d dimensions", (dimensions) => {
    it.each(cases)("%s on %j finds every node", (method, kinds, known) => {
      const { truthsM, ...network } = exactNetwork({ dimensions, kinds, originM: 4e6 });
      const result = locateNetwork({ ...network, method, ...known });
      expect(worstError(result, truthsM)).toBeLessThan(2e-3);
      expect(result.nodes.flatMap(({ flags }) => flags)).toEqual([]);
    });
  });

  it.each(["aoa", "auto"])("%s finds every node from bearings", (method) => {
    const { truthsM, ...network } = exactNetwork({ kinds: ["bearing"] });
    expect(worstError(locateNetwork({ ...network, method }), truthsM)).toBeLessThan(1e-3);
  });

  it("the centroid is that of the anchors heard, and a node that hears none is flagged", () => {
    const anchors = [
      [0, 0],
      [10, 0],
      [0, 10],
    ].map((positionM, id) => ({ id, positionM }));
    const readings = [
      { a: "p", b: 0 },
      { a: 1, b: "p" },
      { a: "p", b: 2, rssDbm: null },
      { a: "q", b: "p" },
    ];
    const [p, q] = locateNetwork({ anchors, readings, method: "centroid" }).nodes;
    expect(gap(p.positionM, [5, 0])).toBeLessThan(1e-12);
    expect(q).toMatchObject({ positionM: null, flags: ["disconnected"] });
  });
});

describe("at low noise", () => {
  const { nodesM: nodes } = cornerGrid(4, 20);
  const channel = { exponent: 2.5, sigmaDb: 1 };
  const correlation = { kind: "exponential", decorrelationM: 6 };
  it.each([
    ["toa", { rangeSigmaM: 0.3 }],
    ["rss", { channel }],
    ["aoa", { bearingSigmaDeg: 1 }],
    ["hybrid", { channel, rangeSigmaM: 0.5, bearingSigmaDeg: 3 }],
    ["rss-correlated", { channel: { exponent: 2.5, sigmaDb: 0.5, nuggetDb: 0.2, correlation } }],
  ])(
    "%s reaches its bound, and its ellipses cover 90 to 98 percent",
    { tags: "long" },
    (method, measured) => {
      const region = { minXM: 0, maxXM: 20, minYM: 0, maxYM: 20 };
      const { rmsM, boundM, coverage } = pooled({ kind: "network", region, nodes, method, ...measured }, 25);
      // The 24 errors of a trial are correlated; they are worth at least 8.
      expect(Math.abs(rmsM / boundM - 1)).toBeLessThan(3 / Math.sqrt(2 * 8 * 25));
      expect(Math.abs(coverage - 0.94)).toBeLessThan(0.04);
    },
  );
});

describe("trilateration", () => {
  const anchorsM = [
    [0, 0],
    [10, 0],
    [0, 10],
  ];
  const coordinate = fc.integer({ min: -40, max: 50 });

  it("is exact for exact ranges, anywhere, on an anchor too", () => {
    fc.assert(
      fc.property(fc.tuple(coordinate, coordinate), (atM) => {
        const fix = trilaterate({ anchorsM, rangesM: anchorsM.map((anchor) => gap(anchor, atM)) });
        expect(gap(fix.positionM, atM)).toBeLessThan(1e-5);
        expect(fix.flags).toEqual([]);
      }),
      { seed: 1, numRuns: 60, examples: [[[0, 0]], [[10, 0]], [[5, 5]], [[5, 0]]] },
    );
  });

  it("flags circles that do not meet, and gives the point between them", () => {
    const fix = trilaterate({ anchorsM, rangesM: [2, 2, 2] });
    expect(fix.flags).toContain("inconsistent");
    expect(fix.positionM[0]).toBeCloseTo(fix.positionM[1], 4);
    expect(trilaterate({ anchorsM, rangesM: [6, 6, 6], rangeSigmaM: 0.05 }).flags).toContain("inconsistent");
    expect(trilaterate({ anchorsM, rangesM: [6, 6, 6], rangeSigmaM: 1 }).flags).toEqual([]);
  });

  it("flags anchors on a line, and a lone one", () => {
    const line = [
      [0, 0],
      [5, 0],
      [10, 0],
    ];
    const fix = trilaterate({ anchorsM: line, rangesM: line.map((anchor) => gap(anchor, [3, 4])) });
    expect(gap(fix.positionM.map(Math.abs), [3, 4])).toBeLessThan(1e-6);
    expect(fix.flags).toEqual(["mirror-ambiguity"]);
    expect(trilaterate({ anchorsM: [[1, 2]], rangesM: [5] })).toMatchObject({
      ellipse: null,
      flags: ["singular-geometry"],
    });
  });
});

it("gives finite numbers or a flag for any small network, by any method", () => {
  const id = fc.nat(6);
  const reading = fc.record(
    { a: id, b: id, rssDbm: fc.integer({ min: -90, max: -30 }), rangeM: fc.nat(8), bearingDeg: fc.nat(359) },
    { requiredKeys: ["a", "b"] },
  );
  const methods = [
    "auto",
    "auto",
    "auto",
    "hybrid",
    "toa",
    "rss",
    "mds-map",
    "multilateration",
    "refinement",
    "hop-count",
    "network-distance",
  ];
  fc.assert(
    fc.property(
      fc.array(reading, { maxLength: 10 }),
      fc.array(fc.tuple(fc.nat(2), fc.nat(2)), { minLength: 1, maxLength: 4 }),
      fc.constantFrom(...methods),
      (some, anchorsM, method) => {
        const { nodes, ...rest } = locateNetwork({
          method,
          anchors: anchorsM.map((positionM, id) => ({ id, positionM })),
          readings: [{ a: 0, b: 6, rssDbm: -50, rangeM: 2 }, ...some.filter(({ a, b }) => a !== b)],
          ...(method !== "auto" && {
            channel: { exponent: 2, powerDbm: -40, sigmaDb: 4 },
            rangeSigmaM: 1,
            bearingSigmaDeg: 5,
          }),
        });
        JSON.stringify(
          [nodes, rest],
          (key, value) => (
            expect(typeof value !== "number" || Number.isFinite(value), key).toBe(true),
            value
          ),
        );
        for (const { positionM, flags } of nodes)
          expect(positionM === null).toBe(flags.includes("disconnected"));
      },
    ),
    { seed: 3, numRuns: 120 },
  );
});

it.each([
  [{ anchors: [{ id: "x", positionM: [0, 0] }] }, /No reading names an anchor/],
  [{ readings: [{ a: 1, b: "1" }] }, /joins 1 to itself/],
  [{ readings: [{ a: 1, b: 8, receptionRate: 80 }] }, /It is a share/],
  [{ method: "toa" }, /No reading has a range/],
  [{ method: "rss", channel: { exponent: 2 } }, /channel.powerDbm is missing, and rss needs it/],
  [{ linkCovariance: [[1]] }, /rss-correlated/],
  [{ signal: AbortSignal.abort() }, /abort/],
])("refuses %j", (change, message) => {
  const { readings, anchors } = exactNetwork({ kinds: ["rss"] });
  expect(() => locateNetwork({ readings, anchors, ...change })).toThrow(message);
});
