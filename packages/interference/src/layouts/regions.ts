import { isModelOf } from "@shadowfield/core/parts";
import { annulus } from "./annulus.js";
import type { Layout, Region } from "./api.js";
import { gaussianCluster } from "./gaussian-cluster.js";
import { polygon } from "./polygon.js";
import { rectangle } from "./rectangle.js";

/** The layouts whose positions are independent draws from a known density. */
export const regionKinds = [annulus, rectangle, gaussianCluster, polygon] as const;

export function regionOf(layout: Layout): Region | undefined {
  return isModelOf(layout, regionKinds) ? layout.region : undefined;
}
