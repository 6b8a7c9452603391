import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./support.js";

const FLAGS = "interference --preset annulus --trials 60000 --seed 1 --threads 2 --json".split(" ");

/** Loaded ahead of the command, it leaves a file for each worker that answers. */
const WATCH_WORKERS = `require("node:process").on("worker", (worker) =>
  worker.once("message", () => require("node:fs").writeFileSync("worker-" + worker.threadId, "")));`;

/** Makes the command that is installed in `project` use threads, WebAssembly and its font. */
export function checkCommand(project, name) {
  // The path without WebAssembly differs in the last digits, so equal output shows that the kernel ran.
  const expected = run(root, process.execPath, "apps/cli/bin.js", ...FLAGS);
  writeFileSync(join(project, "watch.cjs"), WATCH_WORKERS);
  const bin = join(project, "node_modules/.bin/shadowfield");
  assert.match(run(project, bin, "--version"), /^\d+\.\d+\.\d+/);
  assert.equal(
    run(project, process.execPath, "--require", "./watch.cjs", bin, ...FLAGS, "--plot", "plot.png"),
    expected,
  );
  assert.equal(readdirSync(project).filter((file) => file.startsWith("worker-")).length, 2);
  assert.equal(readFileSync(join(project, "plot.png"), "latin1").slice(1, 4), "PNG");
  writeFileSync(join(project, "positions.csv"), "x_m;y_m\n100,5;0\n0;200\n");
  writeFileSync(join(project, "scenario.json"), run(project, bin, "interference", "--print-scenario"));
  const fixed = run(
    project,
    bin,
    "interference",
    "scenario.json",
    "--positions",
    "positions.csv",
    "--trials",
    "1000",
    "--json",
  );
  assert.equal(JSON.parse(fixed).interferers, 2);
  writeFileSync(join(project, "nodes.csv"), "lat,lon\n48,9\n48.001,9\n");
  const links = [
    "links",
    join(project, "nodes.csv"),
    ..."--method wang --sigma 8 --decorrelation 20 --seed 1 --json".split(" "),
  ];
  assert.equal(run(project, bin, ...links), run(root, process.execPath, "apps/cli/bin.js", ...links));
  const study = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 8 }, trials: 100 };
  writeFileSync(join(project, "study.json"), JSON.stringify(study));
  const sweep = (folder) => [
    "sweep",
    join(project, "study.json"),
    "--dir",
    join(project, folder),
    "--no-plot",
    "--json",
  ];
  assert.equal(
    run(project, bin, ...sweep("ours")),
    run(root, process.execPath, "apps/cli/bin.js", ...sweep("theirs")),
  );
  console.log(`Installed from ${name}: the command runs and gives the checkout's numbers.`);
}
