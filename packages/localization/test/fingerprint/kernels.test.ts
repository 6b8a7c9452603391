import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { mappedLogRanges } from "../../src/fingerprint/ranging.js";
import { referencesOf, signalSpace } from "../../src/fingerprint/references.js";
import { divergence, subsetChooser } from "../../src/fingerprint/subset.js";
import { readSurvey, scanOf } from "../../src/fingerprint/survey.js";
import { fingerprintLocator } from "../../src/index.js";

const { cases, kinds } = JSON.parse(
  readFileSync(new URL("../vectors/localization.json", import.meta.url), "utf8"),
);
const casesOf = (kind) => cases.filter((one) => one.kind === kind);

function expectClose(kind, got, expected) {
  const { abs, rel } = kinds[kind].tolerance;
  expect([got].flat()).toHaveLength([expected].flat().length);
  [expected]
    .flat()
    .forEach((value, k) =>
      expect(Math.abs([got].flat()[k] - value)).toBeLessThanOrEqual(abs + rel * Math.abs(value)),
    );
}

const surveyOf = ({ aps, apRss }) => ({ pointsM: aps, rssDbm: apRss, senders: [...aps.keys()] });
const locatorOf = (input, options) =>
  fingerprintLocator(surveyOf(input), { selfDbm: input.selfRss, ...options });

describe("reference cases", () => {
  it.each(casesOf("kernelClosed"))("$id", ({ kind, input, expected }) => {
    const { k, sigma: widthDb, subset, tagRss } = input;
    for (const options of [
      { method: "landmarc", k },
      { method: "gaussian", widthDb, subset },
      { method: "rbf", widthDb },
    ])
      expectClose(kind, locatorOf(input, options).locate(tagRss).positionM, expected[options.method]);
    const { exponent, referenceDbm } = locatorOf(input, { method: "log-distance" }).calibration.settings;
    expectClose(kind, [exponent, referenceDbm], [expected.fitNp, expected.fitP0]);
    const { rows, columns } = readSurvey(surveyOf(input), input.selfRss);
    const { references, against } = signalSpace(rows, columns, null);
    expectClose(
      kind,
      mappedLogRanges(references, against(scanOf(tagRss, "", columns)), null),
      expected.sdmLogRanges,
    );
  });

  it.each(casesOf("kernelSearch"))("$id", ({ kind, input, expected }) => {
    const [minXM, minYM, maxXM, maxYM] = input.region;
    for (const name of input.methods) {
      const method = { sdmLinear: "sdm-linear", sdmLog: "sdm-log", mle: "log-distance" }[name];
      const { positionM, flags } = locatorOf(input, {
        method,
        region: { minXM, minYM, maxXM, maxYM },
      }).locate(input.tagRss);
      expectClose(kind, positionM, expected[name]);
      expect(flags.includes("on-edge")).toBe(expected[name][0] === maxXM);
    }
  });

  it.each(casesOf("kernelLoo"))("$id", ({ kind, input, expected }) => {
    const errorOf = (options) => locatorOf(input, options).calibration.heldOut.meanM;
    expectClose(
      kind,
      input.ks.map((k) => errorOf({ method: "landmarc", k })),
      expected.landmarc,
    );
    for (const method of ["gaussian", "rbf"]) {
      expectClose(
        kind,
        input.sigmas.map((widthDb) => errorOf({ method, widthDb })),
        expected[method],
      );
      // The widths that are tried are not these three, so they may miss the best of them by a little.
      expect(errorOf({ method })).toBeLessThan(1.02 * Math.min(...expected[method]));
    }
    expect(locatorOf(input, { method: "landmarc" }).calibration.settings).toEqual({ k: 2 });
  });

  it.each(casesOf("bhattacharyya"))("$id", ({ kind, input: { means, stds }, expected }) => {
    const [a, b] = means.map((mean, k) => ({ mean, variance: stds[k] ** 2 }));
    expectClose(kind, divergence(a, b), expected.divergence);
  });
});

describe("the Gaussian kernel", () => {
  // The second and third columns are twins, and the first and fourth differ most.
  const levels = [
    [-40, -60, -60, -80],
    [-50, -66, -66, -85],
    [-45, -55, -55, -75],
  ];
  const survey = {
    pointsM: [
      [0, 0],
      [10, 0],
      [0, 10],
    ].flatMap((at) => [at, at]),
    rssDbm: levels.flatMap((row) => [row.map((dbm) => dbm - 1), row.map((dbm) => dbm + 1)]),
  };
  const locate = (subset) =>
    fingerprintLocator(survey, { method: "gaussian", widthDb: 6, subset }).locate([-44, -63, -61, -79])
      .positionM;

  it("chooses the subset of least or of greatest divergence", () => {
    expect(locate({ size: 2, divergence: "least" })).toEqual(locate([1, 2]));
    expect(locate({ size: 2, divergence: "greatest" })).toEqual(locate([0, 3]));
    expect(locate([1, 2])).not.toEqual(locate([0, 3]));
  });

  it("sums over snapshots", () => {
    const weights = levels.map(([dbm]) =>
      [-1, 1].reduce((sum, shift) => sum + Math.exp(-((dbm + shift + 44) ** 2) / 72), 0),
    );
    expect(locate([0])[0]).toBeCloseTo((10 * weights[1]) / (weights[0] + weights[1] + weights[2]), 10);
  });

  it("grows a subset where there are too many to try", () => {
    const row = Array.from({ length: 40 }, (_, k) => (k % 5 === 0 ? -50 : -55 - k));
    const { rows } = readSurvey(
      {
        pointsM: [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        rssDbm: [row, row, row],
      },
      -33,
    );
    expect(subsetChooser(referencesOf(rows), 8, "least")([...row.keys()]).toSorted((a, b) => a - b)).toEqual([
      0, 5, 10, 15, 20, 25, 30, 35,
    ]);
  });
});

it("flags the mirror image that access points in a line leave", () => {
  const aps = [0, 10, 20, 30].map((x) => [x, 0]);
  const heardAt = ([x, y]) =>
    aps.map(([ax]) => (ax === x && y === 0 ? null : -40 - 20 * Math.log10(Math.hypot(x - ax, y))));
  const { positionM, flags } = locatorOf({ aps, apRss: aps.map(heardAt) }, { method: "log-distance" }).locate(
    heardAt([12, 7]),
  );
  expect(positionM[0]).toBeCloseTo(12, 2);
  expect(Math.abs(positionM[1])).toBeCloseTo(7, 2);
  expect(flags).toContain("mirror-ambiguity");
});
