import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCommand } from "./command.js";
import { printTable } from "./report.js";

const CORES = 100;
const ANNULUS = { kind: "interference", preset: "annulus" };
const MEMORY_STUDIES = {
  "Annulus, 100 interferers, resolution 6": {
    ...ANNULUS,
    scenario: { interferers: 100 },
    options: { resolution: 6 },
  },
  "Cellular, one ring": { kind: "cellular", scenario: { exponent: 3.5, sigmaDb: 8, rings: 1 } },
};
/** Ten times the trials may take this much more memory, for the bins of the farther tails and the collector's whims. */
const FLAT = 1.25;

/** A study in a folder of its own, and a way to run a command on it with one thread. */
function studyIn(scratch: string, content: object) {
  const folder = mkdtempSync(join(scratch, "study-"));
  const path = join(folder, "study.json");
  writeFileSync(path, JSON.stringify({ formatVersion: 1, ...content }));
  const shards = join(folder, "study.sweep", "shards");
  return {
    shards,
    firstShard: () => join(shards, readdirSync(shards).sort()[0]),
    run: <T>(line: string) => runCommand<T>(`${line} --threads 1 --no-plot`, path),
  };
}

/** Returns a shard of 10⁷ interference trials. */
function memory(scratch: string): string {
  const rows = Object.entries(MEMORY_STUDIES).flatMap(([name, content]) => {
    const runs = [1e6, 1e7].map((trials) => {
      const study = studyIn(scratch, { ...content, trials });
      return { name, trials, ...study.run("sweep"), shard: study.firstShard() };
    });
    if (runs[1].megabytes > FLAT * runs[0].megabytes)
      throw new Error(`${name}: memory grew from ${runs[0].megabytes} to ${runs[1].megabytes} MB.`);
    return runs;
  });
  printTable(
    "Memory of a sweep, with its merge",
    ["Study", "Trials", "Peak MB", "Shard, kB"],
    rows.map(({ name, trials, megabytes, shard }) => [
      name,
      trials.toExponential(),
      megabytes.toFixed(0),
      (statSync(shard).size / 1e3).toFixed(0),
    ]),
  );
  return rows[1].shard;
}

/** Times small shares of the real study, so that the rate is that of the method and grid which so many trials need. */
async function projectionOf(
  scratch: string,
  content: object,
  trials: number,
  specimen: string,
): Promise<string[]> {
  const study = studyIn(scratch, { ...content, trials });
  const share = (index: number, size: number) =>
    study.run(`sweep --shard ${index}/${trials / size}`).cpuSeconds;
  // The first share alone plans, and the last runs 400,000 trials more than the others.
  const [first, second, longer] = [share(1, 1e5), share(2, 1e5), share(2, 5e5)];
  const rate = 4e5 / (longer - second);
  const startS = first - 1e5 / rate;

  // The merge is timed on stand-ins: each claims its share of the trials, and holds the histogram of 10⁷ real ones.
  const { encodeShard, readShard } = await import(
    import.meta.resolve("shadowfield/dist/studies/shard-file.js")
  );
  const [{ header }, { unpack }] = [await readShard(study.firstShard()), await readShard(specimen)];
  rmSync(study.shards, { recursive: true });
  mkdirSync(study.shards);
  const count = trials / CORES;
  for (let k = 0; k < CORES; k++)
    writeFileSync(
      join(study.shards, `${k}.json`),
      encodeShard({ ...header, first: k * count, count }, unpack()),
    );
  const merge = study.run<{ scenarios: { method: string; biasBound: number }[] }>("merge");
  const [{ method, biasBound }] = merge.result.scenarios;
  return [
    trials.toExponential(),
    `${method}, bias at most ${biasBound.toFixed(2)}`,
    Math.round(rate).toLocaleString("en-US"),
    startS.toFixed(0),
    `${merge.cpuSeconds.toFixed(1)} s, ${merge.megabytes.toFixed(0)} MB`,
    (trials / rate / 3600).toFixed(1),
    ((startS + count / rate + merge.cpuSeconds) / 60).toFixed(1),
  ];
}

/** Memory against the number of trials, and what 10¹⁰ of them would cost. Times are those of the processor. */
export async function sweeps(): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "shadowfield-sweeps-"));
  try {
    const specimen = memory(scratch);
    const rows = [];
    for (const [name, options] of Object.entries({ Chosen: {}, "Resolution 6": { resolution: 6 } }))
      rows.push([name, ...(await projectionOf(scratch, { ...ANNULUS, options }, 1e10, specimen))]);
    printTable(
      `The annulus on ${CORES} cores; the last two columns are projections`,
      ["Grid", "Trials", "Method", "Trials a second", "Start and plan, s", "Merge", "Core hours", "Minutes"],
      rows,
    );
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
