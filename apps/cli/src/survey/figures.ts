import { pathLossField } from "@shadowfield/channel/parts";
import type { Point } from "@shadowfield/core";
import { correlationModel, type DistanceModel } from "@shadowfield/correlation";
import type { Grid } from "@shadowfield/fields";
import { normalQuantile, sampleQuantile } from "@shadowfield/numerics";
import { arrangeFigures, type Curve, heatMap, lineChart, pointMap } from "@shadowfield/plot";
import { type Prediction, variogram } from "@shadowfield/survey";
import { thinnedTo } from "../figures.js";
import type { Findings } from "./audit.js";
import type { Fitted } from "./fitted.js";
import type { Readings } from "./readings.js";

const METRES = { xLabel: "x (m)", yLabel: "y (m)" };
const MAX_DOTS = 2500;

const steps = (count: number) => Array.from({ length: count + 1 }, (_, k) => k / count);
const thinned = thinnedTo(MAX_DOTS);

function distancesOf({
  input: { pointsM, distancesM, transmitterM, transmitterIds, transmitters },
}: Readings): number[] | undefined {
  const places = new Map(transmitters?.map(({ id, positionM }) => [id, positionM]));
  const siteOf = (i: number) =>
    transmitterM ?? (transmitterIds ? places.get(transmitterIds[i]) : transmitters?.[0].positionM);
  if (pointsM && siteOf(0))
    return pointsM.map((point, i) => Math.hypot(...point.map((x, axis) => x - (siteOf(i)?.[axis] ?? x))));
  return distancesM ? Array.from(distancesM) : undefined;
}

function levelChart(
  readings: Readings,
  title: string,
  levels: readonly number[],
  curvesAt: (xs: readonly number[]) => Curve[],
): string {
  const distancesM = distancesOf(readings);
  const xs = distancesM ?? readings.lines;
  const curves = [
    { label: "Readings", style: "cloud" as const, points: xs.map((x, i) => [x, levels[i]] as const) },
    ...curvesAt(xs),
  ];
  return lineChart({
    title,
    xLabel: distancesM ? "Distance (m)" : "Line of the file",
    yLabel: "Level (dBm)",
    logAxes: distancesM ? ["x"] : [],
    curves,
  });
}

export function readingsFigure(title: string, readings: Readings, findings: Findings): string {
  const { rssDbm } = readings.input;
  const flagged = new Set(findings.flatMap(({ lines }) => lines));
  return levelChart(readings, title, rssDbm, (xs) =>
    flagged.size === 0
      ? []
      : [
          {
            label: "On a line that the audit names",
            style: "dots",
            points: thinned(
              xs.flatMap((x, i) => (flagged.has(readings.lines[i]) ? [[x, rssDbm[i]] as const] : [])),
            ),
          },
        ],
  );
}

function variogramChart({ input: { pointsM, transmitterIds } }: Readings, { survey }: Fitted): string[] {
  if (!pointsM || pointsM.length < 2 || !survey) return [];
  const bins = variogram({ pointsM, residualsDb: survey.residualsDb, transmitterIds }).filter(
    ({ pairs }) => pairs >= Math.min(30, pointsM.length / 4),
  );
  if (bins.length === 0) return [];
  const { sigmaDb, nuggetDb, correlation } = survey.fit.workingModel ?? survey;
  const at = correlation ? (correlationModel(correlation) as DistanceModel).at : () => 0;
  const modelled = steps(150)
    .map((share) => share ** 2 * bins[bins.length - 1].toM)
    .map((distanceM) => [distanceM, (nuggetDb ?? 0) ** 2 + sigmaDb ** 2 * (1 - at(distanceM))] as const);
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
      curves,
    }),
  ];
}

/** The path loss, the variogram, and the residuals' law and map, as far as the readings allow. */
export function fitCharts(readings: Readings, found: Fitted): string[] {
  const { rssDbm, pointsM, transmitterIds } = readings.input;
  const { pathLoss, transmitters = [] } = found.model;
  const powers = new Map(transmitters.map(({ id, powerDbm }) => [id, powerDbm]));
  const levels = rssDbm.map(
    (level, i) => level - (powers.get(transmitterIds?.[i] ?? transmitters[0]?.id) ?? 0),
  );
  const lossDb = pathLoss && pathLossField.read(pathLoss, "pathLoss").lossDb;
  const isLevelled = [...powers.values()].some((powerDbm) => powerDbm !== 0) && lossDb;
  const trend = levelChart(
    readings,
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
  const distancesM = distancesOf(readings);
  const residuals = found.survey
    ? [...found.survey.residualsDb]
    : levels.map((level, i) => level + (lossDb?.(Number(distancesM?.[i])) ?? 0));
  const spreadDb = Math.hypot(found.model.sigmaDb ?? 0, found.model.nuggetDb ?? 0);
  const ranked = residuals
    .toSorted((a, b) => a - b)
    .map((residual, k) => [normalQuantile((k + 0.5) / residuals.length), residual] as const);
  const law = lineChart({
    title: "Residuals against a normal law",
    xLabel: "Normal score",
    yLabel: "Residual (dB)",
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
            points: thinned(pointsM.map(([x, y], i) => ({ x, y, weight: residuals[i] }))),
          }),
        ]
      : [];
  return [trend, ...variogramChart(readings, found), law, ...placed];
}

export const fitFigure = (title: string, readings: Readings, found: Fitted) =>
  arrangeFigures({ title, figures: fitCharts(readings, found) });

export function mapCharts(
  { size: [nx, ny], stepM, originM }: Required<Grid>,
  { rssDbm, sdDb, coverage }: Prediction,
): string[] {
  const [xEdges, yEdges] = originM.map(
    (startM, axis) => [startM - stepM / 2, startM + ([nx, ny][axis] - 0.5) * stepM] as const,
  );
  const layer = (
    title: string,
    valueLabel: string,
    values: Float64Array,
    range = [0.001, 0.999].map((p) => sampleQuantile(values, p)),
  ) =>
    heatMap({
      title,
      ...METRES,
      valueLabel,
      xEdges,
      yEdges,
      range: [range[0], range[1]],
      rows: Array.from({ length: ny }, (_, j) => values.subarray(j * nx, (j + 1) * nx)),
    });
  return [
    layer("Predicted level", "Level (dBm)", rssDbm),
    layer("Spread of a new reading", "Spread (dB)", sdDb),
    ...(coverage ? [layer("Coverage", "Probability", coverage, [0, 1])] : []),
  ];
}

export function predictionFigure(
  title: string,
  grid: Required<Grid> | undefined,
  pointsM: readonly Point[],
  found: Prediction,
): string {
  if (grid) return arrangeFigures({ title, figures: mapCharts(grid, found), columns: 3 });
  const some = thinned([...pointsM.keys()]);
  const band = some.map(
    (i) => [i + 1, found.rssDbm[i] - 1.96 * found.sdDb[i], found.rssDbm[i] + 1.96 * found.sdDb[i]] as const,
  );
  const curves: Curve[] = [
    {
      label: "Level, and the 95 % interval of a reading",
      style: some.length < 50 ? "dots" : "line",
      points: some.map((i) => [i + 1, found.rssDbm[i]]),
      // The band of a single point needs a width.
      band:
        band.length > 1
          ? band
          : band.flatMap(([x, ...ends]) => [x - 0.5, x + 0.5].map((at) => [at, ...ends] as const)),
    },
  ];
  return lineChart({
    title,
    xLabel: "Point, in the order of the input",
    yLabel: "Level (dBm)",
    curves,
    width: 800,
  });
}
