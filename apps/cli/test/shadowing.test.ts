import { mapSampler, shadowField } from "@shadowfield/fields";
import { linkModel } from "@shadowfield/links";
import { describe, expect, it } from "vitest";
import { shell } from "./shell.js";

const { run, json, write, read, expectRefusal, expectFormat } = shell();
const CHANNEL = "--sigma 8 --decorrelation 20 --seed 1";
const RADIO = "--exponent 3 --reference-loss 40";
const options = { correlation: { kind: "exponential", decorrelationM: 20 }, sigmaDb: 8, seed: 1 };
const NODES = "id,x_m,y_m\na,0,0\nb,100,0\nc,90,20\n";

describe("map", () => {
  it("writes the library's map, as ny rows from the lowest y", () => {
    const { valuesDb } = mapSampler({ ...options, size: [5, 3], stepM: 2 }).draw(0);
    run(`map --size 5x3 --step 2 ${CHANNEL} --out map.npy --plot map.svg`);
    expect(json(`map --size 5x3 --step 2 ${CHANNEL} --json`).valuesDb.flat()).toEqual([...valuesDb]);
    const bytes = read("map.npy", null);
    expect(bytes.toString("latin1")).toContain("(3, 5,)");
    expect(bytes.readDoubleLE(bytes.length - 8 * 14)).toBe(valuesDb[1]);
    expect(read("map.svg")).toContain("Shadowing (dB)");
  });

  it("takes a model file under the flags, and leaves its nugget out unless asked", () => {
    write(
      "model.json",
      JSON.stringify({ formatVersion: 1, sigmaDb: 5, nuggetDb: 2, correlation: options.correlation }),
    );
    expect(json("map --size 4 --model model.json --sigma 7 --json")).toMatchObject({
      sigmaDb: 7,
      nuggetDb: 0,
    });
    expect(json("map --size 4 --model model.json --with-nugget --json")).toMatchObject({
      sigmaDb: 5,
      nuggetDb: 2,
    });
  });

  it("passes through given measurements", () => {
    write("given.csv", "x_m,y_m,shadowing_db\n100,0,17\n");
    write("nodes.csv", NODES);
    expect(json(`map --at nodes.csv --given given.csv ${CHANNEL} --json`).points[1].shadowingDb).toBeCloseTo(
      17,
      9,
    );
  });
});

it("brings a looped route back to its first value, unless it follows the distance travelled", () => {
  write("loop.csv", "x_m,y_m\n0,0\n300,0\n300,400\n0,0\n");
  const ends = (flags) => {
    const { points } = json(`route loop.csv --step 10 ${CHANNEL} ${flags}`);
    expect(points).toHaveLength(121);
    return [points[0].shadowingDb, points[120].shadowingDb];
  };
  expect(ends("--json")).toEqual(new Array(2).fill(shadowField(options).at([0, 0])));
  expect(new Set(ends("--json --method travelled")).size).toBe(2);
});

describe("links", () => {
  it("gives each pair once if the model is reciprocal, and its loss", () => {
    const { links } = json(`links - ${CHANNEL} ${RADIO} --json`, NODES);
    const shadowingDb = linkModel(options).at([0, 0], [100, 0]);
    expect(links.map(({ a, b }) => a + b)).toEqual(["ab", "ac", "bc"]);
    expect(links[0]).toMatchObject({ shadowingDb, lossDb: expect.closeTo(100 - shadowingDb, 9) });
    expect(json(`links - ${CHANNEL} --method mendo --json`, NODES).links).toHaveLength(6);
  });

  it("measures latitudes and longitudes in metres", () => {
    // A thousandth of a degree of latitude is 111.2 m at 48°.
    expect(json(`links - ${CHANNEL} --json`, "lat,lon\n48,9\n48.001,9\n").links[0].distanceM).toBeCloseTo(
      111.15,
      1,
    );
  });

  it("keeps an id that looks like a formula as text", () => {
    write("nodes.csv", "id,x_m,y_m\n=1+1,0,0\nb,5,0\n");
    run(`links nodes.csv ${CHANNEL} --out links.csv`);
    expect(read("links.csv")).not.toMatch(/,"?=1\+1/);
    expect(read("links.csv")).toContain("=1+1");
  });
});

it("fails one link as often as its margin says", () => {
  const result = json(
    `connectivity - ${CHANNEL} ${RADIO} --sensitivity -108 --json`,
    "x_m,y_m\n0,0\n100,0\n",
  );
  const [{ value, standardError }] = result.routeFailures;
  // A margin of one deviation.
  expect(Math.abs(value - 0.158655)).toBeLessThan(4 * standardError);
});

it.each([
  [`map --size 9000 ${CHANNEL}`, /limit is 8192 × 8192.*sinusoids/],
  [`map --size 0x4 ${CHANNEL}`, /--size must be a whole number/],
  ["map --sigma 8", /decorrelation distance is missing/],
  ["map --sigma 8 --correlation angle-triangular", /needs a model of distance/],
  [`links nodes.csv ${CHANNEL} --method lou`, /'lou' is invalid.* lu, /],
  [`links nodes.csv ${CHANNEL} --out nodes.csv`, /input/],
  [`links twice.csv ${CHANNEL}`, /line 3: the id "a" is on line 2 too/],
  [`connectivity nodes.csv ${CHANNEL} ${RADIO} --sensitivity -90 --route a,z`, /Use one of: a, b, c/],
])("refuses %s", (line, message) => {
  write("nodes.csv", NODES);
  write("twice.csv", "id,x_m,y_m\na,0,0\na,1,1\n");
  expectRefusal(line, message);
});

it.each([
  ["map", "map --size 3x2"],
  ["route", "route -"],
  ["links", `links - ${RADIO}`],
  ["connectivity", `connectivity - ${RADIO} --sensitivity -100 --trials 1000`],
])("keeps every field of the stored %s result", (name, line) =>
  expectFormat(name, json(`${line} ${CHANNEL} --json`, NODES)),
);
