import { isInputError } from "@shadowfield/core";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { aggregateInterference, parseScenario, scenarioPresets, scenarioSchema } from "../src/index.js";
import { extensions, readJson } from "./helpers.js";

const viaJson = (value) => JSON.parse(JSON.stringify(value));
const rectangle = { kind: "rectangle", minXM: -1, maxXM: 4, minYM: -1, maxYM: 4 };
const polygon = (...verticesM) => ({ layout: { kind: "polygon", verticesM } });

describe("the scenario format", () => {
  const published = readJson("../scenario.schema.json");
  const validate = new Ajv().compile(published);

  it("is published as it is checked", () => expect(published).toEqual(viaJson(scenarioSchema)));

  it("round-trips through JSON that the schema accepts", () => {
    for (const input of [
      ...Object.values(scenarioPresets),
      ...extensions.cases.map(({ scenario }) => scenario),
    ]) {
      const json = viaJson(parseScenario(input));
      expect(json).toMatchObject(input);
      expect(viaJson(parseScenario(json))).toEqual(json);
      expect([
        validate(json),
        validate({ formatVersion: 1, ...input }),
        validate({ ...json, interferer: 1 }),
      ]).toEqual([true, true, false]);
    }
  });

  it("opens a file of version 1 whole", () => {
    const frozen = readJson("formats/scenario-1.json");
    expect(viaJson(parseScenario(frozen))).toMatchObject(frozen);
  });
});

it.each([
  [
    { layout: { kind: "annulus", minRadiusM: -5, maxRadiusM: 9 } },
    {},
    /layout.minRadiusM must be at least 0.* but is -5/,
  ],
  [{ layout: { kind: "annulus", minRadiusM: 9, maxRadiusM: 9 } }, {}, /must be above layout.minRadiusM/],
  [
    { layout: { kind: "annulus", minRadiusM: 0, maxRadiusM: 9 } },
    {},
    /reaches the receiver.*singular.*Set layout.minRadiusM above 0/,
  ],
  [{ layout: rectangle }, {}, /reaches the receiver.*exclusionRadiusM/],
  [{ layout: { ...rectangle, minXM: 0 } }, {}, /reaches the receiver/],
  [{ layout: { ...rectangle, minXM: 0, minYM: 0 } }, {}, /reaches the receiver/],
  [{ layout: { ...rectangle, exclusionRadiusM: 9 } }, {}, /leaves less than 2 %/],
  [{ layout: { ...scenarioPresets["gaussian-cluster"].layout, radiusM: 275 } }, {}, /reaches the receiver/],
  [
    {
      layout: {
        kind: "clustered",
        centers: scenarioPresets.annulus.layout,
        clusters: 2,
        sdM: 5,
        radiusM: 50,
      },
    },
    {},
    /Keep layout.centers farther/,
  ],
  [polygon([1, 1], [-3, -3], [5, -4]), {}, /reaches the receiver/],
  [polygon([1, 1], [2, 2], [2, 1], [1, 2]), {}, /crosses itself/],
  [polygon([1, 2], [2, 3], [3, 4]), {}, /encloses no area/],
  [
    {
      interferers: 2,
      layout: {
        kind: "fixed",
        positionsM: [
          [1, 1],
          [0, 0],
        ],
      },
    },
    {},
    /Position 2 .* on the receiver/,
  ],
  [{ layout: { kind: "fixed", positionsM: [[1, 1]] } }, {}, /interferers is 1000, but the layout fixes 1/],
  [{ interferers: 2.5 }, {}, /interferers must be a whole number/],
  [{ interferer: 5 }, {}, /Unknown key "interferer". Did you mean "interferers"/],
  [{ formatVersion: 2 }, {}, /newer shadowfield/],
  [
    { correlation: { kind: "angle-ratio-stepwise" } },
    {},
    /infeasible.*Use \{"kind":"angle-ratio-triangular"/,
  ],
  [{ correlation: { kind: "angle-ratio-triangular", widthDeg: 200 } }, {}, /at most 180.*raise the floor/],
  [
    { interferers: 1e5 },
    { method: "cholesky" },
    /at most 4000 interferers.*40 GB.*Use the method "exact", "field", "limit"/,
  ],
  [{ interferers: 1e6 }, { method: "exact" }, /at most 250000/],
  [
    { correlation: { kind: "angle-exponential", decayPerRad: 1 } },
    { method: "field" },
    /Use the method "cholesky"/,
  ],
  [{ correlation: { kind: "angle-exponential", decayPerRad: 1 }, interferers: 1e10 }, {}, /No method can/],
  [{}, { resolution: 1000 }, /Use a lower resolution/],
  [{}, { method: "exact", resolution: 2 }, /has no grid/],
  [{}, { quantiles: [99] }, /such as 0.99/],
  [{}, { trial: 5 }, /Did you mean "trials"/],
  [{}, { trials: 1e9, keepSamples: true }, /At most 50000000 samples/],
])("refuses %j with %j", async (changes, options, message) => {
  const error = await aggregateInterference({ ...scenarioPresets.annulus, ...changes }, options).catch(
    (thrown) => thrown,
  );
  expect(isInputError(error)).toBe(true);
  expect(error.message).toMatch(message);
});
