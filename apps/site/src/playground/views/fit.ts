import { InputError, type OptionWording } from "@shadowfield/core";
import { gridCells, gridOver } from "@shadowfield/io";
import { fitPanels, predictionPanels } from "@shadowfield/plot/parts";
import { readSurvey } from "@shadowfield/readings";
import {
  fitSurvey,
  type Interval,
  modelFile,
  radioMap,
  type Survey,
  type SurveyFit,
} from "@shadowfield/survey";
import { type Form, pairsIn } from "../form.js";
import { fixed, grouped, literal } from "../format.js";
import type { Figure, Request, Result, Upload } from "../messages.js";

const CELLS = 60;
/** A fit of this many takes several seconds. */
const MOST_READINGS = 20_000;
const KINDS = ["auto", "exponential", "gaussian", "matern", "none"] as const;

export function fitSettings(form: Form) {
  form.file(
    "Drop a CSV here, or choose one",
    "It needs rss_dbm, and x_m and y_m, lat and lon, or distance_m. It stays on your device.",
  );
  return {
    transmitter: form.text(
      "transmitter",
      "Transmitter",
      "48.137,11.575",
      "As lat,lon or x,y, like the file's rows",
    ),
    missing: form
      .text("missing", "Values that mean no reading", "")
      .split(/[\s,;]+/)
      .filter(Boolean),
    options: {
      correlation: form.choice("correlation", "Correlation model", KINDS, "auto"),
      robust: form.check("robust", "Set outliers aside", false),
      validate: false,
    },
  };
}

/** What the form calls the options that a message may advise. */
const LABELS: Readonly<Record<string, string>> = {
  transmitter: '"Transmitter"',
  missing: '"Values that mean no reading"',
};
const describeOption: OptionWording = (option, value) =>
  `${LABELS[option] ?? `the option ${option} of the library`}${value === undefined ? "" : ` as ${value}`}`;

const DESCRIPTIONS = [
  "The readings against distance, and the fitted path loss.",
  "How much two residuals differ against their distance, measured and modelled.",
];

async function readUpload(
  { name: source, bytes }: Upload,
  transmitterText: string,
  missing: readonly string[],
) {
  const plain = await readSurvey(bytes, { source, missing, describeOption });
  const { length } = plain.survey.rssDbm;
  if (length > MOST_READINGS)
    throw new InputError(
      `${source} has ${grouped(length)} readings, and the playground takes ${grouped(MOST_READINGS)}. The command \`shadowfield fit\` takes a million.`,
    );
  if (plain.survey.distancesM || !plain.survey.pointsM) return { ...plain, options: { source, missing } };
  const [transmitter, ...more] = pairsIn(transmitterText) ?? [];
  if (!transmitter || more.length > 0)
    throw new InputError(
      `Enter the transmitter's position as ${plain.projection ? "lat,lon" : "x,y"}, like the rows of ${source}.`,
    );
  const options = { source, missing, transmitter };
  return { ...(await readSurvey(bytes, { ...options, describeOption })), options };
}

/** The path loss, and the variogram if the readings give one. The panels after those are of the residuals. */
function fitFigures(survey: Survey, model: SurveyFit, width: number): Figure[] {
  const panels = fitPanels(survey, model, { width });
  return panels.slice(0, survey.pointsM ? -2 : -1).map((svg, k) => ({ svg, description: DESCRIPTIONS[k] }));
}

function mapFigures(survey: Survey, model: SurveyFit, robust: boolean, width: number): Figure[] {
  if (!survey.pointsM || !survey.transmitterM) return [];
  const grid = gridOver(survey.pointsM, { cells: CELLS });
  const [svg] = predictionPanels(radioMap(survey, model, { robust }).predict(gridCells(grid)), grid, width);
  return [{ svg, description: "A map of the level that the fit predicts." }];
}

function estimatesOf({ pathLoss, sigmaDb, nuggetDb, fit: { intervals, decorrelationM } }: SurveyFit) {
  const estimate = (name: string, value: number | null, unit: string, interval?: Interval) => {
    const digits = unit === " m" && Number(value) > 10 ? 1 : 2;
    const ends = interval?.map((end) => (end === null ? "open" : fixed(end, digits)));
    return value === null
      ? ([name, "unknown"] as const)
      : ([name, fixed(value, digits) + unit, ends && `95 %: ${ends.join(" to ")}`] as const);
  };
  return [
    estimate(
      "Exponent",
      pathLoss && "exponent" in pathLoss ? pathLoss.exponent : null,
      "",
      intervals.exponents[0],
    ),
    estimate("Sigma", sigmaDb, " dB", intervals.sigmaDb),
    estimate("Nugget", nuggetDb, " dB", intervals.nuggetDb),
    estimate("Decorrelation", decorrelationM, " m", intervals.decorrelationM),
  ];
}

export async function* runFit(
  form: Form,
  { upload, widths: { half: width } }: Request,
): AsyncGenerator<Result> {
  if (!upload) throw new InputError("The sample could not be loaded. Choose a file of your own.");
  const { transmitter, missing, options } = fitSettings(form);
  const { survey, epsg, warnings, options: reading } = await readUpload(upload, transmitter, missing);
  const model = fitSurvey(survey, options);
  const { correlation, fit } = model;
  const result = {
    headline: `A fit to the ${grouped(survey.rssDbm.length)} readings of ${upload.name}`,
    text: [
      correlation ? `The correlation model is ${correlation.kind}.` : "It has no correlation model.",
      fit.outliers ? `Readings set aside: ${fit.outliers.length}.` : "",
    ].join(" "),
    figures: fitFigures(survey, model, width),
    facts: estimatesOf(model),
    warnings: [...warnings, ...model.warnings],
    download: { name: "model.json", text: JSON.stringify(modelFile({ ...model, epsg }), null, 2) },
    code: [
      'import { readFileSync } from "node:fs";',
      'import { readSurvey } from "@shadowfield/readings";',
      'import { fitSurvey } from "@shadowfield/survey";\n',
      `const { survey } = await readSurvey(readFileSync(${literal(upload.name)}), ${literal(reading)});`,
      `const { pathLoss, sigmaDb, nuggetDb, fit } = fitSurvey(survey, ${literal(options)});`,
      "console.log(pathLoss, sigmaDb, nuggetDb, fit.decorrelationM, fit.intervals);",
    ].join("\n"),
  };
  yield { ...result, progress: 0.7 };
  yield { ...result, figures: [...result.figures, ...mapFigures(survey, model, options.robust, width)] };
}
