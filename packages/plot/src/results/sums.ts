import { unlessRefused } from "@shadowfield/core/parts";
import type { CellularAnalysis, CellularSimulation } from "@shadowfield/interference";
import type { Comparison, SumDistribution } from "@shadowfield/lognormal-sum";
import { arrangeFigures } from "../arrange.js";
import { type PaperCurve, probabilityPaper } from "../probability-paper.js";
import { type Heading, paperProbabilities, withTitle } from "./common.js";

/** What to draw beside a distribution. */
export interface LevelsFigureOptions extends Heading {
  /** Levels to mark. */
  readonly thresholdsDb?: readonly number[];
}

/** What to draw of a sum. */
export interface SumFigureOptions extends LevelsFigureOptions {
  /** Probabilities that the curves must reach. */
  readonly quantiles?: readonly number[];
  /** Draws its approximations against the truth instead, the best first. */
  readonly comparison?: Comparison;
}

const PER_PANEL = 4;
/** An approximation is cut off this far outside the truth, so that a wild one leaves the others readable. */
const MARGIN_DB = 20;

function curveOf(
  label: string,
  { quantile }: SumDistribution,
  probabilities: readonly number[],
  [lowDb, highDb] = [-Infinity, Infinity],
): PaperCurve {
  const points = probabilities.map((p) => ({ p, db: unlessRefused(() => quantile(p)) ?? NaN }));
  return { label, points: points.filter(({ db }) => db >= lowDb && db <= highDb) };
}

/** The distribution of a sum of lognormals on lognormal paper. */
export function sumFigure(sum: SumDistribution, options: SumFigureOptions = {}): string {
  const {
    quantiles: asked = [0.5],
    comparison,
    thresholdsDb,
    ...heading
  } = withTitle(options, "A sum of lognormals", "quantiles", "comparison", "thresholdsDb");
  const levelLabel = "Level of the sum (dB)";
  // An estimator samples again for every point.
  const own =
    "estimate" in sum
      ? paperProbabilities([...asked, asked[0] < 0.5 ? 0.01 : 0.99], 9)
      : paperProbabilities([...asked, 1e-4, 1 - 1e-4]);
  if (!comparison)
    return probabilityPaper({
      ...heading,
      levelLabel,
      thresholdsDb,
      curves: [curveOf(sum.method, sum, own)],
    });
  const probabilities = paperProbabilities([...asked, 1e-4, 1 - 1e-4]);
  const truth = curveOf("True", comparison.truth, probabilities);
  const range: [number, number] = [
    truth.points[0].db - MARGIN_DB,
    truth.points[truth.points.length - 1].db + MARGIN_DB,
  ];
  const { methods } = comparison;
  const figures = Array.from({ length: Math.ceil(methods.length / PER_PANEL) }, (_, k) => {
    const shown = methods.slice(k * PER_PANEL, (k + 1) * PER_PANEL);
    const curves = [
      truth,
      ...shown.map(({ method, distribution }) => curveOf(method, distribution, probabilities, range)),
    ];
    return probabilityPaper({
      title: `Ranks ${k * PER_PANEL + 1} to ${k * PER_PANEL + shown.length}, by the worst error`,
      levelLabel,
      curves,
    });
  });
  return arrangeFigures({ ...heading, figures });
}

/** The interference and the SIR of a cellular network, with the closed forms beside the simulation. */
export function cellularFigure(
  simulation: CellularSimulation,
  analysis: CellularAnalysis,
  options: LevelsFigureOptions = {},
): string {
  const { thresholdsDb, ...heading } = withTitle(options, "A cellular network", "thresholdsDb");
  const tail = Math.min(0.1, Math.max(1e-5, 10 / simulation.trials));
  const probabilities = paperProbabilities([tail, 1 - tail]);
  const fits = Object.entries({
    "Lognormal fit": analysis.bernoulliLognormal,
    "Power lognormal fit": analysis.bernoulliPowerLognormal,
  });
  const interference = probabilityPaper({
    title: "Interference, given that there is any",
    levelLabel: "Level (dB)",
    curves: [
      { label: "Simulated", points: probabilities.map(simulation.interference) },
      ...fits.flatMap(([label, fit]) => (fit ? [curveOf(label, fit.active, probabilities)] : [])),
    ],
  });
  const sir = probabilityPaper({
    title: "Ratio of signal to interference",
    levelLabel: "SIR (dB)",
    curves: [
      { label: "Simulated", points: probabilities.map((p) => simulation.sir(p * simulation.anyActive)) },
    ],
    thresholdsDb,
  });
  return arrangeFigures({ ...heading, figures: [interference, sir] });
}
