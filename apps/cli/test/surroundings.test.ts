// The command on a machine that is short of addresses or disk, or whose reader goes away.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BIN, shell } from "./shell.js";

const { path, run } = shell();
function inBash(script) {
  cpSync(new URL("../../../docs/examples", import.meta.url), path(), { recursive: true });
  const env = { ...process.env, NODE: process.execPath, BIN };
  return spawnSync("bash", ["-c", `shadowfield() { "$NODE" "$BIN" "$@"; }; ${script}`], {
    cwd: path(),
    env,
    encoding: "utf8",
  });
}
const FIT = "fit drive.csv --transmitter 48.137,11.575";

describe.runIf(process.platform === "linux")("on Linux", () => {
  it.each([
    "interference --interferers 10 --trials 1000 --seed 1 --threads 2",
    "map --size 32x32 --step 2 --sigma 8 --decorrelation 20 --seed 1",
    `${FIT} --no-validate --plot fit.png`,
    "sweep outage-study.json --no-plot",
  ])("%s gives its usual answer under ulimit -v", (line) => {
    const limited = inBash(`ulimit -v 4000000; shadowfield ${line} --json`);
    expect(limited.status, limited.stderr).toBe(0);
    const free = inBash(`rm -rf *.sweep *.png; shadowfield ${line} --json`);
    expect(JSON.parse(limited.stdout)).toEqual(JSON.parse(free.stdout));
  });

  it("saves its file though nothing reads what it prints", () => {
    const { stdout } = inBash(
      `shadowfield ${FIT} --no-validate --out m.json 2>&1 | true; echo \${PIPESTATUS[0]}`,
    );
    expect([stdout, existsSync(path("m.json"))]).toEqual(["0\n", true]);
  });

  it("says that the disk is full", () => {
    const { status, stderr } = inBash("shadowfield models > /dev/full");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/disk is full/)]);
  });
});

it("states every slope that ran, and takes no correlation", () => {
  const { stdout, stderr } = run("interference --exponent 3 --correlation none --interferers 5 --trials 200");
  expect(stdout, stderr).toMatch(/Loss .*exponent 3 near the receiver and 5 beyond 150 m/);
});

it("has the same reading flags on every command that reads a table", () => {
  const commands = readFileSync(new URL("../api-report.md", import.meta.url), "utf8").split("\n\n");
  const readers = commands.filter((flags) => flags.includes("--column "));
  expect(readers.length).toBeGreaterThan(18);
  for (const flags of readers)
    for (const flag of ["--where", "--missing", "--decimal", "--sheet", "--crs"])
      expect(flags).toContain(`${flag} <`);
});
