import { randomStreams } from "@shadowfield/core";
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as channel from "../src/index.js";

const range = (count) => [...Array(count).keys()];
const powersOf = (gains) => range(gains.length / 2).map((k) => gains[2 * k] ** 2 + gains[2 * k + 1] ** 2);
const expectMean = (values, want, slack = 1e-9) =>
  expect(Math.abs(sampleMean(values) - want)).toBeLessThan(
    4 * Math.sqrt(sampleVariance(values) / values.length) + slack,
  );

describe.each(["two-ray", "sector", "rice"])("a %s channel", (shape) => {
  const taps = [
    { delayNs: 0, powerDb: 0, spreadSquared: 0.35, orientationRad: 0.5 },
    { delayNs: 130, powerDb: -6, spreadSquared: 0.9 },
  ];
  const draws = range(1200).map((seed) =>
    channel.widebandChannel({ taps, shape, samples: 40, stepWavelengths: 0.1, seed }),
  );

  it("returns each tap's power, and their sum in the narrow band", () => {
    taps.forEach(({ powerDb }, tap) =>
      expectMean(
        draws.map(({ gains }) => powersOf(gains[tap])[17]),
        10 ** (powerDb / 10),
      ),
    );
    expectMean(
      draws.map(({ narrowband }) => powersOf(narrowband)[39]),
      1 + 10 ** -0.6,
    );
  });

  it.each([3, 39])("has its autocorrelation at %i steps", (lag) => {
    const [real, imaginary] = channel
      .angleModel({ shape, spreadSquared: 0.35, orientationRad: 0.5 })
      .autocorrelation(0.1 * lag);
    expectMean(
      draws.map(({ gains: [h] }) => h[2 * lag] * h[0] + h[2 * lag + 1] * h[1]),
      real,
    );
    expectMean(
      draws.map(({ gains: [h] }) => h[2 * lag + 1] * h[0] - h[2 * lag] * h[1]),
      imaginary,
    );
  });

  it("fades at the rate that its angular spread sets, over all orientations", () => {
    const slopes = range(600).map((seed) => {
      const powers = powersOf(
        channel.widebandChannel({
          taps: [{ ...taps[0], orientationRad: null }],
          shape,
          samples: 1000,
          stepWavelengths: 0.04,
          seed,
        }).narrowband,
      );
      return sampleMean(powers.slice(1).map((power, k) => ((power - powers[k]) / (2 * Math.PI * 0.04)) ** 2));
    });
    expectMean(slopes, 0.35, 0.005);
  });
});

it("filters taps on the sampling grid into themselves, and weighs rays by the antenna", () => {
  const taps = [0, 100].map((delayNs) => ({
    delayNs,
    powerDb: 0,
    spreadSquared: 0,
    orientationRad: delayNs / 50,
  }));
  const drawn = channel.widebandChannel({
    taps,
    samples: 3,
    stepWavelengths: 0.25,
    antennaGain: (angleRad) => (angleRad > 1 ? 0.25 : 1),
  });
  const { delaysNs, gains } = drawn.filtered(20e6);
  expect(gains.map((gain) => powersOf(gain)[1])).toEqual(
    delaysNs.map((atNs) => expect.closeTo({ 0: 1, 100: 0.25 }[atNs] ?? 0, 9)),
  );
});

it("estimates an isotropic spread as 0.94 from two tracks of 20 wavelengths", () => {
  const track = (seed) =>
    powersOf(
      channel.widebandChannel({
        taps: [{ delayNs: 0, powerDb: 0, spreadSquared: 1 }],
        samples: 80,
        stepWavelengths: 0.25,
        seed,
      }).narrowband,
    );
  expectMean(
    range(400).map(
      (k) =>
        channel.spreadFromTracks({ tracks: [track(2 * k), track(2 * k + 1)], stepWavelengths: 0.25 })
          .spreadSquared,
    ),
    0.94,
    0.005,
  );
  const stepped = track(1).map((power, k) => (k < 40 ? power : 30 * power));
  expect(
    channel.spreadFromTracks({ tracks: [track(2), stepped], stepWavelengths: 0.25 }).warnings.at(-1),
  ).toMatch(/track 2/);
});

it("has the sounder of the thesis", () => {
  const { sweep, spectralLine, profile, pulseAreaNs, leastDelaySpreadNs } = channel.sounder({
    length: 2047,
    chipNs: 10,
  });
  expect(sweep(10e3)).toEqual({ dilation: 1e4, durationS: 0.2047 });
  expect(range(400_001).reduce((sum, k) => sum + spectralLine(k - 200_000).power, 0)).toBeCloseTo(1, 2);
  const delaysNs = range(2001).map((k) => k / 100);
  const pulse = profile([{ amplitude: 1, phaseRad: 0, delayNs: 10 }], delaysNs);
  expect(pulse.reduce((sum, power) => sum + power) / 100 / pulseAreaNs).toBeCloseTo(1, 2);
  expect(
    channel.delayStatistics({
      delaysNs,
      profilesDb: [pulse.map((power) => 10 * Math.log10(power))],
      windowDb: 60,
    }).rmsDelayNs,
  ).toBeCloseTo(leastDelaySpreadNs, 2);
  expect(
    channel
      .calibrateSounder({ voltagesV: [1, 2, 3], attenuationsDb: [90, 80, 70], antennaGainsDb: 8 })
      .pathLossDb(2.5),
  ).toBeCloseTo(83, 12);
});

it("finds a break where there is one, and none where there is not", () => {
  const random = randomStreams(1, "").at(0);
  const distancesM = range(400).map((k) => 10 ** (k / 160));
  const fitTo = (exponents) => {
    const { lossDb } = channel.multiSlope({ exponents, breaksM: [20], referenceLossDb: 40 });
    return channel.fitSlopes({
      distancesM,
      rssDbm: distancesM.map((distanceM) => 2 * random.normal() - lossDb(distanceM)),
      maxSlopes: 3,
    });
  };
  expect(fitTo([2, 4]).breaksM.map(Math.log10)).toEqual([expect.closeTo(1.3, 0.6)]);
  expect(fitTo([3, 3]).breaksM).toEqual([]);
  expect(() => channel.fitSlopes({ distancesM, rssDbm: distancesM, breaksM: [5000] })).toThrow(
    /cannot fix 2 slopes/,
  );
});

it("undoes the flattening by a threshold in Zanella's setting", () => {
  const random = randomStreams(2, "").at(0);
  const fits = range(20).map(() => {
    const rows = range(3000)
      .map(() => 1 + 149 * random.uniform())
      .map((distanceM) => [distanceM, -20 - 20 * Math.log10(distanceM / 0.1) + 4 * random.normal()])
      .filter(([, level]) => level > -70);
    return channel.fitWithSensitivity({
      distancesM: rows.map(([distanceM]) => distanceM),
      rssDbm: rows.map(([, level]) => level),
      sensitivityDbm: -70,
      referenceM: 0.1,
    });
  });
  expectMean(
    fits.map(({ exponent }) => exponent),
    2,
  );
  expectMean(
    fits.map(({ naiveExponent }) => naiveExponent),
    1.52,
    0.005,
  );
  expect(sampleMean(fits.map(({ exponentError }) => exponentError))).toBeCloseTo(0.06, 1.7);
});

it("inverts any multi-slope loss, and flags a reading above its start", () => {
  const pathLoss = channel.multiSlope({
    exponents: [1.8, 3.5, 5],
    breaksM: [8, 90],
    referenceLossDb: 40,
    minDistanceM: 1,
  });
  fc.assert(
    fc.property(fc.double({ min: 1.01, max: 1e4, noNaN: true }), (distanceM) => {
      const { likeliestM, lowM, highM } = channel.estimateRange({
        rssDbm: -pathLoss.lossDb(distanceM),
        pathLoss,
        sigmaDb: 4,
      });
      return Math.abs(likeliestM / distanceM - 1) < 1e-9 && lowM < distanceM && distanceM < highM;
    }),
    { seed: 1 },
  );
  expect(channel.estimateRange({ rssDbm: -30, pathLoss, sigmaDb: 4 })).toMatchObject({
    isTooStrong: true,
    likeliestM: expect.closeTo(1, 9),
  });
});

it("holds one node of each connected part, and averages channels in power", () => {
  const offsets = channel.nodeOffsets(
    [
      ["p", "q", -57],
      ["q", "p", -60],
      ["r", "s", -71],
      ["s", "r", -70],
      ["p", "s", -80],
    ].map(([from, to, rssDbm]) => ({ from, to, rssDbm })),
  );
  expect(offsets.map(({ offsetDb, relativeTo }) => [offsetDb, relativeTo])).toEqual([
    [0, "p"],
    [3, "p"],
    [0, "r"],
    [-1, "r"],
  ]);
  expect(channel.averageChannelsDbm([[0, 0, 0], [10]])).toBeCloseTo(10 * Math.log10(5.5), 12);
});
