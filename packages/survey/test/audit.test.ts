import { randomStreams } from "@shadowfield/core";
import { suspectValues } from "@shadowfield/numerics/parts";
import { expect, it } from "vitest";
import { auditSurvey } from "../src/index.js";
import { area, range } from "./helpers.js";

const random = randomStreams(1, "audit").at(0);
const pointsM = range(600).map((k) =>
  [Math.cos, Math.sin].map(
    (wave) => 10 ** (0.5 + 1.5 * ((k * 0.7548777) % 1)) * wave(2 * Math.PI * ((k * 0.5698403) % 1)),
  ),
);
const rssDbm = pointsM.map((point) => -30 - 25 * Math.log10(Math.hypot(...point)) + 3 * random.normal());
const clean = {
  pointsM,
  rssDbm,
  transmitterM: [0, 0],
  timesS: range(600),
  conditions: range(600).map((k) => (k % 2 ? "LOS" : "NLOS")),
  samples: range(600).map(() => 20),
};
const changed = (change) => ({ ...clean, rssDbm: rssDbm.map(change) });
const warned = (input, options) => auditSurvey(input, options).filter(({ status }) => status === "warn");

it("finds nothing wrong with a clean survey, and says what it could not assess", () => {
  const findings = auditSurvey(clean, { sensitivityDbm: -110 });
  expect(findings).toHaveLength(13);
  expect(
    findings.filter(({ status }) => status !== "pass").map(({ check, status }) => [check, status]),
  ).toEqual([
    ["offsets", "not-assessable"],
    ["channels", "not-assessable"],
  ]);
});

const pairs = range(6).flatMap((a) =>
  range(6)
    .filter((b) => b !== a)
    .map((b) => [a, b]),
);
const twoWay = {
  rssDbm: pairs.map(([a, b]) => -60 - a * b + (b === 4 ? 4 : 0) + 0.3 * random.normal()),
  fromIds: pairs.map(([a]) => `n${a}`),
  toIds: pairs.map(([, b]) => `n${b}`),
};

it.each([
  ["markers", changed((level, i) => (i % 100 ? level : 0)), {}, /0 \(6 of them/],
  ["impossible", changed((level, i) => (i === 7 ? 12 : level)), {}, /1 readings/],
  ["outliers", changed((level, i) => level - (i === 9 ? 25 : 0)), {}, /1 readings/],
  ["offsets", twoWay, {}, /"n4" by [34]\.\d dB/],
  ["response", changed((level) => Math.min(level, -48)), {}, /pile up at -48/],
  ["response", changed((level) => 4 * Math.round(level / 4)), {}, /steps of 4 dB/],
  [
    "response",
    clean,
    {
      responseCurve: [
        [-120, -120],
        [-58, -56],
        [-55, -59],
        [0, 0],
      ],
    },
    /folds/,
  ],
  ["antenna", changed((level, i) => level + (pointsM[i][0] > 0 ? 6 : 0)), {}, /over the bearings/],
  [
    "height-and-sight",
    changed((level, i) => level + (i % 2 ? 5 : 0)),
    {},
    /"LOS" readings are [45]\.\d dB above/,
  ],
  [
    "height-and-sight",
    { ...clean, pointsM: pointsM.map((point) => [...point, 0.5]), transmitterM: [0, 0, 0.5] },
    { frequencyHz: 2.4e9 },
    /Fresnel/,
  ],
  ["time-averaging", { ...clean, samples: range(600).map(() => 3) }, {}, /3 samples/],
  ["time-averaging", clean, { averaging: "db" }, /2.5 dB low/],
  ["channels", { ...clean, channels: range(600).map(() => "11") }, {}, /1 channel/],
  [
    "model-order",
    changed((level) => 10 * Math.log10(10 ** (level / 10) + 10 ** -6.5) + random.normal()),
    {},
    /the slopes/,
  ],
  ["sensitivity", changed((level) => Math.max(level, -76)), {}, /moves the exponent/],
  [
    "residual-law",
    changed((level) => level + 20 * Math.log10(-Math.log(random.uniform()))),
    {},
    /fits better/,
  ],
  ["drift-and-dependence", changed((level, i) => level + i / 100), {}, /differ by up to [45]/],
  ["drift-and-dependence", area(1500, 1), {}, /correlate by 0.[67]/],
])("warns of %s, case %#, with a remedy", (check, input, options, summary) => {
  expect(warned(input, options).find((finding) => finding.check === check)).toMatchObject({
    summary: expect.stringMatching(summary),
    remedy: expect.stringMatching(/\w/),
  });
});

it("takes any levels alone, down to one", () => {
  for (const levels of [[-70], [0, 0, 0], rssDbm])
    expect(JSON.stringify(auditSurvey({ rssDbm: levels }))).not.toMatch(/NaN|undefined/);
});

it("does not suspect a 0 among readings that pass through it", () => {
  expect(suspectValues(range(200).map((k) => Math.round(8 * Math.sin(k) * Math.sin(k / 7))))).toEqual([]);
  expect(suspectValues([-70, -75, 127, -200, -81]).map(({ value }) => value)).toEqual([127, -200]);
});
