import { randomStreams } from "@shadowfield/core";
import { describe, expect, it } from "vitest";
import { locateNetwork, networkBound, positionErrors } from "../src/index.js";
import { cornerGrid, gap, pooled } from "./helpers.js";
import { exactNetwork, worstError } from "./networks.js";

const region = { minXM: 0, maxXM: 20, minYM: 0, maxYM: 20 };
const rmsOf = ({ nodes }, truthsM) =>
  positionErrors(
    nodes,
    nodes.map(({ id }) => truthsM[id]),
  ).summary.rmsM;

/** The network with Gaussian noise on its levels, and whatever `extraDb` adds. */
function noisy(layout, sigmaDb, extraDb = () => 0) {
  const random = randomStreams(2, "noise").at(0);
  const { readings, ...rest } = exactNetwork({ kinds: ["rss"], ...layout });
  return {
    ...rest,
    readings: readings.map((each, i) => ({
      ...each,
      rssDbm: each.rssDbm + sigmaDb * random.normal() + extraDb(each, i),
    })),
  };
}

describe("in simulation", () => {
  it("reaches the bound at low noise", { tags: "long" }, () => {
    const { rmsM, boundM } = pooled(
      { kind: "network", region, nodes: cornerGrid(4, 20).nodesM, channel: { exponent: 2.5, sigmaDb: 0.5 } },
      16,
    );
    // The 24 errors of a trial are correlated; they are worth at least 8.
    expect(Math.abs(rmsM / boundM - 1)).toBeLessThan(3 / Math.sqrt(2 * 8 * 16));
  });

  const correlated = {
    exponent: 2.5,
    sigmaDb: 3.6,
    nuggetDb: 1.8,
    correlation: { kind: "exponential", decorrelationM: 5 },
  };
  it.each([
    ["independent levels", { channel: { exponent: 2.5, sigmaDb: 4 }, calibrated: false }],
    ["correlated levels", { channel: correlated }],
    ["ranges and bearings", { rangeSigmaM: 1, bearingSigmaDeg: 8, calibrated: false }],
  ])("covers 90 to 98 percent with %s", { tags: "long" }, (_, measured) =>
    expect(
      Math.abs(pooled({ kind: "network", region, nodes: 16, ...measured }, 16).coverage - 0.94),
    ).toBeLessThan(0.04),
  );

  it("learns that links are correlated, and so covers where independence does not", { tags: "long" }, () => {
    const scenario = { kind: "network", region, nodes: 26, channel: correlated };
    const [ours, theirs] = [
      pooled({ ...scenario, calibrated: false }, 5),
      pooled({ ...scenario, method: "rss" }, 5),
    ];
    expect(ours.coverage).toBeGreaterThan(0.85);
    expect(theirs.coverage).toBeLessThan(0.7);
    expect(ours.rmsM).toBeLessThan(theirs.rmsM);
  });
});

it("finds the power, exponent, spread, gains and outliers", () => {
  const gainDb = (id) => (id % 2 === 0 ? 3 : -3);
  const { truthsM, ...network } = noisy(
    { nodes: 20 },
    1,
    ({ a, b }, i) => gainDb(a) + gainDb(b) + (i % 50 === 7 ? -25 : 0),
  );
  const result = locateNetwork(network);
  const { powerDbm, exponent, sigmaDb, gainSigmaDb, correlation } = result.calibration;
  // Four standard errors, from 276 links and 24 gains.
  expect(Math.abs(powerDbm + 40)).toBeLessThan((4 * 2 * 3) / Math.sqrt(24));
  expect(Math.abs(exponent - 2.5)).toBeLessThan(0.15);
  expect(Math.abs(sigmaDb - 1)).toBeLessThan(4 / Math.sqrt(2 * 210));
  expect(Math.abs(gainSigmaDb / 3 - 1)).toBeLessThan(4 / Math.sqrt(48));
  expect(correlation).toBeNull();
  expect(result.outliers).toEqual([7, 57, 107, 157, 207, 257]);
  expect(result.nodes.every(({ id, gainDb: found }) => Math.sign(found) === Math.sign(gainDb(id)))).toBe(
    true,
  );
  expect(rmsOf(result, truthsM)).toBeLessThan(0.8);
});

it("depends on its seed alone, and counts a link and its reverse once", () => {
  const { readings, anchors } = noisy({ nodes: 4 }, 3);
  const positions = (change) =>
    locateNetwork({ readings, anchors, ...change }).nodes.map(({ positionM }) => positionM);
  expect(positions({ seed: "1" })).toEqual(positions());
  expect(positions({ seed: 2 })).not.toEqual(positions());
  const both = [...readings, ...readings.map(({ a, b, rssDbm }) => ({ a: b, b: a, rssDbm }))];
  expect(positions({ readings: both })).toEqual(positions());
});

describe("a sparse network", () => {
  const layout = { nodes: 60, sideM: 50 };
  const boundOf = ({ truthsM }, more) =>
    networkBound({
      nodesM: truthsM.slice(0, 60),
      anchorsM: truthsM.slice(60),
      channel: { exponent: 2.5, sigmaDb: 3 },
      ...more,
    }).rmsM;

  it("keeps its exponent when links end at a distance", () => {
    const { truthsM, ...network } = noisy({ ...layout, reachM: 18 }, 3);
    const result = locateNetwork(network);
    expect(Math.abs(result.calibration.exponent - 2.5)).toBeLessThan(0.3);
    expect(rmsOf(result, truthsM)).toBeLessThan(1.3 * boundOf({ truthsM }, { maxLengthM: 18 }));
    expect(result.warnings).toEqual([]);
  });

  it(
    "sees that links end at a sensitivity, says so, and beats an estimator that knows the channel",
    { tags: "long" },
    () => {
      const { truthsM, readings, anchors } = noisy(layout, 3);
      const heard = readings.filter(({ rssDbm }) => rssDbm > -71);
      const result = locateNetwork({ anchors, readings: heard });
      expect(result.warnings).toEqual([expect.stringMatching(/taken as tried and weaker than -71 dBm/)]);
      expect(Math.abs(result.calibration.exponent - 2.5)).toBeLessThan(0.3);
      expect(rmsOf(result, truthsM)).toBeLessThan(
        rmsOf(
          locateNetwork({
            anchors,
            readings: heard,
            method: "rss",
            channel: { exponent: 2.5, powerDbm: -40 },
          }),
          truthsM,
        ),
      );
    },
  );

  it("is located from bare connectivity, better than by hops", () => {
    const { truthsM, ...network } = exactNetwork({ ...layout, reachM: 18, kinds: [] });
    const [ours, hops] = ["auto", "hop-count"].map((method) =>
      rmsOf(locateNetwork({ ...network, method }), truthsM),
    );
    expect(ours).toBeLessThan(0.7 * hops);
  });

  it("is exact for exact ranges", () => {
    const { truthsM, ...network } = exactNetwork({ ...layout, reachM: 18, kinds: ["range"] });
    expect(worstError(locateNetwork(network), truthsM)).toBeLessThan(1e-3);
  });
});

describe("flags", () => {
  const anchorsOf = (points) => points.map((positionM, id) => ({ id, positionM }));
  const ranging = (points, atM, a = "p") => points.map((point, b) => ({ a, b, rangeM: gap(point, atM) }));
  const corner = [
    [0, 0],
    [10, 0],
    [0, 10],
  ];

  it("none for three exact ranges, and each fault by its name", () => {
    const readings = [
      ...ranging(corner, [3, 4]),
      ...ranging(corner.slice(0, 2), [6, 5], "two"),
      { a: "leaf", b: "p", rangeM: 2 },
      { a: "far", b: "away", rangeM: 3 },
      { a: "deaf", b: 0, rssDbm: null },
    ];
    const [p, two, leaf, ...lost] = locateNetwork({ anchors: anchorsOf(corner), readings }).nodes;
    expect([gap(p.positionM, [3, 4]) < 0.01, p.flags]).toEqual([true, []]);
    expect(two.flags).toContain("mirror-ambiguity");
    expect(gap(two.positionM.map(Math.abs), [6, 5])).toBeLessThan(0.05);
    expect(leaf.flags).toContain("singular-geometry");
    expect(lost.map(({ positionM, flags }) => [positionM, flags])).toEqual(
      new Array(3).fill([null, ["disconnected"]]),
    );
  });

  it("none, and the bound's ellipse, for exact ranges of a given spread", () => {
    const [fix] = locateNetwork({
      anchors: anchorsOf(corner),
      readings: ranging(corner, [3, 4]),
      rangeSigmaM: 0.1,
    }).nodes;
    const [bound] = networkBound({ nodesM: [[3, 4]], anchorsM: corner, rangeSigmaM: 0.1 }).nodes;
    expect([gap(fix.positionM, [3, 4]) < 0.01, fix.flags]).toEqual([true, []]);
    expect(fix.ellipse.semiMajorM).toBeCloseTo(bound.ellipse.semiMajorM, 2);
  });

  it("anchors on a line, for every node", () => {
    const line = [
      [0, 0],
      [5, 0],
      [10, 0],
    ];
    const readings = [
      ...ranging(line, [3, 4]),
      ...ranging(line, [7, 2], "q"),
      { a: "p", b: "q", rangeM: Math.hypot(4, 2) },
    ];
    const { nodes } = locateNetwork({ anchors: anchorsOf(line), readings });
    expect(
      gap(
        nodes.flatMap(({ positionM }) => positionM.map(Math.abs)),
        [3, 4, 7, 2],
      ),
    ).toBeLessThan(0.01);
    for (const { flags } of nodes) expect(flags).toContain("mirror-ambiguity");
  });

  it("circles that do not meet, and levels too few to calibrate", () => {
    const flagsFor = (values) =>
      locateNetwork({
        anchors: anchorsOf(corner),
        readings: values.map((value, b) => ({ a: "p", b, ...value })),
      }).nodes[0].flags;
    expect(flagsFor([2, 2, 2].map((rangeM) => ({ rangeM })))).toContain("inconsistent");
    expect(flagsFor([-50, -60, -55].map((rssDbm) => ({ rssDbm })))).toContain("weak-data");
  });
});
