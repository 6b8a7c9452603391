// A fit may hold covariances that predict better than its own parameters. They must not outlast a change to those.
import { withoutUndefined } from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import type { ChannelModel, StoredModel } from "./api.js";
import { decorrelationIn } from "./correlation-overrides.js";
import type { Interval } from "./fit-details.js";

type Covariance = Pick<ChannelModel, "sigmaDb" | "nuggetDb" | "correlation">;

const textOf = ({ sigmaDb, nuggetDb, correlation }: Covariance) =>
  JSON.stringify([
    sigmaDb ?? null,
    nuggetDb ?? null,
    correlation ? correlationField.read(correlation, "correlation") : null,
  ]);

const isWithin = (value: number | null | undefined, [low, high]: Interval = [null, null]) =>
  typeof value !== "number" || (value >= (low ?? 0) && value <= (high ?? Infinity));

function isAsFitted(model: ChannelModel): boolean {
  const { fittedCovariance, intervals, decorrelationM } = model.fit ?? {};
  if (fittedCovariance) return textOf(fittedCovariance) === textOf(model);
  // A file without that record shows a change by its intervals alone.
  const ownScaleM = decorrelationIn(model.correlation);
  return (
    isWithin(model.sigmaDb, intervals?.sigmaDb) &&
    isWithin(model.nuggetDb, intervals?.nuggetDb) &&
    (typeof ownScaleM !== "number" || Math.abs(ownScaleM / (decorrelationM ?? ownScaleM) - 1) < 1e-6)
  );
}

const hasOwnCovariances = ({ fit }: ChannelModel) => Boolean(fit?.outdoorModel ?? fit?.workingModel);

/** The model without the covariances of its fit. */
export const withoutFittedCovariances = <Model extends ChannelModel>(model: Model): Model =>
  hasOwnCovariances(model)
    ? {
        ...model,
        fit: withoutUndefined({
          ...model.fit,
          outdoorModel: null,
          workingModel: null,
          fittedCovariance: undefined,
        }),
      }
    : model;

/** The model as prediction should take it: without the covariances of its fit, if its own has changed since. */
export const forPrediction = <Model extends ChannelModel>(model: Model): Model =>
  hasOwnCovariances(model) && !isAsFitted(model) ? withoutFittedCovariances(model) : model;

/** Notes in the fit which parameters its covariances stand for, unless that is noted already or they have changed. */
export function withFittedCovariance<Model extends StoredModel>(model: Model): Model {
  if (!hasOwnCovariances(model) || model.fit?.fittedCovariance || !isAsFitted(model)) return model;
  const { sigmaDb = null, nuggetDb = null, correlation = null } = model;
  return { ...model, fit: { ...model.fit, fittedCovariance: { sigmaDb, nuggetDb, correlation } } };
}
