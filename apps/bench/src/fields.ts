import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { randomStreams } from "@shadowfield/core";
import { correlationModel } from "@shadowfield/correlation";
import { mapSampler, shadowField } from "@shadowfield/fields";
import { sinusoidField, stationaryModel } from "@shadowfield/fields/parts";
import { type Link, linkModel, nodePairs } from "@shadowfield/links";
import { runNode } from "./command.js";
import { runPython } from "./python.js";
import { medianTimed, printTable, requireAgreement, timed } from "./report.js";
import { compared, skip } from "./summary.js";

const correlation = correlationModel({ kind: "exponential", decorrelationM: 20 });
const options = { correlation, sigmaDb: 1, seed: 1 };
type Timed = { ms: number; result: ArrayLike<number> };
type Peer = { ms: number; result: number[] };

function coordinates(count: number, spanM: number): Float64Array {
  const random = randomStreams(1, "bench").at(0);
  return new Float64Array(count).map(() => spanM * random.uniform());
}

/** A peer that is absent leaves its cells empty. */
function row(
  work: string,
  ours: Timed,
  peer: string,
  theirs: Peer | undefined,
  what: string,
  tolerance: number,
) {
  if (!theirs) return [work, ours.ms.toFixed(0), peer, "", ""];
  requireAgreement(`${work}, beside ${peer},`, ours.result, theirs.result, tolerance);
  const ratio = compared({ work, peer, ratio: theirs.ms / ours.ms, checked: `${what}, to ${tolerance}` });
  return [work, ours.ms.toFixed(0), peer, theirs.ms.toFixed(0), ratio];
}

function runR(): Peer | undefined {
  if (spawnSync("Rscript", ["-e", "library(fields)"]).status !== 0)
    return void skip("R's `fields`: it needs Rscript and that package.");
  const path = fileURLToPath(new URL("../baselines/fields.R", import.meta.url));
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  const [ms, ...result] = execFileSync("Rscript", [path], { encoding: "utf8", env }).split(" ").map(Number);
  return { ms, result };
}

function exactMap(): string[][] {
  const { ms, result: values } = medianTimed(
    () => mapSampler({ ...options, size: [1024, 1024], stepM: 2 }).draw(0).valuesDb,
  );
  const result = [0, 10].map(
    (lag) => values.reduce((sum, value, k) => sum + value * (values[k + lag] ?? 0), 0) / values.length,
  );
  const peers = { scipy: runPython<Peer>("fields_numpy.py", ["map"]), "R's `fields`": runR() };
  // Each map's moments have a standard error of √(πD²/area), which is 0.017.
  return Object.entries(peers).map(([peer, theirs]) =>
    row("Exact map, 1024 × 1024", { ms, result }, peer, theirs, "covariance", 0.1),
  );
}

function sinusoids(): string[][] {
  const { sum } = sinusoidField(
    stationaryModel(correlation, 2, null),
    2,
    { sinusoids: 512, frequencies: "stratified" },
    1,
  );
  const points = coordinates(2e5, 2000);
  const ours = medianTimed(() => sum.at(points));
  const input = { terms: sum.terms, points: [...points] };
  return ["double", "single"].map((precision) => {
    const theirs = runPython<Peer>("fields_numpy.py", [`${precision}-sinusoids`], input);
    return row("512 sinusoids at 10⁵ points", ours, `numpy, ${precision}`, theirs, "values", 1e-4);
  });
}

function scaling(): string[][] {
  const field = shadowField(options);
  const filtered = shadowField({ ...options, method: "filtered" });
  const links = linkModel(options);
  const linksAt = (ends: Float64Array) =>
    Array.from({ length: ends.length / 4 }, (_, i): Link => [
      [ends[4 * i], ends[4 * i + 1]],
      [ends[4 * i + 2], ends[4 * i + 3]],
    ]);
  const along = (count: number) => new Float64Array(2 * count).map((_, k) => (k % 2 ? 0.1 : 0.25) * (k >> 1));
  const timeOf = <T>(input: T, work: (input: T) => unknown) => medianTimed(() => work(input), 3).ms;
  const cases: Record<string, (count: number) => number> = {
    "Sinusoids, scattered points": (count) => timeOf(coordinates(2 * count, 1e4), field.sample),
    "Filtered noise, along a route": (count) => timeOf(along(count), filtered.sample),
    "Default links": (count) => timeOf(linksAt(coordinates(4 * count, 1e4)), links.sample),
  };
  return Object.entries(cases).map(([name, time]) => {
    const [few, many] = [1e5, 1e6].map(time);
    return [name, few.toFixed(0), many.toFixed(0), (many / few).toFixed(1)];
  });
}

function neshSeconds(): number {
  const places = coordinates(200, 200);
  const links = [...nodePairs(100, true)].map(
    (pair) => pair.map((i) => [places[2 * i], places[2 * i + 1]]) as unknown as Link,
  );
  const { ms } = timed(() => {
    const { size, entry } = linkModel({ ...options, method: "nesh" }).covarianceMatrix(links);
    const lower = new Float64Array((size * (size + 1)) / 2);
    for (let i = 0, k = 0; i < size; i++) for (let j = 0; j <= i; j++) lower[k++] = entry(i, j);
    return lower;
  });
  return ms / 1000;
}

const MANY_SITES = `
  import { siteFields } from "@shadowfield/fields";
  const users = new Float64Array(40000).map((_, k) => 3000 * ((k * 0.618034) % 1));
  const sites = siteFields({ ...${JSON.stringify(options)}, sites: 57, siteCorrelation: 0.5 });
  console.log(JSON.stringify({ values: sites.sample(users).length }));`;

export function fields(): void {
  printTable(
    "Maps and fields",
    ["Work", "Ours, ms", "Peer", "Peer, ms", "Times the peer"],
    [...exactMap(), ...sinusoids()],
  );
  printTable("Queries", ["Work", "10⁵, ms", "10⁶, ms", "Ratio"], scaling());
  const sites = runNode("--input-type=module", "--eval", MANY_SITES);
  printTable(
    "Large problems",
    ["Work", "Seconds", "Peak MB"],
    [
      ["NeSh covariance of 100 nodes, 4950 links", neshSeconds().toFixed(1), ""],
      ["57 sites × 20000 users, with Node's start", sites.seconds.toFixed(1), sites.megabytes.toFixed(0)],
    ],
  );
}
