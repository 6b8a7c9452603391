// One model file travels from the fit through every command that takes a channel.
import { cpSync, readFileSync } from "node:fs";
import { emitterBound, locateEmitter, networkBound } from "@shadowfield/localization";
import { fitSurvey, modelFile, parseModel } from "@shadowfield/survey";
import { expect, it } from "vitest";
import { shell } from "./shell.js";

const { expectRefusal, json, path, run, write } = shell();
const copyExamples = () =>
  cpSync(new URL("../../../docs/examples", import.meta.url), path(), { recursive: true });

it("gives each command the channel that the fit found", () => {
  copyExamples();
  const { pathLoss, sigmaDb, nuggetDb, correlation } = json(
    "fit drive.csv --transmitter 48.137,11.575 --no-validate --out model.json --json",
  );
  const withModel = (line) => json(`${line} --model model.json --seed 1 --json`);
  const asFlags = `--sigma ${sigmaDb} --nugget ${nuggetDb} --decorrelation ${correlation.decorrelationM} --exponent ${pathLoss.exponent}`;
  const withFlags = (line) => json(`${line} ${asFlags} --seed 1 --json`);

  expect(withModel("check")).toMatchObject({ verdict: "proved" });
  expect(withModel("map --size 8x8")).toMatchObject({ sigmaDb, correlation });
  expect(withModel("links nodes.csv")).toMatchObject({ sigmaDb, nuggetDb, correlation });
  expect(withModel("interference --print-scenario")).toMatchObject({
    pathLoss,
    sigma: { db: sigmaDb },
    nuggetDb,
    correlation,
  });
  expectRefusal("interference model.json", /is a model file.*--model/);
  const bound = "bound emitter sensors.csv --at 400,600";
  expect(withModel(bound).rmsM).toBeCloseTo(withFlags(bound).rmsM, 3);
  const located = withModel("locate emitter sensors.csv");
  expect(located.exponent).toBe(pathLoss.exponent);
  expect(located.position.xM).toBeCloseTo(withFlags("locate emitter sensors.csv").position.xM, 1);
}, 120_000);

it("takes a fit whole as the channel of a bound or an estimator, fresh or from its file", () => {
  const pointsM = [
    [10, 0],
    [30, 5],
    [80, 20],
    [150, -40],
    [300, 60],
    [200, 90],
  ];
  const rssDbm = [-58, -74, -83, -96, -101, -104];
  const fit = fitSurvey({ pointsM, rssDbm, transmitterM: [0, 0] });
  const answersOf = (channel) => [
    emitterBound({ sensorsM: pointsM, channel }).at([5, 50]).rmsM,
    networkBound({ anchorsM: pointsM, nodesM: [[5, 50]], channel }).rmsM,
    ...locateEmitter({ sensorsM: pointsM, rssDbm, channel }).positionM,
  ];
  const { pathLoss, sigmaDb, nuggetDb, correlation } = fit;
  const expected = answersOf({ pathLoss, sigmaDb, nuggetDb, correlation });
  expect(answersOf(fit)).toEqual(expected);
  expect(answersOf(parseModel(JSON.parse(JSON.stringify(modelFile(fit)))))).toEqual(expected);
});

it.each([
  ["map --sigma 8 --decorrelation 20 --seed 1", "x_m,y_m", "-30.5,12"],
  ["predict drive.csv --transmitter 48.137,11.575 --sigma 7 --decorrelation 60", "lat,lon", "48.138,11.576"],
])("takes one place after --at as it would from a table, as bound does: %s", (line, header, place) => {
  copyExamples();
  const { points } = json(`${line} --at ${place} --json`);
  expect(points).toHaveLength(1);
  expect(points).toEqual(json(`${line} --at - --json`, `${header}\n${place}\n`).points);
});

it.each([
  ["map", { correlation: { kind: "exponentail" } }, /m.json: correlation.kind cannot be/],
  ["range --rss=-70", { pathLoss: { kind: "log-distance", exponent: "3" } }, /m.json: pathLoss.exponent/],
  ["cellular", { nuggetDb: -1 }, /m.json: nuggetDb/],
])("names the model file that holds a fault: %s", (line, fault, message) => {
  write("m.json", JSON.stringify({ formatVersion: 1, sigmaDb: 7, ...fault }));
  expectRefusal(`${line} --model m.json`, message);
});

it("lets flags complete a model file", () => {
  write("m.json", JSON.stringify({ formatVersion: 1, sigmaDb: 7, correlation: { kind: "gaussian" } }));
  expect(json("map --size 4x4 --model m.json --decorrelation 20 --json").correlation).toEqual({
    kind: "gaussian",
    decorrelationM: 20,
  });
});

it("says what a fit lacks, and which flag gives it", () => {
  copyExamples();
  const fit = (flags) => run(`fit drive.csv --correlation none --no-validate${flags}`);
  expect(fit("").stderr).toContain("give --transmitter");
  expect(fit(" --transmitter 48.137,11.575").stdout).toContain("--power separates");
  expect(fit(" --transmitter 48.137,11.575 --power 30").stdout).not.toContain("--power");
});

it("offers the same flags wherever a table is read or shadowing is described", () => {
  const commands = readFileSync(new URL("../api-report.md", import.meta.url), "utf8").split(
    /^(?=shadowfield )/m,
  );
  for (const [flag, companions] of [
    ["--column", ["--decimal", "--sheet"]],
    ["--decorrelation", ["--half-distance", "--correlation", "--sigma", "--nugget", "--model", "--repair"]],
    ["--json", ["--out", "--plot"]],
  ]) {
    const having = commands.filter((text) => new RegExp(`^  ${flag}( |$)`, "m").test(text));
    expect(having.length).toBeGreaterThan(10);
    for (const text of having) for (const companion of companions) expect(text).toContain(`  ${companion} `);
  }
});
