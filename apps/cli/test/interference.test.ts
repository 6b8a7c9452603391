import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BIN, shell } from "./shell.js";

const QUICK = "--interferers 10 --trials 2000 --seed 1";
const { path, run, json, write, read } = shell("interference");

it("prints a table with units, and the seed that it chose", () => {
  const first = run("--interferers 10 --trials 2000 --threshold -30");
  expect(first).toMatchObject({ status: 0, stderr: "" });
  expect(first.stdout).toMatch(
    /Mean +-35.27 dBm \(exact\).*\n\n.*dBm.*\n.*Correlated +95 % interval +Independent[^]*99 %[^]*-30 dBm +0\.0/,
  );
  expect(
    run(`--interferers 10 --trials 2000 --threshold -30 --seed ${/seed (\d+)/.exec(first.stdout)[1]}`).stdout,
  ).toBe(first.stdout);
});

it("says that a level is unresolved, and not what independence is off by there", () => {
  const lines = run(`${QUICK} --method exact --quantiles 0.5,0.999999 --threshold 90`).stdout.split("\n");
  expect(lines.find((line) => line.includes("50 %"))).toMatch(/ dB$/);
  expect(lines.find((line) => line.includes("1e-6"))).toMatch(
    /unresolved +\[-\d+\.\d\d, inf\] +-?\d+\.\d\d$/,
  );
  expect(lines.find((line) => line.includes("90 dBm"))).toContain("unresolved");
});

it("prints one JSON object, with the warnings that also go to stderr", () => {
  const { stdout, stderr } = run(
    "--interferers 10 --trials 100 --seed 1 --quantiles 0.5,0.999 --method exact --json",
  );
  const number = expect.any(Number);
  expect(JSON.parse(stdout)).toMatchObject({
    seed: 1,
    method: "exact",
    trials: 100,
    meanDbm: expect.closeTo(10 * Math.log10(2.971833e-4), 4),
    quantiles: [
      { p: 0.5, dbm: number, lowDbm: number, highDbm: number },
      { p: 0.999, highDbm: null },
    ],
    independent: { quantiles: [{ p: 0.5, dbm: number }, { p: 0.999 }] },
    warnings: [stderr.replace("warning: ", "").trim()],
  });
  expect(json(`${QUICK} --json --no-independent`)).not.toHaveProperty("independent");
});

it("prints the same bytes on 1, 2 and 3 threads", () => {
  const outputs = [1, 2, 3].map(
    (threads) => run(`--trials 60000 --seed 7 --json --threads ${threads}`).stdout,
  );
  expect(JSON.parse(outputs[0]).trials).toBe(60_000);
  expect(outputs).toEqual([outputs[0], outputs[0], outputs[0]]);
});

it("reads back the scenario that it prints, from a file or a pipe", () => {
  const { stdout } = run("--preset square-6db --print-scenario");
  write("s.json", stdout);
  const expected = json(`--preset square-6db ${QUICK} --json`);
  expect(json(`s.json ${QUICK} --json`)).toEqual(expected);
  expect(json(`- ${QUICK} --json`, stdout)).toEqual(expected);
});

it("lets a model file override the scenario, and flags the model file", () => {
  copyFileSync(new URL("formats/model-1.json", import.meta.url), path("m.json"));
  expect(
    json(
      "--model m.json --print-scenario --exponent 4 --poisson --set fading.kind=rayleigh --set layout.maxRadiusM=800",
    ),
  ).toMatchObject({
    pathLoss: { kind: "log-distance", exponent: 4, referenceLossDb: 38 },
    sigma: { kind: "constant", db: 7 },
    correlation: { kind: "exponential", decorrelationM: 40 },
    layout: { minRadiusM: 50, maxRadiusM: 800 },
    count: "poisson",
    fading: { kind: "rayleigh" },
  });
  expect(json(`--model m.json ${QUICK} --json`).warnings).toEqual([
    expect.stringContaining("leaves nuggetDb open"),
  ]);
});

it.each([
  ["--decorrelation 20", { kind: "exponential", decorrelationM: 20 }],
  ["--half-distance 20", { kind: "exponential", decorrelationM: expect.closeTo(20 / Math.LN2, 6) }],
  [
    "--correlation gaussian --half-distance 20",
    { kind: "gaussian", decorrelationM: expect.closeTo(20 / Math.sqrt(Math.LN2), 6) },
  ],
  [
    "--correlation matern --decorrelation 20 --set correlation.nu=2",
    { kind: "matern", decorrelationM: 20, nu: 2 },
  ],
  ["--correlation angle-triangular", { kind: "angle-triangular" }],
])("takes the correlation from %s, as the other commands do", (flags, correlation) =>
  expect(json(`${flags} --print-scenario`)).toMatchObject({ correlation }),
);

it("takes fixed positions and powers from a table", () => {
  write("p.csv", "Site;X (m);Y (m);EIRP (W)\r\nA;510;500,0;1\r\nB;500;400;0,1\r\n");
  const { meanDbm, interferers } = json(
    "--preset square-6db --positions p.csv --receiver 500,500 --trials 1000 --json",
  );
  expect(interferers).toBe(2);
  expect(meanDbm).toBeCloseTo(10 * Math.log10(1000 / 10 ** 3 + 100 / 100 ** 3) + (Math.LN10 / 20) * 36, 9);
});

describe("files", () => {
  it("hold the result, the samples and the plot", () => {
    const printed = json(`${QUICK} --json --out r.json --samples-out s.csv --plot p.svg`);
    expect(JSON.parse(read("r.json"))).toEqual(printed);
    const samples = read("s.csv").trim().split("\n").slice(1).map(Number);
    expect(samples.toSorted((a, b) => a - b)[999]).toBeCloseTo(printed.quantiles[2].dbm, 2);
    expect(read("p.svg")).toMatch(/^<svg[^]*Correlated shadowing[^]*Independent shadowing/);
    run(`${QUICK} --out r.csv --samples-out s.npy --plot p.png`);
    expect(read("r.csv").split("\n")[3]).toBe(
      ["correlated", ...Object.values(printed.quantiles[2])].join(","),
    );
    expect(read("s.npy", null).readDoubleLE(128)).toBe(samples[0]);
    expect(read("p.png", "latin1").slice(1, 4)).toBe("PNG");
    expect(readdirSync(path())).toHaveLength(6);
  });

  it("keep every field of a version 1 result", () => {
    const shapeOf = (value) =>
      value && typeof value === "object"
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, shapeOf(item)]))
        : typeof value;
    const frozen = JSON.parse(readFileSync(new URL("formats/result-1.json", import.meta.url), "utf8"));
    write("s.json", JSON.stringify(frozen.scenario));
    expect(
      shapeOf(json("s.json --seed 1 --trials 2000 --method field --threshold -30 --json")),
    ).toMatchObject(shapeOf(frozen));
  });

  it("never replace an input, by any name", () => {
    const { stdout } = run("--print-scenario");
    write("s.json", stdout);
    symlinkSync("s.json", path("link.json"));
    for (const name of ["./s.json", "link.json"]) {
      expect(run(`s.json --out ${name}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("is also an input"),
      });
    }
    expect(read("s.json")).toBe(stdout);
  });
});

it.each([
  ["bad.json", /bad.json: Unknown key "layot". Did you mean "layout"/],
  ["missing.json", /Cannot read missing.json: there is no such file/],
  ["bad.json --preset annulus", /not both/],
  ["--preset anulus", /Did you mean "annulus"/],
  ["--set layout.minRadiusM=-1", /layout.minRadiusM must be at least 0/],
  ["--set layout.minRadiusM=0", /reaches the receiver/],
  ["--set correlation.kind=angle-stepwise", /infeasible/],
  ["--method cholesky --interferers 100000", /Use the method "exact"/],
  ["--method fields", /--method cannot be "fields". Did you mean "field"/],
  ["--trials 1,000", /Give a plain number/],
  ["--trials 0", /--trials must be a whole number/],
  ["--threads 0", /--threads must be/],
  ["--trails 5", /unknown option/],
  ["--out nowhere/r.json", /Cannot write nowhere\/r.json/],
  ["--plot p.pdf", /must be .svg or .png/],
  ["--out a.csv --samples-out a.csv", /also the file of --out/],
  ["--positions bad.json", /has no column x_m or y_m/],
])("exits 2 with one message for %s", (line, message) => {
  write("bad.json", '{"formatVersion": 1, "layot": {}}');
  const { status, stdout, stderr } = run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

it.skipIf(process.platform === "win32")("prints the result so far on Ctrl-C", async () => {
  // The progress bar is drawn on a terminal only; its first frame shows that trials are under way.
  const asTerminal = "data:text/javascript,process.stderr.isTTY=true";
  const child = spawn(process.execPath, [
    "--import",
    asTerminal,
    BIN,
    "interference",
    "--trials",
    "1e9",
    "--resolution",
    "6",
    "--json",
  ]);
  const stdout = child.stdout.toArray();
  const [frame] = await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(String(frame)).toMatch(/\[-+\] [\d,]+ of 1,000,000,000 trials/);
  expect((await once(child, "close"))[0]).toBe(130);
  const result = JSON.parse(Buffer.concat(await stdout));
  expect(result).toMatchObject({
    interrupted: true,
    trials: expect.toSatisfy((trials) => trials > 0 && trials < 1e9),
  });
  expect(result.warnings[0]).toContain(`first ${result.trials} trials`);
});
