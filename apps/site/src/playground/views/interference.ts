import {
  aggregateInterference,
  type InterferenceResult,
  type ScenarioInput,
  type ScenarioPresetId,
  scenarioPresets,
} from "@shadowfield/interference";
import { lineChart } from "@shadowfield/plot";
import { interferenceFigure } from "@shadowfield/plot/results";
import type { Form } from "../form.js";
import { fixed, grouped, literal, spaced } from "../format.js";
import type { Request, Result } from "../messages.js";

const LABELS = ["Correlated", "Independent"];
const FIRST_TRIALS = 400;

export const interferenceSettings = (form: Form) => ({
  preset: form.choice(
    "preset",
    "Layout and path loss",
    Object.keys(scenarioPresets) as ScenarioPresetId[],
    "gaussian-cluster",
  ),
  interferers: form.range("interferers", "Interferers", {
    initial: 1000,
    min: 2,
    max: 10_000,
    step: 1,
    isLogarithmic: true,
  }),
  sigmaDb: form.range("sigmaDb", "Spread (dB)", { initial: 8, min: 1, max: 14, step: 0.5 }),
  widthDeg: form.range("widthDeg", "Width in angle (°)", { initial: 60, min: 15, max: 180, step: 5 }),
  widthDb: form.range("widthDb", "Width in ratio (dB)", { initial: 6, min: 2, max: 20, step: 1 }),
  trials: form.range("trials", "Trials", {
    initial: 40_000,
    min: 1000,
    max: 1e6,
    step: 1000,
    isLogarithmic: true,
  }),
  seed: form.seed(),
});

const paperFigure = ([correlated, independent]: readonly InterferenceResult[], width: number) => ({
  svg: interferenceFigure(
    { ...correlated, independent: { ...independent, method: "simulation" } },
    { title: "Distribution", subtitle: "Bands are 95 % intervals.", width },
  ),
  description: "Both distributions on lognormal probability paper.",
});

function convergenceFigure(rounds: readonly InterferenceResult[][], width: number) {
  const curves = LABELS.map((label, i) => {
    const levels = rounds.map((round) => ({ trials: round[i].trials, ...round[i].quantiles[0] }));
    return {
      label,
      points: levels.map(({ trials, dbm }) => [trials, dbm] as const),
      band: levels.map(({ trials, lowDbm, highDbm }) => [trials, lowDbm, highDbm] as const),
    };
  });
  const heading = { title: "The 99 % level", subtitle: "More trials narrow the bands, not the gap." };
  return {
    svg: lineChart({ ...heading, xLabel: "Trials", yLabel: "Level (dBm)", curves, logAxes: ["x"], width }),
    description: "The 99 % level of both, against the number of trials.",
  };
}

export async function* runInterference(form: Form, { widths }: Request): AsyncGenerator<Result> {
  const { preset, interferers, sigmaDb, widthDeg, widthDb, trials, seed } = interferenceSettings(form);
  const sigma = { kind: "constant", db: sigmaDb } as const;
  const correlation = { kind: "angle-ratio-triangular", widthDeg, widthDb } as const;
  const correlated: ScenarioInput = { ...scenarioPresets[preset], interferers, sigma, correlation };
  const asNugget = { sigma: { ...sigma, db: 0 }, nuggetDb: sigmaDb };
  const options = {
    seed,
    trials,
    quantiles: [0.99],
    method: "field",
    resolution: 4,
    independent: false,
  } as const;
  const code = `import { aggregateInterference, scenarioPresets } from "@shadowfield/interference";

const correlated = {
  ...scenarioPresets[${literal(preset)}],
  interferers: ${interferers},
  sigma: ${literal(sigma)},
  correlation: ${literal(correlation)},
};
const independent = { ...correlated, ${literal(asNugget).slice(2)};
const options = ${literal(options)};
for (const scenario of [correlated, independent]) {
  const { quantiles, meanDbm } = await aggregateInterference(scenario, options);
  console.log(quantiles, meanDbm);
}`;

  const doublings = Math.ceil(Math.log2(trials / FIRST_TRIALS));
  const rounds: InterferenceResult[][] = [];
  for (const power of spaced(0, 1, doublings + 1)) {
    const sofar = { ...options, trials: Math.round(FIRST_TRIALS * (trials / FIRST_TRIALS) ** power) };
    const results = [
      await aggregateInterference(correlated, sofar),
      await aggregateInterference({ ...correlated, ...asNugget }, sofar),
    ];
    rounds.push(results);
    const [withDbm, withoutDbm] = results.map(({ quantiles }) => quantiles[0].dbm);
    yield {
      headline: `Assuming independence puts the 99 % level ${fixed(Math.abs(withDbm - withoutDbm))} dB too ${withDbm > withoutDbm ? "low" : "high"}`,
      text: `${grouped(interferers)} interferers, after ${grouped(sofar.trials)} trials of each. Both have the same mean power.`,
      figures: [paperFigure(results, widths.half), convergenceFigure(rounds, widths.half)],
      facts: [
        ["99 % level, correlated", `${fixed(withDbm, 2)} dBm`],
        ["99 % level, independent", `${fixed(withoutDbm, 2)} dBm`],
        ["Exact mean", `${fixed(results[0].meanDbm, 2)} dBm`],
      ],
      warnings: power === 1 ? [...new Set(results.flatMap(({ warnings }) => warnings))] : [],
      code,
      progress: power,
    };
  }
}
