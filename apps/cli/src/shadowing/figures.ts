import type { Point } from "@shadowfield/core";
import { thinnedTo } from "../figures.js";
import type { Grid, RoutePoints } from "@shadowfield/fields";
import type { Connectivity, NetworkStatistics } from "@shadowfield/links";
import { arrangeFigures, heatMap, lineChart, pointMap } from "@shadowfield/plot";
import { summaryOf } from "../channel.js";

const METRES = { xLabel: "x (m)", yLabel: "y (m)" };
const SHADOWING = "Shadowing (dB)";
const MAX_PANELS = 6;
/** More points than this would only blacken a figure and swell its file. */
const MAX_DRAWN = 4000;

const thinned = thinnedTo(MAX_DRAWN);

export function mapFigure(
  title: string,
  subtitle: string,
  { size, stepM, originM }: Required<Grid>,
  sites: readonly Float64Array[][],
  measuredM: readonly Point[] = [],
): string {
  const [xEdges, yEdges] = originM.map(
    (startM, axis) => [startM - stepM / 2, startM + (size[axis] - 0.5) * stepM] as const,
  );
  const shown = sites.slice(0, MAX_PANELS);
  const { minDb, maxDb } = summaryOf(shown.flat());
  const isInside = ([x, y]: Point) => x >= xEdges[0] && x <= xEdges[1] && y >= yEdges[0] && y <= yEdges[1];
  const markers =
    measuredM.length > 300 ? [] : measuredM.filter(isInside).map(([x, y]) => ({ x, y, label: "" }));
  const shared = {
    ...METRES,
    valueLabel: SHADOWING,
    xEdges,
    yEdges,
    limit: Math.max(-minDb, maxDb) || 1,
    markers,
  };
  if (sites.length === 1) return heatMap({ ...shared, title, subtitle, rows: sites[0], width: 900 });
  const figures = shown.map((rows, site) => heatMap({ ...shared, title: `Site ${site + 1}`, rows }));
  return arrangeFigures({ title, subtitle, figures, columns: shown.length === 4 ? 2 : 3 });
}

function valuesAtPoints(
  title: string,
  pointsM: readonly Point[],
  weights: ArrayLike<number>,
  subtitle: string,
): string {
  return pointMap({
    title,
    subtitle,
    ...METRES,
    points: thinned(pointsM.map(([x, y], i) => ({ x, y, weight: weights[i] }))),
  });
}

const SIGNS = "Area shows the size; filled is a gain, open is a loss.";

export function pointsFigure(
  title: string,
  subtitle: string,
  pointsM: readonly Point[],
  valuesDb: Float64Array,
): string {
  const sorted = valuesDb.toSorted();
  const points = thinned([...sorted].map((db, i) => [db, (i + 0.5) / sorted.length] as const));
  const distribution = lineChart({
    title: "Distribution",
    xLabel: SHADOWING,
    yLabel: "Share of the points at or below",
    curves: [{ label: "", points }],
    yIncludes: [0, 1],
  });
  return arrangeFigures({
    title,
    subtitle,
    figures: [valuesAtPoints("The points", pointsM, valuesDb, SIGNS), distribution],
  });
}

export function routeFigure(
  title: string,
  subtitle: string,
  ways: readonly (RoutePoints & { readonly id: string })[],
  sites: readonly Float64Array[],
): string {
  let first = 0;
  const curves = ways.slice(0, 4).flatMap(({ id, travelledM, timesS }) => {
    const start = (first += travelledM.length) - travelledM.length;
    return sites.slice(0, 4).map((values, site) => ({
      label: [ways.length > 1 && `node ${id}`, sites.length > 1 && `site ${site + 1}`]
        .filter(Boolean)
        .join(", "),
      points: thinned((timesS ?? travelledM).map((x, i) => [x, values[start + i]] as const)),
    }));
  });
  const part = ways.length * sites.length > 4 ? `The first 4 of ${ways.length * sites.length}` : "";
  const chart = lineChart({
    title: "Along the way",
    subtitle: part,
    xLabel: ways[0].timesS ? "Time (s)" : "Distance travelled (m)",
    yLabel: SHADOWING,
    curves: curves.slice(0, 4),
  });
  const places = valuesAtPoints(
    sites.length > 1 ? "On the ground, for site 1" : "On the ground",
    ways.flatMap(({ pointsM }) => pointsM),
    sites[0],
    SIGNS,
  );
  return arrangeFigures({ title, subtitle, figures: [chart, places] });
}

export function linksFigure(
  title: string,
  subtitle: string,
  matrix: Float64Array,
  timeS: number | undefined,
): string {
  const nodes = Math.sqrt(matrix.length);
  const rows = Array.from({ length: nodes }, (_, a) => matrix.subarray(a * nodes, (a + 1) * nodes));
  const edges = [0.5, nodes + 0.5] as const;
  const when = timeS === undefined ? "" : `; drawn at ${timeS} s`;
  return heatMap({
    title,
    subtitle: subtitle + when,
    xLabel: "To, in the order of the input",
    yLabel: "From",
    valueLabel: SHADOWING,
    rows,
    xEdges: edges,
    yEdges: edges,
    downward: true,
    width: 800,
  });
}

export function networkFigure(
  title: string,
  subtitle: string,
  pointsM: readonly Point[],
  result: Connectivity,
): string {
  const curve = (label: string, { degreeDistribution }: NetworkStatistics) => ({
    label,
    points: [...degreeDistribution.entries()],
  });
  const curves = [curve("Correlated", result), curve("Independent", result.independent)];
  const figures = [
    valuesAtPoints(
      "The nodes",
      pointsM,
      result.degrees.map(({ value }) => value),
      "Area shows the mean number of neighbours.",
    ),
    lineChart({
      title: "Degree",
      xLabel: "Number of neighbours",
      yLabel: "Share of the nodes",
      curves,
      yIncludes: [0],
    }),
  ];
  return arrangeFigures({ title, subtitle, figures });
}
