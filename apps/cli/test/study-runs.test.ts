import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { setTimeout } from "node:timers/promises";
import { randomStreams } from "@shadowfield/core";
import { describe, expect, it } from "vitest";
import { BIN, shell } from "./shell.js";

const { path, run, write, read, json, expectRefusal } = shell();

const STUDY = {
  formatVersion: 1,
  kind: "interference",
  preset: "annulus",
  options: { method: "exact", reuse: { trialsPerLayout: 64 }, independent: false },
  trials: 100_000,
  seed: 1,
  vary: { interferers: [10, 100] },
  quantiles: [1e-5, 0.5, 0.9999],
  thresholds: [-20],
};
const SMALL = {
  formatVersion: 1,
  kind: "cellular",
  scenario: { exponent: 4, sigmaDb: 8, rings: 1 },
  trials: 300,
};
const SWEEP = "sweep study.json --no-plot --json";

const writeStudy = (study) => write("study.json", JSON.stringify(study));
const shards = (folder = "study.sweep") =>
  existsSync(path(`${folder}/shards`))
    ? readdirSync(path(`${folder}/shards`))
        .filter((name) => name.endsWith(".json"))
        .map((name) => `${folder}/shards/${name}`)
    : [];
const trialsStored = () => shards().reduce((sum, name) => sum + JSON.parse(read(name)).count, 0);

/** Starts a run, and resolves when it has stored more trials. */
async function underWay(line) {
  const before = trialsStored();
  const child = spawn(process.execPath, [BIN, ...line.split(" ")], { cwd: path(), stdio: "ignore" });
  const ended = once(child, "exit");
  while (trialsStored() === before && child.exitCode === null) await setTimeout(25);
  return { child, ended };
}

it("reaches a study's rare level by importance sampling, with one answer in any shards", () => {
  const options = { independent: false };
  const vary = { correlation: [{ kind: "exponential", decorrelationM: 50 }] };
  const scenario = { sigma: { kind: "constant", db: 6 } };
  const study = { formatVersion: 1, kind: "interference", preset: "annulus", scenario, options, vary };
  write("rare.json", JSON.stringify({ ...study, trials: 20_000, seed: 1, quantiles: [0.5, 0.999999] }));
  const whole = json("sweep rare.json --no-plot --json --threads 1 --dir whole");
  for (const share of [1, 2, 3]) expect(run(`sweep rare.json --shard ${share}/3 --dir cut`).status).toBe(0);
  expect(json("sweep rare.json --no-plot --json --dir cut")).toEqual(whole);
  // numpy gives −4.213 dBm, with a standard error of 0.022 dB.
  const { value, low, high } = whole.scenarios[0].answers[1];
  expect(high - low).toBeLessThan(0.3);
  expect(Math.abs(value + 4.213)).toBeLessThan(4 * Math.hypot(0.022, (high - low) / 3.92));
});

describe("one study gives the same bytes", () => {
  let known;
  const onOneThread = () => (known ??= json(`${SWEEP} --threads 1 --dir one`));

  it("on one thread and on two, and they are those of the interference command", () => {
    writeStudy(STUDY);
    const expected = onOneThread();
    expect(json(`${SWEEP} --threads 2`)).toEqual(expected);
    expect(shards().length).toBeGreaterThan(2);
    const alone = json(
      "interference --interferers 10 --method exact --reuse-layouts 64 --no-independent --trials 100000 --seed 1 --quantiles 1e-5,0.5,0.9999 --threads 1 --json",
    );
    expect(
      expected.scenarios[0].answers
        .slice(0, 3)
        .map(({ p, value: dbm, low: lowDbm, high: highDbm }) => ({ p, dbm, lowDbm, highDbm })),
    ).toEqual(
      alone.quantiles.map((quantile) => ({ ...quantile, effectiveTrials: undefined, resolved: undefined })),
    );
  });

  it("in 7 shards, run in any order and in two places", () => {
    writeStudy(STUDY);
    const runShard = (index) =>
      json(`${SWEEP} --threads 1 --shard ${index}/7 --dir ${index % 2 ? "odd" : "even"}`);
    const done = [5, 2, 7, 1].map(runShard);
    expectRefusal(
      "merge study.json odd even",
      /Missing: --shard i\/7 for i = 3-4,6\.\n {2}Missing: trials [\d,]+ to [\d,]+ of interferers = \d+\./,
    );
    done.push(...[6, 3, 4].map(runShard));
    expect(done.reduce((sum, { trialsRun }) => sum + trialsRun, 0)).toBe(2 * STUDY.trials);
    expect(shards("odd").length + shards("even").length).toBeLessThanOrEqual(8);
    expect(
      json(`merge study.json even/shards ${shards("odd").reverse().join(" ")} --no-plot --json --threads 1`),
    ).toEqual(onOneThread());
  });

  it("after being killed at random moments and resumed", async () => {
    writeStudy(STUDY);
    const random = randomStreams(1, "kills").at(0);
    const signals = [];
    for (const threads of [1, 2, 1, 2]) {
      const { child, ended } = await underWay(`${SWEEP} --checkpoint 0.001 --threads ${threads}`);
      await setTimeout(40 * random.uniform());
      child.kill("SIGKILL");
      signals.push((await ended)[1]);
    }
    expect(signals[0]).toBe("SIGKILL");
    const before = shards().map((name) => [name, read(name)]);
    expect(json(`${SWEEP} --threads 1`)).toEqual(onOneThread());
    expect(before.filter(([name, text]) => read(name) !== text)).toEqual([]);
  });
});

it.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("stores the trials under way on %s, and meanwhile keeps a second run off them", async (signal, code) => {
  // Only the signal can store any of the second scenario, which would take days.
  writeStudy({ ...SMALL, vary: { trials: [10, 1e11] } });
  const { child, ended } = await underWay(`${SWEEP} --threads 1 --checkpoint 1000`);
  try {
    expectRefusal(`${SWEEP} --shard 2/3`, new RegExp(`Process ${child.pid} is already running these trials`));
  } finally {
    child.kill(signal);
  }
  expect((await ended)[0]).toBe(code);
  expect(trialsStored()).toBeGreaterThan(10);
  expect(json(`${SWEEP} --status`)).toMatchObject({
    finished: false,
    scenariosFinished: 1,
    trialsStored: trialsStored(),
  });
});

it("runs only what a changed study adds, and answers new questions from the old trials", () => {
  writeStudy({ ...SMALL, vary: { sigmaDb: [6, 8] } });
  const first = json(`${SWEEP} --threads 1`);
  const before = shards().map((name) => [name, statSync(path(name)).ino]);
  writeStudy({ ...SMALL, vary: { sigmaDb: [4, 8] }, thresholds: [0, 3] });
  const second = json(`${SWEEP} --threads 1`);
  expect(shards()).toHaveLength(3);
  expect(before.filter(([name, inode]) => statSync(path(name)).ino !== inode)).toEqual([]);
  expect(second.scenarios[1].answers).toEqual(
    expect.arrayContaining([...first.scenarios[1].answers, expect.objectContaining({ threshold: 3 })]),
  );
  expect(second.warnings).toEqual([expect.stringMatching(/left alone.*another scenario \(sigmaDb = 6\)/)]);
});

describe("a failing disk", () => {
  /** The first scenario's shard takes about 2 kB, and the second's about 90. */
  const study = { ...SMALL, vary: { trials: [50, 4000] } };

  function expectClearFailure({ status, stderr }, cause) {
    expect(status, stderr).toBe(2);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/\n\s+at /);
  }

  function expectResumable(folder) {
    expect(readdirSync(path(`${folder}/shards`))).toHaveLength(1);
    cpSync(path(folder), path("roomy"), { recursive: true });
    expect(json(`${SWEEP} --threads 1 --dir roomy --shard 1/1`)).toMatchObject({
      finished: true,
      trialsRun: 4000,
    });
  }

  it("that is full is named, and finished shards stay whole", ({ skip }) => {
    writeStudy(study);
    mkdirSync(path("small"));
    if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=32k", "tmpfs", path("small")]).status !== 0)
      skip("mounting a small disk needs root on Linux; the next test stands in");
    try {
      expectClearFailure(
        run(`${SWEEP} --threads 1 --dir small`),
        /Cannot write small.shards.*the disk is full.*resumes/,
      );
      expectResumable("small");
    } finally {
      spawnSync("umount", [path("small")]);
    }
  });

  it.skipIf(process.platform === "win32")("that limits a file's size is too", () => {
    writeStudy(study);
    const limited = [
      "-c",
      'ulimit -f 32 && exec "$@"',
      "sh",
      process.execPath,
      BIN,
      ...`${SWEEP} --threads 1`.split(" "),
    ];
    expectClearFailure(
      spawnSync("sh", limited, { cwd: path(), encoding: "utf8" }),
      /larger than a file may be.*resumes/,
    );
    expectResumable("study.sweep");
  });

  it.skipIf(process.platform === "win32")("that is not writable is refused before any work", ({ skip }) => {
    writeStudy(SMALL);
    // Permissions do not bind root, so it runs the command as nobody.
    const options = {
      cwd: path(),
      encoding: "utf8",
      ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }),
    };
    chmodSync(path(), 0o755);
    const attempt = (line) => spawnSync(process.execPath, [BIN, ...line.split(" ")], options);
    if (attempt("--version").status !== 0) skip("another user cannot read this checkout");
    json(`${SWEEP} --shard 1/2`);
    const [name] = shards();
    const before = read(name);
    chmodSync(path("study.sweep"), 0o777);
    chmodSync(path("study.sweep/shards"), 0o555);
    const refused = attempt(SWEEP);
    chmodSync(path("study.sweep/shards"), 0o755);
    expectClearFailure(refused, /Cannot write to study.sweep.shards: permission is denied/);
    expect(shards().map((shard) => read(shard))).toEqual([before]);
  });
});

it("merge refuses each bad shard by name, lists what is missing, and writes nothing", () => {
  const runInto = (folder, study, flags = "") => {
    writeStudy(study);
    json(`${SWEEP} --threads 1 --dir ${folder} --shard 1/1${flags}`);
    return shards(folder);
  };
  const [otherSeed, otherTrials, otherScenario] = runInto("others", {
    ...SMALL,
    vary: {
      odd: {
        cases: [
          { label: "a", set: { seed: 2 } },
          { label: "b", set: { trials: 200 } },
          { label: "c", set: { exponent: 3 } },
        ],
      },
    },
  }).sort((a, b) => JSON.parse(read(a)).label.localeCompare(JSON.parse(read(b)).label));
  const own = runInto("study.sweep", { ...SMALL, vary: { sigmaDb: [4, 5, 6, 7, 8] } });
  const [cut, flipped, newer, twice] = own.sort((a, b) =>
    JSON.parse(read(a)).label.localeCompare(JSON.parse(read(b)).label),
  );
  expect(
    json("merge study.json study.sweep others --skip-foreign --no-plot --json --threads 1").warnings[0],
  ).toMatch(/^3 shards/);
  rmSync(path("study.sweep/table.csv"));

  write(cut, read(cut).slice(0, 2000));
  write(flipped, read(flipped).replace('"count": 300', '"count": 301'));
  write(newer, read(newer).replace('"formatVersion": 1', '"formatVersion": 2'));
  cpSync(path(twice), path(twice.replace(".json", " (copy).json")));
  writeFileSync(path("others/shards/study.json"), readFileSync(path("study.json")));
  const { status, stderr } = run("merge study.json study.sweep others");
  expect(status).toBe(2);
  for (const line of [
    `${cut} is truncated`,
    `${flipped} is damaged`,
    `${newer} has format version 2`,
    `${twice.replace(".json", " (copy).json")} is a duplicate: ${twice} also holds trials 1 to 300 of sigmaDb = 7`,
    `${otherSeed} is from another seed: 2, not 0`,
    `${otherTrials} is from a run of 200 trials, not 300`,
    `${otherScenario} is from another scenario (odd = c)`,
    "others/shards/study.json is not a shard",
    ...[4, 5, 6].map((db) => `Missing: trials 1 to 300 of sigmaDb = ${db}.`),
  ])
    expect(stderr).toContain(`\n  ${line}`);
  expect(existsSync(path("study.sweep/table.csv"))).toBe(false);
  expectRefusal(SWEEP, `${cut} is truncated`);
});
