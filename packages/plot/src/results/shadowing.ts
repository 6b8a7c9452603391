import type { Point } from "@shadowfield/core";
import type { Grid, RoutePoints } from "@shadowfield/fields";
import type { AllLinks, Connectivity, NetworkStatistics } from "@shadowfield/links";
import { arrangeFigures } from "../arrange.js";
import { lineChart } from "../charts.js";
import { heatMap } from "../heat-map.js";
import { pointMap } from "../point-map.js";
import { edgesOf, type Heading, inRows, METRES, thinnedTo, withTitle } from "./common.js";

const SHADOWING = "Shadowing (dB)";
const MAX_PANELS = 6;
/** More points than this would only blacken a figure and swell its file. */
const MAX_DRAWN = 4000;

const thinned = thinnedTo(MAX_DRAWN);

/** Shadowing on a grid. */
export interface GridValues extends Required<Grid> {
  /** A row after another, and for several sites a map after another. */
  readonly valuesDb: Float64Array;
  /** Places to mark, such as those of the measurements that it agrees with. */
  readonly measuredM?: readonly Point[];
}

/** A heat map of shadowing, or a panel for each of the first six sites. It takes a map that `mapSampler` drew. */
export function mapFigure(map: GridValues, heading: Heading = {}): string {
  const { title, subtitle } = withTitle(heading, "Shadowing");
  const { size, valuesDb, measuredM = [] } = map;
  const { edges, isInside } = edgesOf(map);
  const shownDb = valuesDb.subarray(0, MAX_PANELS * size[0] * size[1]);
  const shown = inRows(inRows(shownDb, size[0]), size[1]).map((rows) => Array.from(rows));
  const markers =
    measuredM.length > 300 ? [] : measuredM.filter(isInside).map(([x, y]) => ({ x, y, label: "" }));
  const shared = {
    ...METRES,
    valueLabel: SHADOWING,
    ...edges,
    limit: shownDb.reduce((most, db) => Math.max(most, Math.abs(db)), 0) || 1,
    markers,
  };
  if (shown.length === 1) return heatMap({ ...shared, title, subtitle, rows: shown[0], width: 900 });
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

/** Shadowing at scattered points, beside its distribution. */
export function pointsFigure(
  pointsM: readonly Point[],
  valuesDb: Float64Array,
  heading: Heading = {},
): string {
  const { title, subtitle } = withTitle(heading, "Shadowing");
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

/**
 * Shadowing along routes, and on the ground.
 * @param sites - For each site, the values along all the routes, one after another.
 */
export function routeFigure(
  ways: readonly (RoutePoints & { readonly id?: string })[],
  sites: readonly Float64Array[],
  heading: Heading = {},
): string {
  const { title, subtitle } = withTitle(heading, "Shadowing along the way");
  let first = 0;
  const curves = ways.slice(0, 4).flatMap(({ id, travelledM, timesS }, k) => {
    const start = (first += travelledM.length) - travelledM.length;
    return sites.slice(0, 4).map((values, site) => ({
      label: [ways.length > 1 && `node ${id ?? k + 1}`, sites.length > 1 && `site ${site + 1}`]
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

/** The matrix of the shadowing on the links that `allLinks` gave, at their first time. */
export function linksFigure({ matrices, timesS }: AllLinks, heading: Heading = {}): string {
  const { title, subtitle = "" } = withTitle(heading, "Shadowing on the links");
  const [matrix, timeS] = [matrices(1), timesS?.[0]];
  const nodes = Math.sqrt(matrix.length);
  const rows = Array.from({ length: nodes }, (_, a) => matrix.subarray(a * nodes, (a + 1) * nodes));
  const edges = [0.5, nodes + 0.5] as const;
  const when = timeS === undefined ? "" : `drawn at ${timeS} s`;
  return heatMap({
    title,
    subtitle: [subtitle, when].filter(Boolean).join("; "),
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

/** The nodes of a network and their degrees, under correlated and under independent shadowing. */
export function connectivityFigure(
  result: Connectivity,
  pointsM: readonly Point[],
  heading: Heading = {},
): string {
  const { title, subtitle } = withTitle(heading, "Connectivity");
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
