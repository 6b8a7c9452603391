import type { Field, ModelJson } from "@shadowfield/core";
import { isModelOf, modelField } from "@shadowfield/core/parts";
import type { CorrelationInput, CorrelationModel } from "./api.js";
import { defineAnisotropic } from "./combinators/anisotropic.js";
import { defineMixture } from "./combinators/mixture.js";
import { defineNugget } from "./combinators/nugget.js";
import { defineProduct } from "./combinators/product.js";
import { factsOf } from "./define.js";
import * as models from "./models/index.js";
import { ownModel } from "./own-model.js";

const ANCHOR = "#correlation";

const partField: Field<CorrelationModel> = {
  read: (value, path) => correlationField.read(value, path),
  schema: { $ref: ANCHOR },
};

/**
 * The product of several models. It is proved feasible if they all are, and otherwise searched.
 * @example
 * product({ models: [exponential({ decorrelationM: 50 }), angleTriangular({ widthDeg: 90 })] });
 */
export const product = defineProduct(partField);
/** A weighted sum of several models. It is proved feasible if they all are, and otherwise searched. */
export const mixture = defineMixture(partField);
/** A model with a share of the variance made independent. No share makes an infeasible model feasible. */
export const nugget = defineNugget(partField);
/** A model of distance whose decorrelation distance differs along a bearing, across it and in height. */
export const anisotropic = defineAnisotropic(partField);

const byEquation = Object.values(models).sort(
  (a, b) => (a.about.equation ?? 100) - (b.about.equation ?? 100) || (a.kind < b.kind ? -1 : 1),
);

/** Every built-in kind of correlation model: those of the 2010 paper in its order, the others, and the combinations. */
export const correlationKinds = [...byEquation, product, mixture, nugget, anisotropic] as const;

/** The `kind` and the parameters of one of {@link correlationKinds}, as in `{ kind: "exponential", decorrelationM: 20 }`. */
export type CorrelationJson = ModelJson<(typeof correlationKinds)[number]>;

const jsonField = modelField<CorrelationModel>(correlationKinds, "between");

/** Reads a correlation model in any of its forms, and holds the schema of its JSON. */
export const correlationField: Field<CorrelationModel> = {
  read: (value, path) => ownModel(value, path) ?? jsonField.read(value, path),
  schema: { $id: ANCHOR, ...jsonField.schema },
};

/**
 * The model that a JSON description or a function stands for.
 * @example
 * correlationModel({ kind: "matern", decorrelationM: 30, nu: 1.5 });
 */
export const correlationModel = (input: CorrelationInput): CorrelationModel =>
  correlationField.read(input, "");

/** True if the model and all its parts come from the catalogue, so that its JSON holds all of it. */
export function isBuiltIn(model: CorrelationModel): boolean {
  const parts = factsOf(model)?.parts ?? [];
  return isModelOf(model, correlationKinds) && parts.every(isBuiltIn);
}
