import { pathLossField } from "@shadowfield/channel/parts";
import { InputError } from "@shadowfield/core";
import { correlationModel, type DistanceModel } from "@shadowfield/correlation";
import { sampleQuantile } from "@shadowfield/numerics";
import { heatMap, lineChart } from "@shadowfield/plot";
import {
  fitSurvey,
  type Interval,
  modelFile,
  radioMap,
  type Survey,
  type SurveyFit,
  variogram,
} from "@shadowfield/survey";
import type { Form } from "../form.js";
import { cellCenters, fixed, grouped, inRows, literal, spaced } from "../format.js";
import type { Figure, Request, Result } from "../messages.js";
import { readSurvey } from "./survey-table.js";

const CELLS = 60;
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

const extent = (values: ArrayLike<number>) => [0, 1].map((p) => sampleQuantile(values, p));

function trendFigure(
  { rssDbm, pointsM, distancesM, transmitterM }: Survey,
  { pathLoss }: SurveyFit,
  width: number,
): Figure {
  const [x0, y0] = transmitterM ?? [];
  const lengthsM = pointsM?.map(([x, y]) => Math.hypot(x - x0, y - y0)) ?? Array.from(distancesM ?? []);
  const [nearM, farM] = extent(lengthsM.filter((lengthM) => lengthM > 0));
  const lossDb = pathLoss && pathLossField.read(pathLoss, "pathLoss").lossDb;
  const line =
    lossDb &&
    spaced(Math.log(nearM), Math.log(farM), 40).map(
      (log) => [Math.exp(log), -lossDb(Math.exp(log))] as const,
    );
  const curves = [
    {
      label: "Readings",
      style: "cloud" as const,
      points: lengthsM.map((lengthM, i) => [lengthM, rssDbm[i]] as const),
    },
    ...(line ? [{ label: "Fit", points: line }] : []),
  ];
  return {
    svg: lineChart({
      title: "Path loss",
      xLabel: "Distance (m)",
      yLabel: "Level (dBm)",
      logAxes: ["x"],
      curves,
      width,
    }),
    description: "The readings against distance, and the fitted path loss.",
  };
}

function variogramFigure({ pointsM }: Survey, model: SurveyFit, width: number): Figure[] {
  const bins = pointsM
    ? variogram({ pointsM, residualsDb: model.residualsDb }).filter(({ pairs }) => pairs >= 30)
    : [];
  if (bins.length === 0) return [];
  const { sigmaDb, nuggetDb, correlation } = model.fit.workingModel ?? model;
  const at = correlation ? (correlationModel(correlation) as DistanceModel).at : () => 0;
  const modelled = spaced(0, bins[bins.length - 1].toM, 200).map(
    (distanceM) => [distanceM, (nuggetDb ?? 0) ** 2 + sigmaDb ** 2 * (1 - at(distanceM))] as const,
  );
  const svg = lineChart({
    title: "Variogram of the residuals",
    xLabel: "Distance between two readings (m)",
    yLabel: "Semivariance (dB²)",
    yIncludes: [0],
    curves: [
      { label: "Model", points: modelled },
      { label: "Measured", style: "dots", points: bins.map((bin) => [bin.meanDistanceM, bin.semivariance]) },
    ],
    width,
  });
  return [
    { svg, description: "How much two residuals differ against their distance, measured and modelled." },
  ];
}

function mapFigure(survey: Survey, model: SurveyFit, robust: boolean, width: number): Figure[] {
  const { pointsM, transmitterM } = survey;
  if (!pointsM || !transmitterM) return [];
  const [x0, y0] = transmitterM;
  const extents = [0, 1].map((axis) => extent(pointsM.map((point) => point[axis] - transmitterM[axis])));
  const halfM = 0.52 * Math.max(...extents.map(([low, high]) => high - low)) || 1;
  const [midX, midY] = extents.map(([low, high]) => (low + high) / 2);
  const cells = cellCenters([-halfM, halfM], CELLS).map(([x, y]) => [x0 + midX + x, y0 + midY + y]);
  const { rssDbm } = radioMap(survey, model, { robust }).predict(cells);
  const svg = heatMap({
    title: "Predicted level",
    xLabel: "East of the transmitter (m)",
    yLabel: "North of it (m)",
    valueLabel: "Level (dBm)",
    rows: inRows(rssDbm, CELLS),
    xEdges: [midX - halfM, midX + halfM],
    yEdges: [midY - halfM, midY + halfM],
    range: [sampleQuantile(rssDbm, 0.002), sampleQuantile(rssDbm, 0.998)],
    width,
  });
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

export function* runFit(form: Form, { upload, widths: { half: width } }: Request): Generator<Result> {
  if (!upload) throw new InputError("The sample could not be loaded. Choose a file of your own.");
  const { transmitter, missing, options } = fitSettings(form);
  const { survey, epsg, warnings, imports, steps } = readSurvey(upload, transmitter, missing);
  const model = fitSurvey(survey, options);
  const { correlation, fit } = model;
  const result = {
    headline: `A fit to the ${grouped(survey.rssDbm.length)} readings of ${upload.name}`,
    text: [
      correlation ? `The correlation model is ${correlation.kind}.` : "It has no correlation model.",
      fit.outliers ? `Readings set aside: ${fit.outliers.length}.` : "",
    ].join(" "),
    figures: [trendFigure(survey, model, width), ...variogramFigure(survey, model, width)],
    facts: estimatesOf(model),
    warnings: [...warnings, ...model.warnings],
    download: { name: "model.json", text: JSON.stringify(modelFile({ ...model, epsg }), null, 2) },
    code: [
      ...imports,
      'import { fitSurvey } from "@shadowfield/survey";\n',
      ...steps,
      `\nconst { pathLoss, sigmaDb, nuggetDb, fit } = fitSurvey(survey, ${literal(options)});`,
      "console.log(pathLoss, sigmaDb, nuggetDb, fit.decorrelationM, fit.intervals);",
    ].join("\n"),
  };
  yield { ...result, progress: 0.7 };
  yield { ...result, figures: [...result.figures, ...mapFigure(survey, model, options.robust, width)] };
}
