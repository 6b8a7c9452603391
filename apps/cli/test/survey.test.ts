import { readFileSync } from "node:fs";
import { shadowField } from "@shadowfield/fields";
import { utmProjection } from "@shadowfield/io/geo";
import { fitSurvey, radioMap } from "@shadowfield/survey";
import { describe, expect, it } from "vitest";
import { shell } from "./shell.js";

const { run, json, write, read, expectRefusal, expectFormat } = shell();
const pointsM = [...Array(150).keys()].map((k) => [
  20 + 300 * ((k * 0.7548777) % 1),
  300 * ((k * 0.5698403) % 1),
]);
const shadowingDb = shadowField({
  correlation: { kind: "exponential", decorrelationM: 40 },
  sigmaDb: 6,
  nuggetDb: 1,
  seed: 1,
}).sample(pointsM);
const rssDbm = pointsM.map((point, i) => shadowingDb[i] - 30 - 30 * Math.log10(Math.hypot(...point)));
const survey = { pointsM, rssDbm, transmitterM: [0, 0] };
const CSV = `x_m,y_m,rss_dbm\n${pointsM.map((point, i) => [...point, rssDbm[i]]).join("\n")}\n`;
const fitted = fitSurvey(survey);
const RANGES = "distance_m,rssi\n1,-40\n3,-52\n10,-66\n30,-77\n";

describe("fit", () => {
  it("writes a model that every other command takes", () => {
    write("survey.csv", CSV);
    write("nodes.csv", "id,x_m,y_m\na,50,50\nb,100,0\n");
    const model = json("fit survey.csv --transmitter 0,0 --out model.json --json");
    expect(model).toMatchObject({
      pathLoss: fitted.pathLoss,
      sigmaDb: fitted.sigmaDb,
      correlation: fitted.correlation,
    });
    expect(JSON.parse(read("model.json"))).toEqual(model);
    for (const line of [
      "check",
      "map --size 4",
      "links nodes.csv",
      "sum --count 2",
      "range --rss=-80",
      "cellular --rings 1 --trials 100",
      "interference --interferers 5 --trials 500 --no-independent",
    ])
      expect(run(`${line} --model model.json`).status, line).toBe(0);
    const { rssDbm: levels, sdDb } = radioMap(survey, fitted).predict([[50, 50]]);
    expect(json("predict survey.csv --model model.json --at nodes.csv --json").points[0]).toMatchObject({
      id: "a",
      rssDbm: levels[0],
      sdDb: sdDb[0],
    });
  });

  it("takes degrees, gives them back, and calls out swapped axes", () => {
    const { toDegrees } = utmProjection(32632);
    const placeOf = ([x, y]) => toDegrees(x + 500_000, y + 5_300_000);
    write(
      "survey.csv",
      `RSRP (dBm);Latitude;lng\n${pointsM.map((point, i) => [rssDbm[i], ...placeOf(point)].join(";").replaceAll(".", ",")).join("\r\n")}`,
    );
    write("at.csv", `lat,lon\n${placeOf([50, 50])}\n`);
    expect(
      json(`fit survey.csv --transmitter ${placeOf([0, 0])} --out model.json --json`).pathLoss.exponent,
    ).toBeCloseTo(fitted.pathLoss.exponent, 3);
    expect(json("predict survey.csv --model model.json --at at.csv --json").points[0].lat).toBeCloseTo(
      placeOf([50, 50])[0],
      8,
    );
    expectRefusal(`fit survey.csv --transmitter ${placeOf([0, 0]).reverse()}`, /Give it as LAT,LON/);
  });

  it("counts the rows that it skips, and never takes a blank or a marker for a level", () => {
    const { pathLoss, correlation, nuggetDb, warnings } = json(
      "fit - --json",
      `${RANGES}5,\n7,NA\n9,0\n,-50\n`,
    );
    expect(pathLoss).toEqual(json("fit - --json", RANGES).pathLoss);
    expect([correlation.decorrelationM, nuggetDb]).toEqual([null, null]);
    expect(warnings.join("\n")).toMatch(
      /1 row with no position.*line 9.*\n.*2 rows with no reading, on lines 6, 7.*\n.*reading 0.*line 8/,
    );
  });

  it("writes one page that loads nothing, and keeps a file's name as text", () => {
    write("<b>.csv", CSV);
    expect(run("fit <b>.csv --transmitter 0,0 --report fit.html").status).toBe(0);
    const page = read("fit.html");
    expect(page.match(/<svg/g)).toHaveLength(6);
    expect(page).not.toMatch(/<b>|<script|(src|href)="http/);
  });
});

it("predicts a grid with its coverage", () => {
  write("survey.csv", CSV);
  expect(
    json(
      "predict survey.csv --transmitter 0,0 --size 5x3 --threshold=-95 --out map.npy --plot map.svg --json",
    ).grid.size,
  ).toEqual([5, 3]);
  expect(read("map.npy", "latin1")).toContain("(3, 3, 5,)");
});

it("audits, and names the lines at fault", () => {
  const { findings } = json("audit - --json --plot audit.svg", `${RANGES}5,127\n`);
  expect(findings.find(({ check }) => check === "markers")).toMatchObject({ status: "warn", lines: [6] });
});

it("gives ranges, and the channel's statistics", () => {
  expect(
    json("range --rss=-45 --exponent 2 --reference-loss 20 --sigma 4 --json --plot range.svg").ranges[0]
      .unbiasedM,
  ).toBeCloseTo(15.9937, 4);
  expect(
    json("channel delay - --json --plot delay.svg", "delay_ns,a,b\n0,-80,-80\n100,-80,-80\n").rmsDelayNs,
  ).toBeCloseTo(50, 9);
  expect(json("channel averaging --samples 10 --json --plot mean.svg").inPower.biasDb).toBeCloseTo(
    -0.2208,
    4,
  );
  expect(json("channel offsets - --json", "a,b,rss_dbm\np,q,-60\nq,p,-63\n").offsets[1].offsetDb).toBe(3);
  expect(
    json("channel spread - --json", `along_x_dbm,along_y_dbm\n${"-70,-70\n".repeat(20)}`).spreadSquared,
  ).toBeCloseTo(0, 12);
  expect(
    json("channel simulate - --samples 3 --json", "delay_ns,power_db,spread_squared\n0,-80,0\n").narrowbandDb,
  ).toEqual(new Array(3).fill(expect.closeTo(-80, 9)));
});

it.each([
  ["fit places.csv", /has no column rss_dbm/],
  ["fit ranges.csv --transmitter 0,0", /needs the readings' positions/],
  ["fit ranges.csv --where mode=1", /no column "mode"/],
  ["fit ranges.csv --out ranges.csv", /input/],
  ["predict ranges.csv", /has no positions/],
  ["range --rss=-70 --sigma 4", /path loss is missing/],
  ["channel averaging --samples 0", /--samples must be/],
])("refuses %s", (line, message) => {
  write("places.csv", "x_m,y_m\n0,0\n");
  write("ranges.csv", RANGES);
  expectRefusal(line, message);
});

it("opens the stored fit, and keeps every field of the stored results", () => {
  write("survey.csv", CSV);
  write("model.json", readFileSync(new URL("formats/fit-1.json", import.meta.url)));
  expectFormat("fit", json("fit survey.csv --transmitter 0,0 --json"));
  expectFormat("predict", json("predict survey.csv --model model.json --size 1 --threshold=-90 --json"));
  expectFormat("audit", json("audit - --json", RANGES));
  expectFormat("range", json("range --rss=-80 --model model.json --json"));
});
