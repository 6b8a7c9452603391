import { randomStreams } from "@shadowfield/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BlockHistogram } from "../src/block-histogram.js";
import { ExactSum } from "../src/exact-sum.js";
import { RatioOfSums, TrialSummary } from "../src/trial-summary.js";

const seeded = { seed: 1, numRuns: 300 };

describe("an exact sum", () => {
  it("is the nearest double to the sum of big integers, and packs it without loss", () => {
    const term = fc.tuple(
      fc.oneof(fc.integer({ min: -3, max: 3 }), fc.maxSafeInteger()),
      fc.integer({ min: 0, max: 160 }),
    );
    const property = fc.property(fc.array(term, { maxLength: 20 }), (terms) => {
      const sum = new ExactSum();
      for (const [mantissa, exponent] of terms) sum.add(mantissa * 2 ** exponent);
      const exact = terms.reduce(
        (total, [mantissa, exponent]) => total + (BigInt(mantissa) << BigInt(exponent)),
        0n,
      );
      expect(sum.value).toBe(Number(exact));
      expect(sum.pack().reduce((total, part) => total + BigInt(part), 0n)).toBe(exact);
    });
    fc.assert(property, seeded);
  });

  it("lets the least part break a tie, and refuses to overflow", () => {
    const sum = new ExactSum();
    for (const term of [2 ** 53, 1, 2 ** -80]) sum.add(term);
    expect(sum.value).toBe(2 ** 53 + 2);
    expect(() => [1e308, 1e308].forEach((term) => sum.add(term))).toThrow(/finite/);
  });
});

describe("a summary", () => {
  const summaryOf = (samples) => {
    const summary = new TrialSummary();
    const [plain, grouped, mean] = [
      summary.histogram("plain"),
      summary.histogram("grouped", 3),
      summary.ratio("mean"),
    ];
    for (const [value, group] of samples) {
      plain.add(value);
      grouped.add(value, group);
      mean.add(value, group + 0.1);
    }
    return summary;
  };

  it("is the same to the last bit however its trials are shared out and merged", () => {
    const value = fc.oneof(
      fc.constant(0),
      fc.double({ min: 1, max: 1.002, noNaN: true }),
      fc.integer({ min: -30, max: 30 }).map((k) => 1.7 ** k),
    );
    const samples = fc.array(fc.tuple(value, fc.nat(2), fc.nat(3)), { minLength: 1, maxLength: 60 });
    const property = fc.property(samples, (all) => {
      const [whole, merged] = [summaryOf(all), new TrialSummary()];
      for (const shard of [2, 0, 3, 1])
        merged.addPacked(summaryOf(all.filter((sample) => sample[2] === shard)).pack());
      const read = (summary) => [
        JSON.stringify(summary.pack()),
        summary.histogram("grouped").groupSizes,
        summary.histogram("grouped").countsAtMost(1.001),
        all.map((_, k) => summary.histogram("plain").atRank(k + 1)),
      ];
      expect(read(merged)).toEqual(read(whole));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("keeps the farthest samples among 10¹² in the room that their range takes", () => {
    const [bulk, merged] = [new BlockHistogram(), new BlockHistogram()];
    for (let k = 0; k < 4096; k++) bulk.add(1 + k / 4096);
    for (let doubling = 0; doubling < 28; doubling++) bulk.addPacked(bulk.pack());
    merged.add(3.3e-200);
    merged.add(7.7e150);
    merged.addPacked(bulk.pack());
    expect([merged.size, merged.atRank(1), merged.atRank(2 ** 40 + 2)]).toEqual([
      2 ** 40 + 2,
      3.3e-200,
      7.7e150,
    ]);
    // One doubling of the value has 1024 bins, each with a count of five bytes and two doubles.
    expect(merged.pack().length).toBeLessThan(1026 * 21);
  });

  it("refuses bytes that are cut short or of other groups", () => {
    const bytes = summaryOf([[2, 0]]).pack().histograms.grouped;
    expect(() => new BlockHistogram(3).addPacked(bytes.slice(0, -1))).toThrow(/cut short/);
    expect(() => new BlockHistogram().addPacked(bytes)).toThrow(/3 groups/);
  });
});

describe("a ratio of sums", () => {
  const ratioOf = (pairs) => {
    const ratio = new RatioOfSums();
    for (const [a, b] of pairs) ratio.add(a, b);
    return ratio;
  };

  it("gives the textbook intervals", () => {
    // Student's 97.5 % point for 4 degrees of freedom is 2.776445.
    expect(ratioOf([[1], [2], [3], [4], [5]]).mean().high).toBeCloseTo(3 + 2.776445 * Math.sqrt(2.5 / 5), 5);
    expect(ratioOf(Array(50).fill([0])).share()).toEqual({
      value: 0,
      low: 0,
      high: expect.closeTo(1 - 0.025 ** (1 / 50), 10),
    });
    expect(ratioOf([[1], ...Array(49).fill([0])]).share().low).toBeCloseTo(1 - 0.975 ** (1 / 50), 10);
    expect(ratioOf([[0, 0]]).share()).toBeUndefined();
  });

  it("has the normal interval after 10¹⁰ trials", () => {
    const summary = new TrialSummary();
    summary.addPacked({ histograms: {}, ratios: { x: [[1e10], [0], [1e10], [1e10], [0], [1e10]] } });
    expect(summary.ratio("x").mean().high / 1e-5).toBeCloseTo(1.959964, 4);
  });

  it("covers a share whose tries come in clumps", () => {
    const streams = randomStreams(1, "clumps");
    const runs = 400;
    const covering = Array.from({ length: runs }, (_, run) => {
      const random = streams.at(run);
      const clumps = Array.from({ length: 150 }, () => Math.floor(10 * random.uniform()));
      return ratioOf(clumps.map((tries) => [random.uniform() < 0.3 ? tries : 0, tries])).share();
    }).filter(({ low, high }) => low < 0.3 && high > 0.3);
    expect(Math.abs(covering.length / runs - 0.95)).toBeLessThan(3.5 * Math.sqrt((0.95 * 0.05) / runs));
  });
});
