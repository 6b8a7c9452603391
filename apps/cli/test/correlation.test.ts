import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { modelsPage } from "../scripts/models-page.js";
import { shell } from "./shell.js";

const { run, json, write, read, expectRefusal } = shell();
const HIGHAM = "1,1,0\n1,1,1\n0,1,1\n";
const frozen = (name) => readFileSync(new URL(`formats/${name}`, import.meta.url), "utf8");

describe("models", () => {
  it("lists every model with its verdict", () => {
    const { models } = json("models --json");
    expect(models.filter(({ feasible }) => !feasible)).toHaveLength(10);
    expect(models.find(({ kind }) => kind === "angle-stepwise")).toMatchObject({
      equation: 26,
      plausibility: { violated: [1, 2, 5, 6], published: { always: [1, 5, 6] } },
    });
    expect(run("models").stdout).toMatch(/disc-overlap +not in 3-D/);
    expect(run("models tr38901-uma-nlos").stdout).toMatch(/Spread: 6 dB.*"decorrelationM":50/);
    expect(json("models --presets --json").presets).toHaveLength(29);
  });

  it("has the docs' tables up to date; `npm run generate` rewrites them", () => {
    expect(readFileSync(new URL("../../../docs/models.md", import.meta.url), "utf8")).toBe(modelsPage());
  });
});

describe("check", () => {
  it("keeps the three verdicts apart", () => {
    write("own.mjs", "console.log('loading'); export default ({ distanceM }) => 1 / (1 + distanceM / 20);");
    expect(json("check exponential --json")).toMatchObject({
      verdict: "proved",
      feasible: true,
      witness: null,
    });
    expect(json("check angle-stepwise --json")).toMatchObject({
      verdict: "disproved",
      feasible: false,
      witness: { minEigenvalue: expect.closeTo(-0.01352821969578, 10) },
    });
    expect(json("check own.mjs --max-points 50 --json")).toMatchObject({
      verdict: "no-violation-found",
      feasible: null,
    });
    expect(["angle-stepwise", "exponential"].map((kind) => run(`check ${kind} --strict`).status)).toEqual([
      1, 0,
    ]);
  });

  it("takes a model from flags, files, modules and standard input", () => {
    const steep = { kind: "powered-exponential", decorrelationM: 20, nu: 3 };
    write("model.json", JSON.stringify({ formatVersion: 1, sigmaDb: 7, correlation: steep }));
    write("own.cjs", "module.exports = { at: (d) => Math.exp(-((d / 20) ** 3)) };");
    for (const subject of [
      "powered-exponential --set nu=3",
      "model.json",
      "--model model.json",
      "own.cjs",
      JSON.stringify(steep),
      "-",
    ])
      expect(json(`check ${subject} --json`, JSON.stringify(steep)).verdict, subject).toBe("disproved");
    expect(json("check model.json --set nu=2 --json").verdict).toBe("proved");
    expect(
      json("check product --set models.1.kind=angle-piecewise --set models[0].decorrelationM=1e5 --json")
        .verdict,
    ).toBe("disproved");
  });

  it("reads back its own witness as the user's positions, heights included", () => {
    const { witness } = json("check disc-overlap --dimensions 3 --out witness.csv --plot witness.png --json");
    expect(read("witness.png", "latin1")).toMatch(/^.PNG/);
    expect(json("check disc-overlap --positions witness.csv --json")).toMatchObject({
      dimensions: 3,
      layout: { status: "indefinite", minEigenvalue: witness.minEigenvalue },
    });
  });

  it("does not take good positions for a proof", () => {
    write("sites.csv", "x_m,y_m\n500100,4000000\n500000,4000100\n");
    expect(json("check angle-stepwise --positions sites.csv --receiver 500000,4e6 --json")).toMatchObject({
      verdict: "disproved",
      layout: { status: "definite", minEigenvalue: expect.closeTo(0.8, 12) },
    });
  });

  it("tests a matrix", () => {
    expect(json("check - --json", HIGHAM)).toMatchObject({
      verdict: "disproved",
      witness: { minEigenvalue: expect.closeTo(1 - Math.SQRT2, 12) },
    });
    expect(json("check - --json --plot m.svg", "1 1\n1 1")).toMatchObject({ verdict: "proved", rank: 1 });
    expect(json("check winner-c2-nlos --winner-plus --json").minEigenvalue).toBeCloseTo(-0.278578, 6);
  });

  it("still gives every field of the first format", () => {
    const { formatVersion, verdict, witness, ...rest } = JSON.parse(frozen("check-1.json"));
    const now = json("check angle-ratio-floor --json");
    expect(now).toMatchObject({
      formatVersion,
      verdict,
      witness: { minEigenvalue: expect.closeTo(witness.minEigenvalue, 12) },
    });
    expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(rest)));
  });
});

describe("repair", () => {
  it("gives Higham's answer in files that pass the check", () => {
    write("m.csv", ",=a,b,c\n=a,1,1,0\nb,1,1,1\nc,0,1,1\n");
    for (const out of ["r.csv", "r.npy", "r.json"]) {
      const { matrix, distance } = json(`repair m.csv --out ${out} --json`);
      expect([...matrix[0], distance]).toEqual(
        [1, 0.76069, 0.157298, 0.52779].map((x) => expect.closeTo(x, 6)),
      );
      expect(json(`check ${out} --json`)).toMatchObject({ verdict: "proved", rank: 2 });
    }
    expect(read("r.csv")).toMatch(/^,'=a,b,c\n'=a,1,/);
    expect(json("check - --json", frozen("repair-1.json"))).toMatchObject({ verdict: "proved", size: 3 });
  });

  it("says when it replaces variances, and keeps them on request", () => {
    expect(json("repair - --json", "4,1\n1,4").warnings).toEqual([expect.stringMatching(/--covariance/)]);
    expect(json("repair - --covariance --json", "4,1\n1,4")).toMatchObject({
      matrix: [
        [4, 1],
        [1, 4],
      ],
      distance: 0,
    });
    expect(
      json("repair - --method shrink --min-eigenvalue 0.1 --plot r.svg --json", HIGHAM).minEigenvalueAfter,
    ).toBeCloseTo(0.1, 12);
  });

  it("turns an infeasible model file into one that runs", () => {
    write(
      "model.json",
      JSON.stringify({ formatVersion: 1, sigmaDb: 7, correlation: { kind: "angle-piecewise" } }),
    );
    const quick = "--interferers 5 --trials 1000 --seed 1 --json";
    expectRefusal(`interference --model model.json ${quick}`, /infeasible.*Use \{"kind":"angle-triangular"/);
    json("repair model.json --out sound.json --plot sound.svg --json");
    expect(JSON.parse(read("sound.json"))).toMatchObject({
      sigmaDb: 7,
      correlation: { kind: "angle-triangular" },
    });
    const repaired = json(`interference --model model.json --repair neighbour ${quick}`);
    expect(repaired.warnings[0]).toMatch(/replaced by/);
    expect(json(`interference --model sound.json ${quick}`).quantiles).toEqual(repaired.quantiles);
  });
});

it.each([
  ["check", /Name a model or a file/],
  ["check exponental", /Did you mean "exponential"/],
  ["check exponential --set d0=5", /Unknown key "d0".*decorrelationM/],
  ["check angle-cosine --set amplitude=0.9", /amplitude \+ offset must be at most 1/],
  ["check missing.csv", /Cannot read missing.csv/],
  ["check lopsided.csv", /lopsided.csv: .*row 1, column 2 holds 0.5, but row 2, column 1 holds 0.4/],
  ["repair lopsided.csv --set nu=2", /--set does not apply/],
  ["repair lopsided.csv --out lopsided.csv", /would overwrite/],
  ["check broken.mjs", /broken.mjs failed to load/],
  ["check number.mjs", /uses its argument as a number/],
  ["check angle-triangular --positions origin.csv", /Point 2 is at \(0, 0\)/],
  ["check saunders --positions origin.csv --receiver 1,0", /undefined for a path shorter/],
  ["repair saunders --out m.csv", /a model is saved as .json/],
  ["models winner-c3-los", /Did you mean "winner-c/],
])("refuses `%s`", (line, message) => {
  write("lopsided.csv", "1,0.5\n0.4,1");
  write("broken.mjs", "export default (");
  write("number.mjs", "export default (d) => (d < 5 ? 1 : 0);");
  write("origin.csv", "x,y\n30,0\n0,0");
  expectRefusal(line, message);
});
