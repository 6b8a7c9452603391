// Looking at a model from outside: where it is defined, and over what lengths it changes.
import { findCrossing } from "@shadowfield/numerics/parts";
import type { CorrelationModel, PathPair } from "../api.js";
import { pairOf, polarPair } from "../path-pair.js";

/** The length at which layouts are drawn for a model that has none of its own. */
export const ANY_LENGTH_M = 20;

/** NaN where the model is undefined, whether it says so by throwing or by its value. */
export function valueOf(model: CorrelationModel, pair: PathPair): number {
  try {
    const value = model.between(pair);
    return Number.isFinite(value) ? value : NaN;
  } catch {
    return NaN;
  }
}

export const geometric = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from * (to / from) ** (i / (count - 1)));

export const evenly = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Where `f` has gone these shares of the way from its first value to its farthest one. Empty if it barely changes. */
export function scalesOf(
  f: (x: number) => number,
  shares: readonly number[],
  from = 1e-9,
  to = 1e9,
): number[] {
  const samples = geometric(from, to, 200)
    .map((x) => ({ x, value: f(x) }))
    .filter(({ value }) => !Number.isNaN(value));
  const change = (value: number) => Math.abs(value - samples[0].value);
  const whole = Math.max(0, ...samples.map(({ value }) => change(value)));
  if (whole < 1e-4) return [];
  return shares.map((share) => {
    const k = samples.findIndex(({ value }) => change(value) >= share * whole);
    return findCrossing((x) => change(f(x)) - share * whole, samples[k - 1].x, samples[k].x);
  });
}

/** The share at which {@link scalesOf} gives the 1/e distance. */
export const TO_ONE_OVER_E = 1 - 1 / Math.E;

/** The model against distance in one direction, so far from the shared end that angle and ratio play no part. */
export function profileAlong(model: CorrelationModel, [x, y, z]: readonly number[] = [1, 0, 0]) {
  return (distanceM: number) => {
    const farM = 1024 * distanceM || 1e6;
    return valueOf(model, pairOf([farM, 0, 0], [farM + x * distanceM, y * distanceM, z * distanceM]));
  };
}

function allScales(model: CorrelationModel, shares: readonly number[]): number[] {
  const byDistance = [
    [1, 0, 0],
    [0, 1, 0],
  ].flatMap((axis) => scalesOf(profileAlong(model, axis), shares));
  const byLength = () =>
    [23.3, 131.7].flatMap((angleDeg) =>
      scalesOf((m) => valueOf(model, polarPair(m, 1.1 * m, angleDeg)), shares),
    );
  return byDistance.length > 0 ? byDistance : byLength();
}

/** The lengths over which the model changes, the main one first, and none within a factor of 4 of another. */
export function lengthScales(model: CorrelationModel): number[] {
  const own =
    "decorrelationM" in model && Number(model.decorrelationM) > 0 ? [Number(model.decorrelationM)] : [];
  const distinct: number[] = [];
  for (const scaleM of [...own, ...allScales(model, [TO_ONE_OVER_E, 0.25, 0.9])])
    if (distinct.every((other) => Math.abs(Math.log(scaleM / other)) > Math.log(4))) distinct.push(scaleM);
  return distinct.length > 0 ? distinct.slice(0, 3) : [ANY_LENGTH_M];
}
