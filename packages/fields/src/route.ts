import { InputError, listField, numberField, orNone, type Point, type Seed } from "@shadowfield/core";
import { fieldError, objectField, requireNumber } from "@shadowfield/core/parts";
import { shadowingSampler } from "@shadowfield/correlation";
import type { FromModel, ShadowingOptions } from "./api.js";
import { shadowingFields, stepField, withFieldModel } from "./options.js";
import { stationaryModel } from "./stationary.js";

/** A route through straight legs. Two corners at one time are a jump. */
export interface Route {
  /** The corners, in order. */
  readonly pointsM: readonly Point[];
  /** When each point is passed, never falling. */
  readonly timesS?: readonly number[] | null;
}

/** Points on a route. */
export interface RoutePoints {
  readonly pointsM: Point[];
  /** `null` if the route has no times. */
  readonly timesS: number[] | null;
  /** The distance along the route from its start. */
  readonly travelledM: number[];
}

/** Where to take points: every `stepM` from the start, or at given times. By default they are the route's own. */
export interface RouteSpacing {
  /** Takes a point this often along the way. */
  readonly stepM?: number;
  /** In rising order. Before the route starts and after it ends, the traveller stands at its end. */
  readonly timesS?: readonly number[];
}

const MAX_ROUTE_POINTS = 1e7;

const timesField = orNone(listField(numberField()));
const routeField = objectField({
  pointsM: listField(listField(numberField(), { min: 2, max: 3 }), { min: 1 }),
  timesS: timesField,
});

function requireRising(name: string, values: readonly number[]): void {
  const index = values.findIndex((value, i) => value < values[i - 1]);
  if (index >= 0)
    throw fieldError(
      name,
      `must not fall, but ${values[index]} follows ${values[index - 1]}. Sort the route.`,
    );
}

/**
 * Points along a route, with the distance travelled to each. Read a field at them, or use {@link trackShadowing}.
 * @example
 * routePoints({ pointsM: [[0, 0], [30, 0], [30, 40]] }, { stepM: 10 }).pointsM.length; // 8
 */
export function routePoints(route: Route, spacing: RouteSpacing = {}): RoutePoints {
  const { pointsM, timesS } = routeField.read(route, "route");
  const wanted = objectField({ stepM: orNone(stepField), timesS: timesField }).read(spacing, "");
  if (timesS && timesS.length !== pointsM.length)
    throw fieldError("route.timesS", `must hold one time for each of the ${pointsM.length} points.`);
  if (wanted.timesS && (wanted.stepM || !timesS))
    throw new InputError("Points at given times need a route with times, and no stepM.");
  requireRising("The route's times", timesS ?? []);
  requireRising("timesS", wanted.timesS ?? []);
  const axes = pointsM.some(({ length }) => length === 3) ? [0, 1, 2] : [0, 1];
  const columns = axes.map((axis) => pointsM.map((point) => point[axis] ?? 0));
  let lengthM = 0;
  const travelledM = pointsM.map(
    (_, i) => (lengthM += i === 0 ? 0 : Math.hypot(...columns.map((column) => column[i] - column[i - 1]))),
  );
  const { stepM } = wanted;
  const count = stepM
    ? requireNumber("The number of points", Math.floor(lengthM / stepM + 1e-9) + 1, {
        max: MAX_ROUTE_POINTS,
        remedy: "Take a longer step.",
      })
    : 0;
  const targets = wanted.timesS ?? (stepM ? Array.from({ length: count }, (_, i) => i * stepM) : undefined);
  if (!targets)
    return {
      pointsM: pointsM.map((_, i) => columns.map((column) => column[i])),
      timesS: timesS && [...timesS],
      travelledM,
    };
  const measure = wanted.timesS ? (timesS as number[]) : travelledM;
  let leg = 0;
  const places = targets.map((target) => {
    while (leg + 1 < measure.length && measure[leg + 1] <= target) leg++;
    return {
      leg,
      share:
        leg + 1 < measure.length && target > measure[leg]
          ? (target - measure[leg]) / (measure[leg + 1] - measure[leg])
          : 0,
    };
  });
  const read = (values: readonly number[], { leg, share }: (typeof places)[number]) =>
    share === 0 ? values[leg] : values[leg] + share * (values[leg + 1] - values[leg]);
  return {
    pointsM: places.map((place) => columns.map((column) => read(column, place))),
    timesS: wanted.timesS ? [...targets] : timesS && places.map((place) => read(timesS, place)),
    travelledM: wanted.timesS ? places.map((place) => read(travelledM, place)) : [...targets],
  };
}

/** Shadowing by the distance travelled. */
export interface TrackOptions extends ShadowingOptions {
  /** The distance covered up to each point. */
  readonly travelledM: readonly number[];
}

const trackField = objectField({ ...shadowingFields, travelledM: listField(numberField(), { min: 1 }) });

/**
 * Gudmundson's model: correlation follows the distance travelled, so a loop does not return to its first value and two
 * travellers on one street are unrelated. The exponential model takes linear time, and any other up to 10000 points.
 * @example
 * trackShadowing({ correlation: { kind: "exponential", decorrelationM: 20 }, sigmaDb: 8, travelledM: [0, 5, 12], seed: 1 });
 */
export function trackShadowing(options: TrackOptions | FromModel<TrackOptions>): {
  seed: Seed;
  shadowingDb: Float64Array;
  warnings: readonly string[];
} {
  const { correlation, travelledM, sigmaDb, nuggetDb, seed, repair } = trackField.read(
    withFieldModel(options),
    "",
  );
  const { model, isIsotropic, warnings } = stationaryModel(correlation, 1, repair);
  if (!isIsotropic)
    throw new InputError(
      "The distance travelled has no direction, which an anisotropic model needs. Read a field along the route.",
    );
  const sampler = shadowingSampler({
    correlation: model,
    pointsM: travelledM.map((distanceM) => [distanceM, 0]),
    sigmaDb,
    nuggetDb,
    seed: seed ?? undefined,
  });
  return { seed: sampler.seed, shadowingDb: sampler.draw(0), warnings };
}
