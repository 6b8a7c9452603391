// How the command shows who causes the interference, on shares that are written out here.
import { parseScenario, scenarioPresets } from "@shadowfield/interference";
import { sharesFigure } from "@shadowfield/plot/results";
import { describe, expect, it } from "vitest";
import { sharesLines } from "../dist/interference/shares-report.js";
import { sharesCsv } from "../dist/interference/shares-table.js";
import { shell } from "./shell.js";

const { expectRefusal } = shell("interference");

const cellsOf = (shares) => sharesLines({ shares }).map((line) => line.trim().split(/ {2,}/));
const csvOf = (...given) =>
  Buffer.concat([...sharesCsv(...given)])
    .toString()
    .trimEnd()
    .split(/\r?\n/);

describe("devices", () => {
  const devices = [
    ["a", 0.4, 0.1],
    ["=1+1", 0.01, 0.6],
    ["<b>\u001b", 0.25, 0.2],
    ["d", 0.15, 0.05],
    ["e", 0.1, 0.0498],
    ["f", 0.05, 0.0001],
    ["g", 0.04, 0.0001],
  ].map(([id, ofMean, ofLevel]) => ({ id, ofMean, ofLevel, ofLevelError: 0.01 }));
  const shares = { levelDbm: -90.5, devices, rings: [], sectors: [], areas: [] };
  const scenario = parseScenario({
    ...scenarioPresets.annulus,
    interferers: undefined,
    layout: { kind: "fixed", positionsM: devices.map((_, i) => [30 * (i + 1), -40 * (i + 1)]) },
  });

  it("are listed by their share of the level, with the sum of the others", () => {
    expect(cellsOf(shares)).toEqual([
      [""],
      [expect.stringContaining("-90.50 dBm")],
      ["Device", "Of the mean", "Of the level", "95 % interval"],
      ["=1+1", "1.0 %", "60.0 %", "± 2.0"],
      ["<b>", "25.0 %", "20.0 %", "± 2.0"],
      ["a", "40.0 %", "10.0 %", "± 2.0"],
      ["d", "15.0 %", "5.0 %", "± 2.0"],
      ["e", "10.0 %", "5.0 %", "± 2.0"],
      ["the other 2", "9.0 %", "< 0.1 %"],
    ]);
  });

  it("are all saved, with no id left as a formula", () => {
    const lines = csvOf(shares, scenario);
    expect(lines).toHaveLength(8);
    expect(lines.slice(0, 2)).toEqual([
      "id,x_m,y_m,distance_m,share_of_mean,share_of_level,share_of_level_error,level_dbm",
      "a,30,-40,50,0.4,0.1,0.01,-90.5",
    ]);
    expect(lines[2]).toMatch(/^"?'=1\+1/);
  });

  it("are drawn for the mean and for the level", () => {
    const svg = sharesFigure(shares, scenario);
    expect(svg.match(/90 % comes from \d of 7 devices/g)).toEqual(
      [4, 3].map((count) => `90 % comes from ${count} of 7 devices`),
    );
    expect(svg).toContain("−90.50 dBm");
    expect(svg).not.toMatch(/<b>|NaN/);
  });
});

describe("areas without a level", () => {
  const area = (minRadiusM, maxRadiusM, fromDeg, toDeg, ofMean) => ({
    ...{ minRadiusM, maxRadiusM, fromDeg, toDeg },
    ...{ ofMean, ofLevel: null, ofLevelError: null },
  });
  const sectorsOf = (first) => [area(0, 1500, 0, 112.5, first), area(0, 1500, 112.5, 360, 1 - first)];
  const rings = [area(0, 200, 0, 360, 0.7), area(200, 1500, 0, 360, 0.3)];
  const shares = { levelDbm: null, rings, sectors: sectorsOf(0.2), areas: rings };
  const scenario = parseScenario(scenarioPresets.annulus);

  it("are listed by distance and by bearing", () => {
    expect(cellsOf(shares).slice(1)).toEqual([
      ["Shares of the mean power:"],
      ["Distance", "Of the mean"],
      ["0 m to 200 m", "70.0 %"],
      ["200 m to 1.5 km", "30.0 %"],
      [""],
      ["Bearing from x", "Of the mean"],
      ["112.5° to 360°", "80.0 %"],
      ["0° to 112.5°", "20.0 %"],
    ]);
  });

  it("name no strongest sector where all are alike", () => {
    expect(cellsOf({ ...shares, sectors: sectorsOf(0.5) }).at(-1)).toEqual([
      "The 2 sectors have about equal shares.",
    ]);
  });

  it("are saved with empty cells for the level, and drawn in one panel", () => {
    expect(csvOf(shares, scenario)[2]).toBe("200,1500,0,360,0.3,,,");
    expect(sharesFigure(shares, scenario).match(/Share of the \w+/g)).toEqual(["Share of the mean"]);
  });
});

it("prints nothing for a result without shares", () => expect(sharesLines({})).toEqual([]));

it.each([
  ["--view shares", /Give a file with --plot/],
  ["--no-shares --shares-out shares.csv", /--shares-out.*--no-shares|--no-shares.*--shares-out/],
  ["--no-shares --plot shares.svg --view shares", /--no-shares/],
  ["--shares-out shares.txt", /--shares-out.*\.csv/],
  ["--shares-out shares.csv --print-scenario", /nothing to save/],
])("refuses %s", expectRefusal);
