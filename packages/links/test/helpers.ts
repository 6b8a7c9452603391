import { correlationModel } from "@shadowfield/correlation";
import { expect } from "vitest";

export { default as reference } from "./vectors/reference.json";

export const range = (count) => [...Array(count).keys()];
export const exponential = (decorrelationM) => correlationModel({ kind: "exponential", decorrelationM });

/** A comparison at the tolerance of a section of the reference. */
export const nearWithin =
  ({ rel, abs }) =>
  (got, want) =>
    expect(Math.abs(got - want), `${got} against ${want}`).toBeLessThanOrEqual(abs + rel * Math.abs(want));

export const correlationOf = (model, a, b) =>
  model.covariance(a, b) / Math.sqrt(model.covariance(a, a) * model.covariance(b, b));

export const expectProbability = ({ value }, want, trials) =>
  expect(Math.abs(value - want)).toBeLessThan(4 * Math.sqrt((want * (1 - want)) / trials));
