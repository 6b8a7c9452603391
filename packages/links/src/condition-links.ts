import { listField, numberField, randomStreams, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { conditionOn } from "@shadowfield/kriging/parts";
import type { Link, LinkModel } from "./api.js";
import { requireLinks } from "./ends.js";

/** Measured shadowing on links: readings less the path loss. */
export interface LinkMeasurements {
  /** The links that were measured. */
  readonly links: readonly Link[];
  /** The shadowing measured on each link. */
  readonly valuesDb: ArrayLike<number>;
  /** The spread of each reading's own error. The model's nugget is no error: it stays with its link. Default 0. */
  readonly noiseDb?: number;
}

/** A sample that agrees with the measurements. Its covariance is about the mean that `predict` gives. */
export interface ConditionedLinks extends LinkModel {
  /** The mean and spread of each link over seeds. */
  predict(links: readonly Link[]): { readonly meanDb: Float64Array; readonly sdDb: Float64Array };
}

const measurementsField = objectField({
  links: { read: (value: unknown) => requireLinks(value as Link[]), schema: {} },
  valuesDb: listField(numberField()),
  noiseDb: withDefault(numberField({ min: 0 }), 0),
});

/**
 * Kriging on links, under any link model.
 * @example
 * const model = linkModel({ correlation: { kind: "exponential", decorrelationM: 20 }, sigmaDb: 8, seed: 1 });
 * conditionLinks(model, { links: [[[0, 0], [90, 0]]], valuesDb: [-6] }).predict([[[0, 2], [90, 5]]]);
 */
export function conditionLinks(model: LinkModel, measurements: LinkMeasurements): ConditionedLinks {
  const { links: measured, valuesDb, noiseDb } = measurementsField.read(measurements, "");
  const known = conditionOn(model.covariance, measured, valuesDb, noiseDb);
  const noise = randomStreams(model.seed, "measurement noise").at(0);
  const correctionAt = known.predictor(
    model.sample(measured).map((value, i) => valuesDb[i] - value - noiseDb * noise.normal()),
  );
  const meanAt = known.predictor(valuesDb);
  return Object.freeze({
    ...model,
    at: (from, to) => model.at(from, to) + correctionAt([from, to]),
    sample: (links) => model.sample(links).map((value, i) => value + correctionAt(links[i])),
    covariance: known.covariance,
    covarianceMatrix: (links) => ({
      size: links.length,
      entry: (i, j) => known.covariance(links[i], links[j]),
    }),
    predict: (links) => ({
      meanDb: Float64Array.from(requireLinks(links), meanAt),
      sdDb: known.variances(links).map(Math.sqrt),
    }),
  } satisfies ConditionedLinks);
}
