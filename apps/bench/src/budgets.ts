import { join } from "node:path";
import { type InterferenceResult, type ScenarioInput, scenarioPresets } from "@shadowfield/interference";
import { runScenario } from "./command.js";
import { dataFolder } from "./data.js";
import { plusMinus, widestHalfWidthDb } from "./intervals.js";
import { runNumpy } from "./numpy.js";
import { grouped, median, medianAndRange, printTable } from "./report.js";
import { requireSameLevels, type TailLevels, tailReferences } from "./tails.js";

const ROUNDS = 3;
/** One budget is the processor time of this many of numpy's trials. */
const BUDGET_TRIALS = 30_000;
const MOST_MEGABYTES = 300;

/** A run of the command, and what it should reach. */
interface Aim {
  readonly name: string;
  readonly scenario: ScenarioInput;
  readonly flags?: string;
  readonly positions?: string;
  readonly halfWidthDb: number;
  readonly budgets: number;
  readonly reference?: TailLevels;
}

function aims(): Aim[] {
  const references = tailReferences();
  const [{ scenario: fitted }] = references.filter(({ id }) => id === "fitted");
  const { annulus } = scenarioPresets;
  const usual = { halfWidthDb: 0.1, budgets: 1 };
  const fittedWith = (
    name: string,
    changes: Partial<ScenarioInput>,
    halfWidthDb = usual.halfWidthDb,
  ): Aim => ({
    ...usual,
    name,
    scenario: { ...fitted, ...changes },
    halfWidthDb,
  });
  const centers = { kind: "annulus", minRadiusM: 200, maxRadiusM: 5000 } as const;
  const pensacola = dataFolder("cbrs-pensacola");
  return [
    { ...usual, name: "annulus to ± 0.1 dB", scenario: annulus, flags: "--precision 0.2", budgets: 1 / 3 },
    ...[1e3, 1e4, 1e6].map((interferers) =>
      fittedWith(`fitted, N = ${grouped(interferers)}`, { interferers }),
    ),
    fittedWith("angle-exponential", { correlation: { kind: "angle-exponential", decayPerRad: 1 } }),
    fittedWith("matern", { correlation: { kind: "matern", nu: 0.8, decorrelationM: 64 } }),
    { ...usual, name: "square-12db", scenario: scenarioPresets["square-12db"] },
    ...(pensacola
      ? [
          {
            ...usual,
            name: "Pensacola",
            scenario: annulus,
            flags: "--receiver 30.358611,-87.273611",
            positions: join(pensacola, "devices.csv"),
          },
        ]
      : []),
    fittedWith(
      "wide",
      { interferers: 1e5, layout: { kind: "annulus", minRadiusM: 50, maxRadiusM: 50_000 } },
      0.2,
    ),
    fittedWith(
      "clustered",
      { interferers: 1e5, layout: { kind: "clustered", centers, clusters: 20, sdM: 40, radiusM: 120 } },
      0.2,
    ),
    ...references.map((reference) => ({
      name: `${reference.id}, to 1 − 10⁻⁸`,
      scenario: reference.scenario,
      flags: `--quantiles ${reference.p.join()}`,
      halfWidthDb: 0.15,
      budgets: 1.5,
      reference,
    })),
  ];
}

function run({ scenario, flags, positions, reference }: Aim, seed: number) {
  const line = [`--seed ${seed}`, flags].filter(Boolean).join(" ");
  const done = runScenario<InterferenceResult>(
    scenario,
    line,
    ...(positions ? ["--positions", positions] : []),
  );
  if (reference) requireSameLevels(done.result.quantiles, reference);
  return done;
}

/** `budgetsSeconds` holds each round's budget, and is empty without numpy. */
function rowOf(aim: Aim, runs: ReturnType<typeof run>[], budgetsSeconds: number[]): string[] {
  const widestDb = Math.max(...runs.map(({ result }) => widestHalfWidthDb(result)));
  const peakMegabytes = Math.max(...runs.map(({ megabytes }) => megabytes));
  const spent = budgetsSeconds.map((seconds, i) => runs[i].cpuSeconds / seconds);
  const misses = [
    widestDb > aim.halfWidthDb && `± ${aim.halfWidthDb} dB`,
    median(spent) > aim.budgets && `${aim.budgets.toFixed(2)} budgets`,
    peakMegabytes > MOST_MEGABYTES && `${MOST_MEGABYTES} MB`,
  ];
  return [
    aim.name,
    runs[0].result.method,
    grouped(median(runs.map(({ result }) => result.trials))),
    plusMinus(widestDb),
    spent.length > 0 ? medianAndRange(spent, 2) : "",
    median(runs.map(({ seconds }) => seconds)).toFixed(1),
    peakMegabytes.toFixed(0),
    misses.filter(Boolean).join(", "),
  ];
}

/** The command from start to exit on users' kinds of problem, in units of a numpy run from the same round. */
export function budgets(): void {
  const all = aims();
  const runs = all.map((): ReturnType<typeof run>[] => []);
  const budgetsSeconds: number[] = [];
  const failures = new Map<Aim, unknown>();
  for (let round = 0; round < ROUNDS; round++) {
    const peer = runNumpy(BUDGET_TRIALS);
    if (peer) budgetsSeconds.push(peer.cpuSeconds);
    all.forEach((aim, k) => {
      try {
        if (!failures.has(aim)) runs[k].push(run(aim, round + 1));
      } catch (error) {
        failures.set(aim, error);
      }
    });
  }
  printTable(
    "Runs in budgets",
    ["Run", "Method", "Trials", "Widest interval, dB", "Budgets", "Seconds", "Peak MB", "Aims missed"],
    all.flatMap((aim, k) => (failures.has(aim) ? [] : [rowOf(aim, runs[k], budgetsSeconds)])),
  );
  if (budgetsSeconds.length > 0)
    console.log(`One budget in seconds: ${medianAndRange(budgetsSeconds, 1)}.\n`);
  if (failures.size > 0)
    throw new Error([...failures].map(([{ name }, error]) => `${name}: ${String(error)}`).join("\n"));
}
