import type { Point } from "@shadowfield/core";
import { outlineOf, significant } from "@shadowfield/core/parts";
import type { Grid } from "@shadowfield/fields";
import type { NetworkBound } from "@shadowfield/localization";
import { sampleQuantile } from "@shadowfield/numerics";
import { estimateMap } from "../estimate-map.js";
import { heatMap } from "../heat-map.js";
import { edgesOf, type Heading, inRows, METRES, thinnedTo, withTitle } from "./common.js";
import type { KnownPlaces } from "./fixes.js";

/** The least RMS error of one node in each cell of a grid. */
export interface BoundMap extends Required<Grid> {
  /** A row after another; `null` where the geometry is singular. */
  readonly rmsM: readonly (number | null)[];
}

/** What to draw beside a bound. */
export interface BoundFigureOptions extends Heading {
  /** The sensors or anchors. */
  readonly stations?: KnownPlaces;
  /** On a map: a position to mark with its bound. */
  readonly at?: { readonly positionM: Point; readonly rmsM: number | null };
}

const MOST_LABELS = 30;
const MOST_NODES = 1500;

/** A heat map of the bound over an area. */
export function boundMapFigure(map: BoundMap, options: BoundFigureOptions = {}): string {
  const { stations, at, ...heading } = withTitle(options, "Least error", "stations", "at");
  const { edges, isInside } = edgesOf(map);
  const finite = map.rmsM.filter((value) => value !== null);
  const { pointsM = [], ids } = stations ?? {};
  const marks = [
    ...pointsM.map((positionM, k) => ({
      positionM,
      label: (pointsM.length <= MOST_LABELS && ids?.[k]) || "",
    })),
    ...(at ? [{ ...at, label: at.rmsM === null ? "singular" : `${significant(at.rmsM, 3)} m` }] : []),
  ];
  return heatMap({
    ...heading,
    ...METRES,
    ...edges,
    width: 680,
    valueLabel: "Least RMS error (m); the worst tenth is capped",
    rows: inRows(map.rmsM, map.size[0]),
    // The bound grows without limit toward a singular curve, which would leave one colour for the rest.
    range: finite.length > 0 ? [sampleQuantile(finite, 0), 1.001 * sampleQuantile(finite, 0.9)] : [0, 1.001],
    markers: marks
      .filter(({ positionM }) => isInside(positionM))
      .map(({ positionM: [x, y], label }) => ({ x, y, label })),
  });
}

/** The nodes of a network, each with the 95 % ellipse that `networkBound` gave it. */
export function networkBoundFigure(
  { nodes, looseNodes }: NetworkBound,
  { pointsM, ids }: Omit<KnownPlaces, "role">,
  options: Omit<BoundFigureOptions, "at"> = {},
): string {
  const { stations, ...heading } = withTitle(options, "Least error", "stations");
  return estimateMap({
    ...heading,
    ...METRES,
    estimates: thinnedTo(MOST_NODES)(
      pointsM.map((at, k) => ({
        at,
        label: ids?.[k],
        outline: nodes && outlineOf(at, nodes[k].ellipse),
        isSuspect: looseNodes.includes(k),
      })),
    ),
    estimateLabel: "Node",
    outlineLabel: "95 % ellipse of the bound",
    stations: stations?.pointsM.map((at, k) => ({ at, label: stations.ids?.[k] })) ?? [],
    stationLabel: "Anchor",
  });
}
