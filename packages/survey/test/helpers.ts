import { randomStreams } from "@shadowfield/core";
import { shadowField, trackShadowing } from "@shadowfield/fields";
import { expect } from "vitest";

export const range = (count) => [...Array(count).keys()];
export const exponential = (decorrelationM) => ({ kind: "exponential", decorrelationM });
export const lossAt = ([x, y]) => 40 + 30 * Math.log10(Math.hypot(x, y));

export const nearWithin =
  ({ rel, abs }) =>
  (got, want) =>
    [want]
      .flat()
      .forEach((value, k) =>
        expect(Math.abs([got].flat()[k] - value), `${got} against ${want}`).toBeLessThanOrEqual(
          abs + rel * Math.abs(value),
        ),
      );

/** A radial route: 200 points 5 m apart, with 6 dB over 50 m and a nugget of 2 dB. */
export function route(seed) {
  const pointsM = range(200).map((k) => [50 + 5 * k, 0]);
  const { shadowingDb } = trackShadowing({
    correlation: exponential(50),
    sigmaDb: 6,
    nuggetDb: 2,
    travelledM: pointsM.map(([x]) => x),
    seed,
  });
  return { pointsM, rssDbm: pointsM.map((point, i) => shadowingDb[i] - lossAt(point)), transmitterM: [0, 0] };
}

/** Readings scattered over a square kilometre beside the transmitter, with an exponent of 3. */
export function area(count, seed, shadowing = {}) {
  const random = randomStreams(seed, "area").at(0);
  const pointsM = range(count).map(() => [20 + 1000 * random.uniform(), 1000 * random.uniform() - 500]);
  const values = shadowField({
    correlation: exponential(50),
    sigmaDb: 6,
    nuggetDb: 2,
    sinusoids: 2048,
    ...shadowing,
    seed,
  }).sample(pointsM);
  return { pointsM, rssDbm: pointsM.map((point, i) => values[i] - lossAt(point)), transmitterM: [0, 0] };
}

export const part = ({ pointsM, rssDbm, ...rest }, from, to) => ({
  ...rest,
  pointsM: pointsM.slice(from, to),
  rssDbm: rssDbm.slice(from, to),
});
export const holds = ([low, high], value) => (low ?? -Infinity) <= value && value <= (high ?? Infinity);
export const rms = (values) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
