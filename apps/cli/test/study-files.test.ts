import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { studySchemas } from "@shadowfield/studies/parts";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { BIN, shell } from "./shell.js";

const { path, run, write, read, json, expectFormat, expectRefusal } = shell();
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const jsonBeside = (name) => JSON.parse(readFileSync(beside(name), "utf8"));

const CELLS = {
  formatVersion: 1,
  kind: "cellular",
  scenario: { exponent: 4, sigmaDb: 8, rings: 1 },
  trials: 100,
};
const FIELD = {
  formatVersion: 1,
  kind: "interference",
  preset: "annulus",
  options: { method: "exact" },
  trials: 100,
};
const NETWORK = jsonBeside("formats/study-network-1.json");

describe("the stored formats", () => {
  it.each(["", "-network"])("open as they were frozen%s", (suffix) => {
    for (const name of ["study", "shard"])
      cpSync(beside(`formats/${name}${suffix}-1.json`), path(`${name}.json`));
    const result = json("merge study.json shard.json --no-plot --json");
    expectFormat(`sweep${suffix}`, result);
    const answersOf = ({ scenarios }) =>
      scenarios[0].answers.map(({ value, low, high }) => [value, low, high]).flat();
    expect(answersOf(result)).toEqual(
      answersOf(jsonBeside(`formats/sweep${suffix}-1.json`)).map(
        (value) => value && expect.closeTo(value, 4),
      ),
    );
  });

  it("follow the published schemas, which `npm run generate` rewrites", async () => {
    const schemas = JSON.parse(JSON.stringify(await studySchemas()));
    for (const [name, schema] of Object.entries(schemas)) expect(jsonBeside(`../${name}`)).toEqual(schema);
    const [isStudy, isShard] = Object.values(schemas).map((schema) =>
      new Ajv({ strict: false, code: { optimize: false } }).compile(schema),
    );
    const accepted = [
      jsonBeside("formats/study-1.json"),
      NETWORK,
      CELLS,
      { ...FIELD, scenario: { layout: { kind: "annulus" } } },
    ];
    const refused = [
      { ...CELLS, scenario: { sigma: 8 } },
      { ...CELLS, vary: { rings: 2 } },
      { ...FIELD, options: { methd: "exact" } },
    ];
    expect([...accepted, ...refused].map((study) => isStudy(study))).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
    ]);
    const shard = jsonBeside("formats/shard-1.json");
    expect(
      [shard, jsonBeside("formats/shard-network-1.json"), { ...shard, first: -1 }].map((one) => isShard(one)),
    ).toEqual([true, true, false]);
  });
});

it("sweeps localization, with the channel of a model file", () => {
  write(
    "model.json",
    JSON.stringify({ formatVersion: 1, pathLoss: { kind: "log-distance", exponent: 3 }, sigmaDb: 9 }),
  );
  const scenario = {
    kind: "emitter",
    region: { minXM: -99, maxXM: 99, minYM: -99, maxYM: 99 },
    sensors: [
      [50, 0],
      [0, 50],
      [-50, 0],
      [0, -50],
    ],
    emitterM: [0, 0],
    channel: { exponent: 2 },
  };
  write(
    "study.json",
    JSON.stringify({
      formatVersion: 1,
      kind: "localization",
      scenario,
      model: "model.json",
      trials: 10,
      vary: { "channel.sigmaDb": [1, 2] },
    }),
  );
  const { scenarios } = json("sweep study.json --threads 1 --no-plot --json");
  // At the centre of four sensors at distance d, the bound is d σ ln 10 / (10 n).
  expect(
    scenarios.map(({ answers }) => answers.find(({ quantity }) => quantity === "rms_bound").value),
  ).toEqual([1, 2].map((sigmaDb) => expect.closeTo((50 * sigmaDb * Math.LN10) / 30, 6)));
});

describe("a user's text", () => {
  it("stays text in the table and the plot, which are written without being asked for", () => {
    const label = '=cmd("$(x)"), <b>';
    write(
      "study.json",
      JSON.stringify({
        ...CELLS,
        description: "<script>",
        quantiles: [0.5],
        vary: {
          town: {
            cases: [
              { label, set: {} },
              { label: "b", set: { exponent: 3 } },
            ],
          },
          rings: [1, 2],
        },
      }),
    );
    expect(run("sweep study.json --threads 1").stdout).toMatch(
      /4 scenarios of 100 trials, seed 0[^]*Wrote study.sweep.table.csv and study.sweep.plot.svg/,
    );
    const rows = read("study.sweep/table.csv").trimEnd().split("\n");
    expect(rows[0]).toBe("town,rings,shadowing,quantity,p,threshold,route,value,low,high,unit,trials,seed");
    expect(rows[1]).toMatch(
      /^"'=cmd\(""\$\(x\)""\), <b>",1,independent,outage,,0,,[\d.]+,[\d.]+,[\d.]+,,100,0$/,
    );
    expect(rows).toHaveLength(1 + 4 * 3);
    expect(read("study.sweep/plot.svg")).toMatch(/&lt;script&gt;[^]*&lt;b&gt;/);
    expect(read("study.sweep/plot.svg")).not.toMatch(/<script|<b>|NaN/);
  });
});

it("refuses flags that cannot work", () => {
  write("study.json", JSON.stringify(CELLS));
  expectRefusal("sweep study.json --shard 0/7", /with i from 1 to n/);
  expectRefusal("sweep study.json --partition big", /--partition does not apply: there is no --slurm/);
  expectRefusal("sweep study.json --out study.json", /is also an input/);
  expectRefusal("merge study.sweep", /is a folder. Give the study's file first/);
  const { status, stderr } = spawnSync(process.execPath, [BIN, "sweep", "study.json", "--slurm"], {
    cwd: path(),
    encoding: "utf8",
    env: { PATH: path() },
  });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/was not found. Run this on the cluster's login node/),
  ]);
});
