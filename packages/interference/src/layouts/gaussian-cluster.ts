import { defineKind, toDegrees } from "@shadowfield/core";
import type { Arc, RegionBehaviour } from "./api.js";
import { coordinateField, exclusionField, lengthField } from "./fields.js";
import { type DrawPoint, outsideExclusion } from "./sampling.js";

/** A normal scatter about a centre, cut off at a radius. */
export interface ScatterOptions {
  /** Standard deviation along each axis. */
  readonly sdM: number;
  /** No interferer is farther from the centre than this. */
  readonly radiusM: number;
}

/** One normal cluster, as in Szyszkowicz et al. (2011), figure 9. */
export interface GaussianClusterOptions extends ScatterOptions {
  readonly centerXM: number;
  readonly centerYM: number;
  /** No interferer is nearer to the receiver than this. Default 0 m. */
  readonly exclusionRadiusM?: number;
}

/** The share of an uncut normal scatter that lies beyond the radius. */
export const shareCut = ({ sdM, radiusM }: ScatterOptions) => Math.exp(-0.5 * (radiusM / sdM) ** 2);

/** The distance from the centre that the share `uniform` of the scatter exceeds. */
export const scatterOffsetM = (sdM: number, cut: number, uniform: number) =>
  sdM * Math.sqrt(-2 * Math.log(cut + uniform * (1 - cut)));

/** The farthest that a draw lands: 32-bit uniforms end short of 7 deviations. */
export const scatterReachM = ({ sdM, radiusM }: ScatterOptions) => Math.min(radiusM, 7 * sdM);

export const gaussianCluster = defineKind<"gaussian-cluster", GaussianClusterOptions, RegionBehaviour>({
  kind: "gaussian-cluster",
  summary:
    "Normal about a centre and cut off at radiusM from it, outside the exclusion radius around the receiver.",
  parameters: {
    centerXM: coordinateField,
    centerYM: coordinateField,
    sdM: lengthField,
    radiusM: lengthField,
    exclusionRadiusM: exclusionField,
  },
  behaviour(parameters, at) {
    const { centerXM, centerYM, sdM, radiusM, exclusionRadiusM } = parameters;
    const cut = shareCut(parameters);
    const draw: DrawPoint = ({ xM, yM }, index, random) => {
      const directionRad = 2 * Math.PI * random.uniform();
      const offsetM = scatterOffsetM(sdM, cut, random.uniform());
      xM[index] = centerXM + offsetM * Math.cos(directionRad);
      yM[index] = centerYM + offsetM * Math.sin(directionRad);
    };
    const centerM = Math.hypot(centerXM, centerYM);
    const centerDeg = toDegrees(Math.atan2(centerYM, centerXM));
    const reachM = scatterReachM(parameters);
    // A wide cut leaves the density sharply peaked; an inner circle gives the peak its own quadrature pieces.
    const circlesM = reachM > 3.5 * sdM ? [0, 2.5 * sdM, reachM] : [reachM];
    const halfArcDeg = (ringM: number, circleM: number) =>
      toDegrees(
        Math.acos(
          Math.max(-1, Math.min(1, (ringM ** 2 + centerM ** 2 - circleM ** 2) / (2 * ringM * centerM))),
        ),
      );
    const region = {
      edgesM: [
        ...circlesM.flatMap((circleM) => [Math.abs(centerM - circleM), centerM + circleM]),
        ...(centerM <= radiusM ? [0] : []),
      ],
      arcsAt(ringM: number): Arc[] {
        const ends = circlesM.flatMap((circleM) =>
          [-1, 1].map((side) => centerDeg + side * halfArcDeg(ringM, circleM)),
        );
        const rising = [...new Set(ends)].sort((a, b) => a - b);
        return rising.slice(1).map((to, i) => [rising[i], to]);
      },
      densityAt: (xM: number, yM: number) =>
        Math.exp(-((xM - centerXM) ** 2 + (yM - centerYM) ** 2) / (2 * sdM ** 2)),
    };
    const halfSpanDeg = toDegrees(Math.asin(reachM / centerM));
    const sector = centerM > reachM ? { fromDeg: centerDeg - halfSpanDeg, spanDeg: 2 * halfSpanDeg } : {};
    return outsideExclusion({ region, sector, draw }, exclusionRadiusM, at("exclusionRadiusM"));
  },
});
