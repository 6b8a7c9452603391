// Taylor (2013), equations 2.11 and 2.12, and section 3.2.
import { InputError, listField, numberField, type Point } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { sampleQuantile } from "@shadowfield/numerics";
import { needed } from "../channel.js";
import { centroidOf, distanceBetween, positionField } from "../geometry.js";
import type { Scene } from "./scene.js";

export type ClosedMethod = "min-max" | "centroid" | "threshold-centroid" | "range-centroid";

export function closedEstimate(scene: Scene, method: ClosedMethod, thresholdDbm: number | null): Point {
  const { channel, rssDbm } = scene;
  const flat = scene.sensors.positionsM.map(([xM, yM]) => [xM, yM]);
  if (method === "centroid") return centroidOf(flat);
  if (method === "threshold-centroid") {
    const levelDbm = thresholdDbm ?? sampleQuantile(rssDbm, 0.5);
    return centroidOf(
      flat,
      Array.from(rssDbm, (dbm) => (dbm > levelDbm ? 1 : 0.5)),
    );
  }
  const loss = needed(channel.loss, "exponent", method);
  // With one slope the power scales all ranges alike, which leaves the weights as they are.
  const isScaleFree = method === "range-centroid" && channel.exponent !== null;
  const powerDbm = isScaleFree ? 0 : needed(channel.powerDbm, "powerDbm", method);
  const rangesM = Array.from(rssDbm, (dbm) => loss.distanceAt(powerDbm - dbm));
  if (method === "range-centroid")
    return centroidOf(
      flat,
      rangesM.map((rangeM) => 1 / rangeM),
    );
  return [0, 1].map(
    (k) =>
      (Math.max(...flat.map((p, i) => p[k] - rangesM[i])) +
        Math.min(...flat.map((p, i) => p[k] + rangesM[i]))) /
      2,
  );
}

/** Two sensors' readings of one emitter. */
export interface SensorPair {
  /** The two positions. */
  readonly sensorsM: readonly Point[];
  /** The two readings. */
  readonly rssDbm: readonly number[];
  /** The path loss exponent. */
  readonly exponent: number;
}

/**
 * The circle of Apollonius on which a difference of readings puts an emitter of any power. It is `null` for equal
 * readings, which put it on the sensors' bisector. Source: Taylor (2013), section 3.2.
 * @example
 * differenceCircle({ sensorsM: [[0, 0], [3, 0]], rssDbm: [-60, -66.02], exponent: 2 }); // centre (-1, 0), radius 2
 */
export function differenceCircle(
  pair: SensorPair,
): { readonly centerM: Point; readonly radiusM: number } | null {
  const two = { min: 2, max: 2 };
  const { sensorsM, rssDbm, exponent } = objectField<SensorPair>({
    sensorsM: listField(positionField, two),
    rssDbm: listField(numberField({ min: -300, max: 300 }), two),
    exponent: numberField({ min: 0.5 }),
  }).read(pair, "");
  const [first, second] = sensorsM.map(([xM, yM]) => [xM, yM]);
  const apartM = distanceBetween(first, second);
  if (apartM === 0)
    throw new InputError("The two sensors are on one spot, so their difference says nothing.");
  const ratio = 10 ** ((rssDbm[1] - rssDbm[0]) / (10 * exponent));
  if (ratio === 1) return null;
  return {
    centerM: first.map((value, k) => value + (ratio ** 2 * (value - second[k])) / (1 - ratio ** 2)),
    radiusM: (ratio * apartM) / Math.abs(1 - ratio ** 2),
  };
}
