// Runs a study on the real Slurm that `.ci/with-slurm` starts, which takes arrays of at most four tasks.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

assert(process.env.SLURM_CONF, "Run this through .ci/with-slurm, so that it touches no real cluster.");

const BIN = fileURLToPath(new URL("../apps/cli/bin.js", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "shadowfield-slurm-"));
/** What a shell, or sbatch, would expand if it were not kept as text. */
const ODD = `it's "a" $(touch ran) \`touch ran\` $HOME %j; \\ é`;
const folder = join(scratch, ODD);
const [study, sites, table, plot] = [".json", " sites.csv", " table.csv", ".svg"].map((end) => ODD + end);
const shards = join(folder, `${ODD}.sweep`, "shards");

const slurm = (command, ...args) => execFileSync(command, args, { encoding: "utf8" });
const read = (name) => readFileSync(join(folder, name), "utf8");
const attempt = (...flags) =>
  spawnSync(process.execPath, [BIN, "sweep", study, ...flags], { cwd: folder, encoding: "utf8" });

function sweep(...flags) {
  const { status, stdout, stderr } = attempt(...flags, "--json");
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

function assertRefused(flags, message) {
  const { status, stderr } = attempt(...flags);
  assert.equal(status, 2, stderr);
  assert.match(stderr, message);
}

const submit = (...flags) => sweep("--slurm", "--out", table, "--plot", plot, ...flags).submitted;
const shardsOf = (submitted) => submitted.map((job) => job.shards);

async function untilIdle() {
  for (let waits = 0; slurm("squeue", "--noheader") !== ""; waits++) {
    assert(waits < 1200, `The queue did not empty:\n${slurm("squeue")}`);
    await setTimeout(200);
  }
}

const SITES = "x_m,y_m\n100,0\n0,150\n-80,-90\n200,60\n";
mkdirSync(folder);
writeFileSync(join(folder, sites), SITES);
writeFileSync(
  join(folder, study),
  JSON.stringify({
    formatVersion: 1,
    description: ODD,
    kind: "interference",
    preset: "annulus",
    trials: 20_000,
    seed: ODD,
    options: { method: "exact", independent: false },
    vary: {
      [ODD]: {
        cases: [
          { label: `#SBATCH --hold\n${ODD}`, set: { positions: sites } },
          { label: "random", set: { interferers: 5 } },
        ],
      },
    },
  }),
);

try {
  sweep("--dir", "local", "--threads", "1", "--no-plot");
  const expected = read("local/table.csv");

  assertRefused(["--slurm", "--partition", "nowhere"], /sbatch failed: .*invalid partition/i);
  assert.deepEqual(shardsOf(submit("--tasks", "2", "--dry-run")), [[1, 2], null]);
  assert.equal(slurm("squeue", "--noheader"), "");

  const resources = ["--partition", "other", "--account", "radio", "--time", "7", "--mem", "900M"];
  const first = submit("--tasks", "7", "--seed", ODD, "--max-running", "2", "--sbatch=--hold", ...resources);
  assert.deepEqual(shardsOf(first), [[1, 2, 3], [4, 5, 6, 7], null]);
  const [low, high, merge] = first.map(({ job }) => job);
  for (const job of [low, high, merge]) {
    const shown = slurm("scontrol", "show", "job", String(job));
    for (const field of ["Partition=other", "Account=radio", "TimeLimit=00:07:00", "MinMemoryNode=900M"])
      assert(shown.includes(field), `${field} is not in ${shown}`);
  }
  assert.match(slurm("scontrol", "show", "job", String(low)), /ArrayTaskThrottle=2/);
  assert.match(
    slurm("scontrol", "show", "job", String(merge)),
    new RegExp(`afterany:${low}.*afterany:${high}`),
  );
  console.log("Slurm got the resources, arrays within its limit, and a merge that waits for them.");

  assert.deepEqual(submit(), []);
  assertRefused([], /Slurm still has jobs.*scancel/);
  assertRefused(["--slurm", "--tasks", "3"], /Slurm still has jobs/);
  slurm("scancel", `${low}_2`, `${high}_1`);
  const waiting = sweep("--status");
  assert.deepEqual(waiting.shards.pending, [1, 3, 4, 6, 7]);
  assert.deepEqual([...(waiting.shards.cancelled ?? []), ...(waiting.shards.missing ?? [])].sort(), [2, 5]);
  assert.deepEqual(waiting.merge, { job: merge, state: "pending" });
  assert.deepEqual(shardsOf(submit()), [[2], [5], null]);
  console.log("What was queued was not submitted twice, and what was cancelled was submitted again.");

  // Queued jobs read their own copy.
  writeFileSync(join(folder, sites), "spoilt");
  slurm("scontrol", "release", `${low},${high}`);
  await untilIdle();
  writeFileSync(join(folder, sites), SITES);
  assert.equal(read(table), expected);
  assert.match(read(plot), /<svg/);
  const done = sweep("--status");
  assert.deepEqual([done.shards, done.merge.state], [{ finished: [1, 2, 3, 4, 5, 6, 7] }, "completed"]);
  console.log("Seven shards on Slurm gave the table of one local thread, byte for byte.");

  const lost = readdirSync(shards).find((name) => readFileSync(join(shards, name), "utf8").includes('"6/7"'));
  rmSync(join(shards, lost));
  rmSync(join(folder, table));
  // Slurm reads the path of a log in another way if it has no backslash.
  const moved = join(scratch, "100%j %% $(touch ran)");
  renameSync(dirname(shards), moved);
  const again = submit("--no-plot", "--dir", moved);
  assert.deepEqual(shardsOf(again), [[6], null]);
  await untilIdle();
  assert.match(
    readFileSync(join(moved, "slurm", "logs", `shards-${again[0].job}_2.log`), "utf8"),
    /Shard 6\/7/,
  );
  assert.equal(read(table), expected);
  assert.deepEqual(
    readdirSync(scratch, { recursive: true }).filter((path) => path.endsWith("/ran")),
    [],
  );
  console.log("A lost shard alone ran again, and odd names stayed text.");
} catch (error) {
  for (const path of readdirSync(scratch, { recursive: true }).filter((name) => name.endsWith(".log")))
    console.error(`${path}:\n${readFileSync(join(scratch, path), "utf8")}`);
  throw error;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
