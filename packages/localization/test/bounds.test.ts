import { eigenvalues } from "@shadowfield/linalg";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  dilutionOfPrecision,
  emitterBound,
  errorEllipse,
  lineBound,
  networkBound,
  offsetBound,
} from "../src/index.js";
import { casesOf, cornerGrid, halving } from "./helpers.js";

const channelOf = (rss) => rss && { exponent: rss.np, sigmaDb: rss.sigmaDb };
const NUISANCES = {
  txPower: "power",
  pathLossExponent: "exponent",
  clockBias: "clock",
  orientation: "orientation",
};
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const office = { exponent: 2.3, sigmaDb: 3.92 };

describe("the reference", () => {
  it.each([...casesOf("coopCrb"), ...casesOf("correlatedCrb")])("$id", ({ input, expected, agrees }) => {
    const bound = networkBound({
      nodesM: input.unknown,
      anchorsM: input.anchors,
      links: input.links,
      maxLengthM: input.radius,
      channel: channelOf(input.rss),
      rangeSigmaM: input.toaSigmaM,
      bearingSigmaDeg: input.aoaSigmaDeg,
      unknown: input.nuisance && [NUISANCES[input.nuisance]],
      linkCovariance: input.covariance,
    });
    expect(bound.singular).toBe(expected.singular ?? false);
    if (expected.singular)
      return expect(bound).toMatchObject({ rmsM: null, nodes: null, looseNodes: [0, 1, 2] });
    agrees(bound.rmsM, expected.rms);
    agrees(
      bound.nodes.map(({ rmsM }) => rmsM),
      expected.nodeRms,
    );
    if (expected.fim) agrees(bound.fisher(), expected.fim);
  });

  it.each(casesOf("gridCrb"))("$id", ({ input, expected, agrees }) => {
    const rms = (measured) =>
      networkBound({ ...cornerGrid(input.K, input.side), maxLengthM: input.radius, ...measured }).rmsM;
    agrees(rms({ channel: channelOf(input.rss) }), expected.rssRms);
    agrees(rms({ rangeSigmaM: input.toaSigmaM }), expected.toaRms);
    agrees(rms({ bearingSigmaDeg: input.aoaSigmaDeg }), expected.aoaRms);
  });

  it.each(casesOf("thresholdCrb"))("$id", ({ input, expected, agrees }) => {
    const network = {
      nodesM: input.unknown,
      anchorsM: input.anchors,
      channel: channelOf(input.rss),
      reachM: input.dThr,
    };
    agrees(networkBound(network).rmsM, expected.censoredRms);
    agrees(networkBound({ ...network, connectivityOnly: true }).rmsM, expected.connectivityRms);
  });

  it.each(casesOf("neshCrb"))("$id", ({ input, expected, agrees }) => {
    const network = { nodesM: input.unknown, anchorsM: input.anchors, links: input.links };
    const channel = {
      exponent: input.rss.np,
      sigmaDb: input.rss.sigmaDb * Math.sqrt(input.shadowFraction),
      nuggetDb: input.rss.sigmaDb * Math.sqrt(1 - input.shadowFraction),
      correlation: { kind: "exponential", decorrelationM: input.delta },
      linkMethod: "nesh",
      normalize: false,
    };
    agrees(
      networkBound({ ...network, channel: { ...channel, correlation: null } }).rmsM,
      expected.independentRms,
    );
    agrees(networkBound({ ...network, channel }).rmsM, expected.meanTermRms);
    agrees(networkBound({ ...network, channel, covarianceInforms: true }).rmsM, expected.fullRms);
  });

  it.each(casesOf("lineCrb"))(
    "$id",
    ({ input: { unknownCount: nodes, anchorCount: anchors, toaSigmaM: sigma }, expected, agrees }) => {
      agrees(lineBound({ nodes, anchors, rangeSigmaM: sigma }) ** 2, expected.variance);
      const links = Array.from({ length: nodes + anchors }, (_, b) =>
        Array.from({ length: b }, (_, a) => ({ a, b, sigma })),
      ).flat();
      agrees(offsetBound({ nodes, links })[0] ** 2, expected.variance);
    },
  );

  it.each(casesOf("emitterCrlb"))("$id", ({ input, expected, agrees }) => {
    const isEach = Array.isArray(input.sigmaDb);
    const options = {
      sensorsM: input.sensors,
      sigmasDb: isEach ? input.sigmaDb : null,
      channel: {
        exponent: input.alpha,
        sigmaDb: isEach ? null : input.sigmaDb,
        correlation: input.dCorr ? halving(input.dCorr) : input.rho && { kind: "constant", rho: input.rho },
      },
    };
    agrees(emitterBound({ ...options, powerKnown: true }).at(input.emitter).rmsM, expected.knownPowerRms);
    const bound = emitterBound(options).at(input.emitter);
    if (expected.unknownPowerSingular)
      return expect(bound).toMatchObject({ singular: "geometry", rmsM: null });
    agrees(
      [bound.rmsM, bound.powerSdDb, bound.fisher],
      [expected.unknownPowerRms, expected.powerStdDb, expected.fim],
    );
    if (expected.gdop) agrees(bound.gdopM, expected.gdop);
  });

  it.each(casesOf("ellipse"))("$id", ({ input, expected, agrees }) => {
    const { semiMajorM, semiMinorM, angleDeg } = errorEllipse(input.covariance, {
      confidence: expected.coverage,
    });
    agrees([semiMajorM, semiMinorM, angleDeg], [expected.semiMajor, expected.semiMinor, expected.angleDeg]);
  });
});

describe("closed forms", () => {
  it("give the sheet's values by the unit square", () => {
    const at = (atM) => dilutionOfPrecision({ anchorsM: SQUARE, atM });
    expect(at([1.4, 0.6]).range).toBeCloseTo(1.0449, 4);
    expect((at([0.33, 0.33]).rssM * 1.7 * Math.LN10) / 10).toBeCloseTo(0.26998, 5);
  });

  it("are null on a line of anchors, and for an offset with no reference", () => {
    expect(
      dilutionOfPrecision({
        anchorsM: [
          [0, 0],
          [1, 1],
        ],
        atM: [3, 3],
      }),
    ).toEqual({ range: null, rssM: null });
    const bound = offsetBound({
      nodes: 3,
      links: [
        { a: 0, b: 1, sigma: 1 },
        { a: 2, b: 3, sigma: 2 },
      ],
    });
    expect(bound).toEqual([null, null, expect.closeTo(2, 6)]);
  });
});

describe("a network's bound", () => {
  const network = cornerGrid(4, 20);

  it("scales with the network for signal strength, and ignores turns and far origins", () => {
    const base = networkBound({ ...network, channel: office }).rmsM;
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 359 }), fc.integer({ min: 1, max: 1000 }), (turn, scale) => {
        const [cos, sin] = [Math.cos(turn) * scale, Math.sin(turn) * scale];
        const moved = (points) => points.map(([x, y]) => [5e5 + cos * x - sin * y, 4e6 + sin * x + cos * y]);
        const { rmsM } = networkBound({
          nodesM: moved(network.nodesM),
          anchorsM: moved(network.anchorsM),
          channel: office,
        });
        expect(rmsM / scale).toBeCloseTo(base, 7);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it("is the trace of the inverse of its Fisher matrix, on a sparse graph too", () => {
    const bound = networkBound({ ...cornerGrid(9, 80), maxLengthM: 15, rangeSigmaM: 1 });
    const trace = eigenvalues(bound.fisher()).reduce((sum, value) => sum + 1 / value, 0);
    expect(bound.rmsM).toBeCloseTo(Math.sqrt(trace / 77), 9);
  });

  it("is 3/√6 of a range's spread amid six anchors on the axes of space", () => {
    const anchorsM = [0, 1, 2].flatMap((k) => [5, -5].map((value) => [0, 0, 0].with(k, value)));
    expect(networkBound({ nodesM: [[0, 0, 0]], anchorsM, rangeSigmaM: 2 }).rmsM).toBeCloseTo(
      6 / Math.sqrt(6),
      12,
    );
  });

  it("names the nodes that are loose, and only those", () => {
    const nodesM = [
      [0.3, 0.4],
      [5, 5],
      [0.6, 0.2],
      [9, 9],
    ];
    const links = [
      [0, 4],
      [0, 5],
      [0, 6],
      [1, 0],
      [2, 0],
      [2, 5],
    ];
    expect(networkBound({ nodesM, anchorsM: SQUARE, links, rangeSigmaM: 1 }).looseNodes).toEqual([1, 3]);
  });

  it("is not singular for want of a nuisance that no reading depends on", () => {
    const listening = { nodesM: [[0.5, 0.5]], anchorsM: SQUARE, links: [1, 2, 3, 4].map((a) => [a, 0]) };
    const channel = { exponent: 1, sigmaDb: 1.7 };
    expect(networkBound({ ...listening, channel, unknown: ["power"] }).rmsM).toBeCloseTo(0.27679, 5);
  });

  it("stays finite for links far beyond and far within reach", () => {
    const sharp = { ...network, channel: { exponent: 4, sigmaDb: 0.1 } };
    expect(networkBound({ ...sharp, reachM: 1e4 }).rmsM).toBeCloseTo(networkBound(sharp).rmsM, 12);
    expect(networkBound({ ...sharp, reachM: 1e4, connectivityOnly: true }).singular).toBe(true);
    expect(networkBound({ ...sharp, reachM: 0.01 }).singular).toBe(true);
  });

  it.each([
    [{}, /Nothing is measured/],
    [{ channel: { exponent: 2 } }, /channel.sigmaDb is missing/],
    [{ rangeSigmaM: 1, unknown: ["power"] }, /no measurement depends/],
    [{ rangeSigmaM: 1, nodesM: [[0, 0]] }, /has no length/],
    [{ rangeSigmaM: 1, nodesM: [[1, 2, 3]] }, /height/],
    [{ rangeSigmaM: 1, links: [[0, 99]] }, /last index is 15/],
    [{ channel: office, linkCovariance: [[1]] }, /1 rows, but there are 114 links/],
    [
      {
        channel: { ...office, correlation: halving(3) },
        links: [
          [0, 1],
          [1, 0],
        ],
      },
      /Add a nugget/,
    ],
  ])("refuses %j", (change, message) =>
    expect(() => networkBound({ ...network, ...change })).toThrow(message),
  );
});

describe("an emitter's bound", () => {
  const channel = { exponent: 4, sigmaDb: 8 };

  it("names a sensor on the emitter, and a line of sensors through it", () => {
    expect(emitterBound({ sensorsM: SQUARE, channel }).at([1, 1]).singular).toBe("sensor-on-emitter");
    for (const turn of [0, 0.3, Math.PI / 2]) {
      const along = (t) => [t * Math.cos(turn), t * Math.sin(turn)];
      expect(emitterBound({ sensorsM: [0, 1, 2, 5].map(along), channel }).at(along(3)).singular).toBe(
        "geometry",
      );
    }
  });

  it("gives the mean dilution of Taylor's 3 × 3 grid", () => {
    const sensorsM = [-400, 0, 400].flatMap((x) => [-400, 0, 400].map((y) => [x, y]));
    const bound = emitterBound({ sensorsM, channel: { ...channel, correlation: halving(100) } });
    const axis = Array.from({ length: 61 }, (_, i) => 20 * i - 600);
    const values = axis.flatMap((x) => axis.flatMap((y) => bound.at([x, y]).gdopM ?? []));
    expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(103.16, 2);
  });

  it("takes the slope of a path loss where the sensors are", () => {
    const sensorsM = SQUARE.map((corner) => corner.map((value) => 1000 * value));
    const pathLoss = { kind: "multi-slope", exponents: [2, 4], breaksM: [100] };
    const { rmsM } = emitterBound({ sensorsM, channel: { pathLoss, sigmaDb: 8 } }).at([500, 500]);
    expect(rmsM).toBeCloseTo((Math.SQRT1_2 * 1000 * 8 * Math.LN10) / 40, 5);
  });

  it("refuses a correlation that turns with the emitter", () => {
    const correlation = { kind: "angle-triangular", widthDeg: 60 };
    expect(() => emitterBound({ sensorsM: SQUARE, channel: { ...channel, correlation } })).toThrow(
      /where the emitter is/,
    );
  });
});
