import { estimateRange } from "@shadowfield/channel";
import fc from "fast-check";
import { expect, it } from "vitest";
import { leadingEdgeDelay, rangeFromTiming, timingNoiseLimit } from "../src/index.js";
import { casesOf } from "./helpers.js";

it.each(casesOf("rssRange"))("$id", ({ input, expected, agrees }) => {
  const { likeliestM, unbiasedM } = estimateRange({
    rssDbm: input.power,
    powerDbm: input.p0,
    pathLoss: { kind: "log-distance", exponent: input.rss.np },
    sigmaDb: input.rss.sigmaDb,
  });
  agrees(
    [likeliestM, likeliestM / unbiasedM, unbiasedM],
    [expected.mle, expected.biasFactor, expected.unbiased],
  );
});

it("turns one-way and two-way times into the same range", () => {
  expect(rangeFromTiming({ delayNs: 110.9, biasNs: 10.9 })).toBeCloseTo(29.9792458, 9);
  expect(rangeFromTiming({ roundTripNs: 5221.8, replyDelayNs: 5000, biasNs: 10.9 })).toBeCloseTo(
    29.9792458,
    9,
  );
  expect(() => rangeFromTiming({ roundTripNs: 100 })).toThrow(/replyDelayNs is missing/);
});

it("limits the variance of a time to 1 / (8π² B T F² SNR)", () => {
  const { sigmaNs } = timingNoiseLimit({ bandwidthHz: 4e6, durationS: 1e-6, frequencyHz: 2e9, snrDb: 20 });
  expect(sigmaNs ** -2).toBeCloseTo(8 * Math.PI ** 2 * 4 * 4 * 100, 6);
});

it("finds a first path that is weaker than its echo, between samples", () => {
  const delaysNs = Array.from({ length: 120 }, (_, i) => 2.5 * i);
  const pulse = (lagNs) => Math.max(0, 1 - Math.abs(lagNs) / 25);
  fc.assert(
    fc.property(
      fc.double({ min: 60, max: 150, noNaN: true }),
      fc.integer({ min: 20, max: 90 }),
      (firstNs, lagNs) => {
        const powers = delaysNs.map((t) => (pulse(t - firstNs) + 3 * pulse(t - firstNs - lagNs)) ** 2);
        powers[3] = 0.5;
        expect(leadingEdgeDelay({ delaysNs, powers, chipNs: 25, noisePower: 0.01 }).delayNs).toBeCloseTo(
          firstNs,
          3,
        );
      },
    ),
    { seed: 1, numRuns: 50 },
  );
});

it("sums the powers above the noise, and refuses a profile of noise alone", () => {
  const profile = { delaysNs: [0, 5, 10, 15, 20], powers: [0.05, 1, 4, 9, 4], chipNs: 15, noisePower: 0.1 };
  expect(leadingEdgeDelay(profile).powerDb).toBeCloseTo(10 * Math.log10(18), 12);
  expect(() => leadingEdgeDelay({ ...profile, noisePower: 5 })).toThrow(/no path was heard/);
});
