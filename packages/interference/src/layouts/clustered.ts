import { defineKind, type Field, type ModelJson, numberField, toDegrees } from "@shadowfield/core";
import type { Extent, Layout, LayoutBehaviour } from "./api.js";
import { lengthField } from "./fields.js";
import { scatterOffsetM, type ScatterOptions, scatterReachM, shareCut } from "./gaussian-cluster.js";
import { layoutFieldOf } from "./layout-field.js";
import { regionKinds } from "./regions.js";
import { samplePoints } from "./sampling.js";

/** Hot spots that move from trial to trial: a Thomas process with a fixed number of clusters. */
export interface ClusteredOptions extends ScatterOptions {
  /** Where the cluster centres fall. */
  readonly centers: ModelJson<(typeof regionKinds)[number]> | Layout;
  /** The number of clusters. Each interferer joins one of them at random. */
  readonly clusters: number;
}

/** `centers` is a working layout once it has been read. */
export const centersOf = ({ centers }: ClusteredOptions) => centers as Layout;

function widened(
  { minRadiusM, maxRadiusM, fromDeg = 0, spanDeg = 360 }: Extent,
  scatter: ScatterOptions,
): Extent {
  const reachM = scatterReachM(scatter);
  const radii = {
    minRadiusM: minRadiusM > scatter.radiusM ? minRadiusM - reachM : 0,
    maxRadiusM: maxRadiusM + reachM,
  };
  const marginDeg = minRadiusM > reachM ? toDegrees(Math.asin(reachM / minRadiusM)) : 180;
  return spanDeg + 2 * marginDeg < 360
    ? { ...radii, fromDeg: fromDeg - marginDeg, spanDeg: spanDeg + 2 * marginDeg }
    : radii;
}

export const clustered = defineKind<"clustered", ClusteredOptions, LayoutBehaviour>({
  kind: "clustered",
  summary: "Normal clusters about centres that are drawn anew in every trial.",
  parameters: {
    centers: layoutFieldOf(regionKinds) as Field<ClusteredOptions["centers"]>,
    clusters: numberField({ integer: true, min: 1, max: 10_000 }),
    sdM: lengthField,
    radiusM: lengthField,
  },
  behaviour(parameters) {
    const { clusters, sdM } = parameters;
    const cut = shareCut(parameters);
    return {
      extent: widened(centersOf(parameters).extent, parameters),
      sample(count, random) {
        const centers = centersOf(parameters).sample(clusters, random);
        return samplePoints(count, random, ({ xM, yM }, index) => {
          // The whole part picks the cluster, and the fraction is the direction in turns.
          const pick = clusters * random.uniform();
          const offsetM = scatterOffsetM(sdM, cut, random.uniform());
          xM[index] = centers.xM[Math.floor(pick)] + offsetM * Math.cos(2 * Math.PI * (pick % 1));
          yM[index] = centers.yM[Math.floor(pick)] + offsetM * Math.sin(2 * Math.PI * (pick % 1));
        });
      },
    };
  },
});
