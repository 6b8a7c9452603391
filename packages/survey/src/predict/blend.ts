import type { Watchers } from "@shadowfield/core/parts";
import { type Kriged, krigeSites, type Site, type Sites } from "@shadowfield/kriging/parts";
import type { PredictionModel } from "../api.js";
import type { Placing } from "../likelihood/polar.js";
import { covarianceOf } from "./covariance.js";

/** Kriging under the model, or the mean of that under its two outdoor covariances. Either alone can mislead in a gap of the survey. */
export function blend(
  sites: Sites,
  model: PredictionModel,
  placing: Placing,
  hasOffsets: boolean,
  priors: readonly number[],
) {
  const isSpatial = sites.all.some(({ point }) => point[2] !== sites.all[0].point[2]);
  const outdoor = model.fit?.outdoorModel;
  const exponential = (spreads: PredictionModel, decorrelationM: number) =>
    covarianceOf({ ...spreads, correlation: { kind: "exponential", decorrelationM } }, 3);
  const covariance = outdoor
    ? exponential(outdoor.plain, outdoor.plain?.decorrelationM)
    : covarianceOf(model, isSpatial ? 3 : 2);
  const plain = krigeSites(sites, covariance, hasOffsets, priors);
  if (!outdoor || !placing) return { ...plain, covariance };
  const ofPolar = exponential(outdoor.polar, outdoor.polar?.decorrelationRad);
  const polar = krigeSites(
    { ...sites, all: sites.all.map(placing) },
    { ...ofPolar, scaleM: covariance.scaleM },
    hasOffsets,
    priors,
  );
  function at(queries: readonly Site[], watchers?: Watchers): Kriged[] {
    const others = polar.at(queries.map(placing as (site: Site) => Site), watchers);
    return plain.at(queries, watchers).map(({ mean, trend, variance }, i) => ({
      mean: (mean + others[i].mean) / 2,
      trend: (trend + others[i].trend) / 2,
      variance: (variance + others[i].variance) / 2,
    }));
  }
  return { ...plain, covariance, at };
}
