import { InputError, type Point } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { dependenceOf } from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import { spreadsOf, stationaryModel } from "@shadowfield/fields/parts";
import { type ModelCovariance, tabulated } from "@shadowfield/kriging/parts";
import type { PredictionModel } from "../api.js";

/** Without a correlation, all of the spread is independent. */
export function covarianceOf(model: PredictionModel, dimensions: 2 | 3 = 2): ModelCovariance {
  const { sigmaDb, nuggetDb, correlation } = model.correlation ? model : (model.fit?.workingModel ?? model);
  if ((sigmaDb ?? nuggetDb ?? null) === null)
    throw new InputError("The model has no spread. Give it a sigmaDb.");
  const [sigma, nugget] = Object.entries({ sigmaDb, nuggetDb }).map(([name, value]) =>
    requireNumber(name, value ?? 0, { min: 0 }),
  );
  if (!correlation) return { sill: 0, shape: () => 0, nuggetVariance: sigma ** 2 + nugget ** 2, scaleM: 1 };
  const stationary = stationaryModel(correlationField.read(correlation, "correlation"), dimensions, null);
  const { correlatedDb, whiteDb } = spreadsOf(stationary, sigma, nugget);
  const [scaleM] = stationary.scalesM();
  const shape =
    dependenceOf(stationary.model) === "distance"
      ? tabulated((distanceM) => stationary.at(distanceM, 0), scaleM)
      : (a: Point, b: Point) => stationary.between(a, b);
  return { sill: correlatedDb ** 2, shape, nuggetVariance: whiteDb ** 2, scaleM };
}
