import { pathLossField } from "@shadowfield/channel/parts";
import { correlationModel, type DistanceModel } from "@shadowfield/correlation";
import type { ChannelModel } from "@shadowfield/model";
import { normalQuantile, sampleQuantile } from "@shadowfield/numerics";
import { type Finding, type Survey, type SurveyFit, variogram } from "@shadowfield/survey";
import { arrangeFigures } from "../arrange.js";
import { type Curve, lineChart } from "../charts.js";
import { pointMap } from "../point-map.js";
import { type Heading, METRES, thinnedTo, withTitle } from "./common.js";

/** A heading, and the line of the file that each reading came from. */
export interface ReadingsFigureOptions extends Heading {
  /** Readings without distances are drawn against these. Default: their numbers. */
  readonly lines?: readonly number[];
}

/** What the panels share. */
interface Panels extends Pick<ReadingsFigureOptions, "lines"> {
  readonly width?: number;
}

/** A model, with its residuals if it is a fit. */
type Fitted = ChannelModel & Partial<Pick<SurveyFit, "residualsDb">>;

const MAX_DOTS = 2500;

const steps = (count: number) => Array.from({ length: count + 1 }, (_, k) => k / count);
const thinned = thinnedTo(MAX_DOTS);

function distancesOf({
  pointsM,
  distancesM,
  transmitterM,
  transmitterIds,
  transmitters,
}: Survey): number[] | undefined {
  const places = new Map(transmitters?.map(({ id, positionM }) => [id, positionM]));
  const siteOf = (i: number) =>
    transmitterM ?? (transmitterIds ? places.get(transmitterIds[i]) : transmitters?.[0].positionM);
  if (pointsM && siteOf(0))
    return pointsM.map((point, i) => Math.hypot(...point.map((x, axis) => x - (siteOf(i)?.[axis] ?? x))));
  return distancesM ? Array.from(distancesM) : undefined;
}

function levelChart(
  survey: Survey,
  { lines, width }: Panels,
  title: string,
  levels: readonly number[],
  curvesAt: (xs: readonly number[]) => Curve[],
): string {
  const distancesM = distancesOf(survey);
  const xs = distancesM ?? lines ?? levels.map((_, i) => i + 1);
  const curves = [
    { label: "Readings", style: "cloud" as const, points: xs.map((x, i) => [x, levels[i]] as const) },
    ...curvesAt(xs),
  ];
  return lineChart({
    title,
    xLabel: distancesM ? "Distance (m)" : lines ? "Line of the file" : "Reading",
    width,
    yLabel: "Level (dBm)",
    logAxes: distancesM ? ["x"] : [],
    curves,
  });
}

/** The readings against distance, with those that the findings of `auditSurvey` name. */
export function auditFigure(
  survey: Survey,
  findings: readonly Finding[],
  options: ReadingsFigureOptions = {},
): string {
  const { title, lines } = withTitle(options, "Readings", "lines");
  const rssDbm = Array.from(survey.rssDbm);
  const flagged = new Set(findings.flatMap(({ rows }) => rows));
  return levelChart(survey, { lines }, title, rssDbm, (xs) =>
    flagged.size === 0
      ? []
      : [
          {
            label: "On a line that the audit names",
            style: "dots",
            points: thinned(xs.flatMap((x, i) => (flagged.has(i) ? [[x, rssDbm[i]] as const] : []))),
          },
        ],
  );
}

function variogramChart({ pointsM, transmitterIds }: Survey, model: Fitted, { width }: Panels): string[] {
  if (!pointsM || pointsM.length < 2 || !model.residualsDb) return [];
  const bins = variogram({ pointsM, residualsDb: model.residualsDb, transmitterIds }).filter(
    ({ pairs }) => pairs >= Math.min(30, pointsM.length / 4),
  );
  if (bins.length === 0) return [];
  const { sigmaDb, nuggetDb, correlation } = model.fit?.workingModel ?? model;
  const at = correlation ? (correlationModel(correlation) as DistanceModel).at : () => 0;
  const modelled = steps(150)
    .map((share) => share ** 2 * bins[bins.length - 1].toM)
    .map(
      (distanceM) => [distanceM, (nuggetDb ?? 0) ** 2 + (sigmaDb ?? 0) ** 2 * (1 - at(distanceM))] as const,
    );
  const curves: Curve[] = [
    { label: "Model", points: modelled },
    { label: "Measured", style: "dots", points: bins.map((bin) => [bin.meanDistanceM, bin.semivariance]) },
    {
      label: "Measured, robustly",
      style: "dots",
      points: bins.map((bin) => [bin.meanDistanceM, bin.robustSemivariance]),
    },
  ];
  return [
    lineChart({
      title: "Variogram of the residuals",
      xLabel: "Distance between two readings (m)",
      yLabel: "Half the mean squared difference (dB²)",
      yIncludes: [0],
      width,
      curves,
    }),
  ];
}

/** The path loss, the variogram, and the residuals' law and map, as far as the readings allow. */
export function fitPanels(survey: Survey, model: Fitted, panels: Panels = {}): string[] {
  const { pointsM, transmitterIds } = survey;
  const rssDbm = Array.from(survey.rssDbm);
  const { pathLoss, transmitters = [] } = model;
  const { width } = panels;
  const powers = new Map(transmitters.map(({ id, powerDbm }) => [id, powerDbm]));
  const levels = rssDbm.map(
    (level, i) => level - (powers.get(transmitterIds?.[i] ?? transmitters[0]?.id) ?? 0),
  );
  const lossDb = pathLoss && pathLossField.read(pathLoss, "pathLoss").lossDb;
  const isLevelled = [...powers.values()].some((powerDbm) => powerDbm !== 0) && lossDb;
  const trend = levelChart(
    survey,
    panels,
    isLevelled ? "Path loss, for a transmitter of 0 dBm" : "Path loss",
    lossDb ? levels : rssDbm,
    (xs) => {
      const [nearM, farM] = [0, 1].map((p) =>
        sampleQuantile(
          xs.filter((x) => x > 0),
          p,
        ),
      );
      return lossDb
        ? [
            {
              label: "Fit",
              points: steps(100)
                .map((share) => nearM * (farM / nearM) ** share)
                .map((distanceM) => [distanceM, -lossDb(distanceM)]),
            },
          ]
        : [];
    },
  );
  const distancesM = distancesOf(survey);
  const residuals = model.residualsDb
    ? [...model.residualsDb]
    : levels.map((level, i) => level + (lossDb?.(Number(distancesM?.[i])) ?? 0));
  const spreadDb = Math.hypot(model.sigmaDb ?? 0, model.nuggetDb ?? 0);
  const ranked = residuals
    .toSorted((a, b) => a - b)
    .map((residual, k) => [normalQuantile((k + 0.5) / residuals.length), residual] as const);
  const law = lineChart({
    title: "Residuals against a normal law",
    xLabel: "Normal score",
    yLabel: "Residual (dB)",
    width,
    curves: [
      {
        label: "Readings",
        style: "cloud",
        points: [
          ...ranked.slice(0, 30),
          ...thinned(ranked.slice(30, -30)),
          ...ranked.slice(Math.max(30, ranked.length - 30)),
        ],
      },
      { label: "Model", points: [ranked[0][0], -ranked[0][0]].map((score) => [score, score * spreadDb]) },
    ],
  });
  const placed =
    pointsM && transmitters.length === 1
      ? [
          pointMap({
            title: "Residuals on the ground",
            subtitle: "Area shows the size; filled is a gain, open is a loss.",
            ...METRES,
            width,
            points: thinned(pointsM.map(([x, y], i) => ({ x, y, weight: residuals[i] }))),
          }),
        ]
      : [];
  return [trend, ...variogramChart(survey, model, panels), law, ...placed];
}

/** A fit to a survey: the path loss, the variogram, and the residuals' distribution and map. */
export function fitFigure(survey: Survey, model: ChannelModel, options: ReadingsFigureOptions = {}): string {
  const { lines, ...heading } = withTitle(options, "A fitted model", "lines");
  return arrangeFigures({ ...heading, figures: fitPanels(survey, model, { lines }) });
}
