import { type InterferenceResult, scenarioPresets, type ScenarioInput } from "@shadowfield/interference";
import { aggregateInterference } from "@shadowfield/interference/node";
import { type NumpyRun, runNumpy } from "./numpy.js";
import { median, printTable } from "./report.js";
import { compared } from "./summary.js";

const ROUNDS = 5;
const NUMPY_TRIALS = 20_000;
const TRIALS = 1_000_000;
const VARIANT_TRIALS = 300_000;

/** Times the whole call: planning, moments and starting the threads count against us. */
async function timed(scenario: ScenarioInput, threads: number, trials: number) {
  const startMs = performance.now();
  const result = await aggregateInterference(scenario, {
    seed: 1,
    method: "field",
    resolution: 6,
    trials,
    threads,
    independent: false,
  });
  if (result.reuse.trialsPerLayout !== 1)
    throw new Error("Layouts were reused, so this is not the work that numpy does.");
  return { result, perSecond: trials / ((performance.now() - startMs) / 1000) };
}

/** Both sample one law, so their standard errors are in the ratio of the roots of their trials. */
function requireSameAnswer({ quantileAt }: InterferenceResult, peer: NumpyRun): void {
  peer.probabilities.map(quantileAt).forEach(({ p, dbm, lowDbm, highDbm }, i) => {
    const toleranceDb = 4 * ((highDbm - lowDbm) / 3.92) * Math.sqrt(1 + TRIALS / peer.trials);
    if (!(Math.abs(dbm - peer.quantilesDb[i]) < toleranceDb))
      throw new Error(`At p = ${p} numpy gives ${peer.quantilesDb[i]} dBm and we give ${dbm}.`);
  });
}

const { annulus } = scenarioPresets;
const around = { kind: "annulus", minRadiusM: 110, maxRadiusM: 440 } as const;
const VARIANTS: Record<string, Partial<ScenarioInput>> = {
  rectangle: { layout: { kind: "rectangle", minXM: 50, maxXM: 400, minYM: -300, maxYM: 300 } },
  "rectangle with an exclusion zone": {
    layout: { kind: "rectangle", minXM: -350, maxXM: 350, minYM: -350, maxYM: 350, exclusionRadiusM: 50 },
  },
  "Gaussian cluster": scenarioPresets["gaussian-cluster"],
  polygon: {
    layout: {
      kind: "polygon",
      verticesM: [
        [70, 0],
        [480, 100],
        [300, 200],
        [300, 400],
        [0, 70],
      ],
    },
  },
  clustered: { layout: { kind: "clustered", centers: around, clusters: 10, sdM: 20, radiusM: 60 } },
  "fixed positions": {
    layout: {
      kind: "fixed",
      positionsM: Array.from({ length: 1000 }, (_, i) =>
        [Math.cos, Math.sin].map((part) => (50 + 0.45 * i) * part(i)),
      ),
    },
  },
  "Poisson count": { count: "poisson" },
  "log-distance loss, constant sigma": {
    pathLoss: { kind: "log-distance", exponent: 3.5 },
    sigma: { kind: "constant", db: 8 },
  },
  "exponential power": scenarioPresets["annulus-exponential-power"],
  "on-off power": { power: { kind: "on-off", dbm: 0, probability: 0.3 } },
  "lognormal power": { power: { kind: "lognormal", medianDbm: 0, sigmaDb: 3 } },
  "power control": { power: { kind: "power-control", dbm: -50, exponent: 3, maxDbm: 23, stationXM: 200 } },
  "Rician fading": { fading: { kind: "rician", kFactor: 4 } },
  "parabolic antenna": { antenna: { kind: "parabolic", beamwidthDeg: 65 } },
};

const rate = (perSecond: number) => Math.round(perSecond).toLocaleString("en-US");

/** Each round's trials per second. `theirs` is empty without numpy. */
function row(name: string, ours: number[], theirs: number[], checked: string): string[] {
  if (theirs.length === 0) return [name, rate(median(ours)), ""];
  const ratio = median(ours.map((perSecond, i) => perSecond / theirs[i]));
  return [name, rate(median(ours)), compared({ work: `Trial, ${name}`, peer: "numpy", ratio, checked })];
}

const HEADER = ["Run", "Trials per second", "Times numpy"];

/** Rounds take turns, so that a busy moment of the machine falls on both sides. */
export async function trialRate(): Promise<void> {
  const [theirs, ...ours]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    const peer = runNumpy(NUMPY_TRIALS);
    if (peer) theirs.push(peer.trials / peer.seconds);
    for (const threads of [1, 2]) {
      const { result, perSecond } = await timed(annulus, threads, TRIALS);
      if (peer) requireSameAnswer(result, peer);
      ours[threads - 1].push(perSecond);
    }
  }
  printTable("The annulus trial", HEADER, [
    ...(theirs.length > 0 ? [["numpy", rate(median(theirs)), "1.0"]] : []),
    ...["one thread", "two threads"].map((name, i) =>
      row(name, ours[i], theirs, "quantiles, to 4 standard errors"),
    ),
  ]);
}

export async function trialVariants(): Promise<void> {
  const rows = [];
  for (const [name, changes] of Object.entries(VARIANTS)) {
    const [ours, theirs]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const peer = runNumpy(NUMPY_TRIALS / 2);
      if (peer) theirs.push(peer.trials / peer.seconds);
      ours.push((await timed({ ...annulus, ...changes }, 1, VARIANT_TRIALS)).perSecond);
    }
    rows.push(row(name, ours, theirs, "nothing: numpy runs the plain annulus"));
  }
  printTable("One change at a time, on one thread, against numpy's plain annulus", HEADER, rows);
}
