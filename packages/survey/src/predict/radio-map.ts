import type { PathLossJson } from "@shadowfield/channel";
import { pathLossField } from "@shadowfield/channel/parts";
import {
  booleanField,
  InputError,
  listField,
  type LongRunOptions,
  numberField,
  orNone,
  type Point,
  withDefault,
} from "@shadowfield/core";
import {
  describeValue,
  fieldError,
  longRunFields,
  objectField,
  suggestName,
  textField,
} from "@shadowfield/core/parts";
import { residualOf, type Site } from "@shadowfield/kriging/parts";
import { channelModelField, forPrediction } from "@shadowfield/model/parts";
import { normalCdf, sampleMean } from "@shadowfield/numerics";
import type { PredictionModel, Survey } from "../api.js";
import { contradicted } from "../fit/outliers.js";
import { polarPlacing } from "../likelihood/polar.js";
import { mergedSites, rowSites } from "../likelihood/sites.js";
import { distanceBetween, localTo, pointField, readRows, type Rows, subset } from "../rows.js";
import { featuresAt, type Trend } from "../trend.js";
import { blend } from "./blend.js";

/** What to predict, beside where. */
export interface PredictOptions extends LongRunOptions {
  /** With several transmitters: one for all points, or one for each. */
  readonly transmitterIds?: string | readonly string[];
  /** Asks for the probability that a reading exceeds this. */
  readonly thresholdDbm?: number;
}

/** Levels at a list of points. */
export interface Prediction {
  /** The predicted level at each point. */
  readonly rssDbm: Float64Array;
  /** That of a new reading, with the nugget and the uncertainty of the path loss. */
  readonly sdDb: Float64Array;
  /** The path loss alone. */
  readonly trendDbm: Float64Array;
  /** `null` without a threshold. */
  readonly coverage: Float64Array | null;
}

/** The level anywhere, given a survey. A point's result depends on no other point. */
export interface RadioMap {
  /** The level and its spread at each point. */
  predict(pointsM: readonly Point[], options?: PredictOptions): Prediction;
  /** The readings that `robust` set aside, by index. */
  readonly outliers: readonly number[];
  readonly warnings: readonly string[];
}

/** A fitted slope is fitted again under a prior this many times its standard error, which the survey overrules unless it is much smaller. */
const PRIOR_WIDTH = 10;
/** A model's own level is in doubt if the survey's is this far from it, and three times the spread. */
const NOTABLE_OFFSET_DB = 10;

function trendOf(
  { pathLoss, exponent, fit }: PredictionModel,
  rows: Rows,
): { trend: Trend; priors: number[] } {
  const json = (pathLoss ?? (exponent && { kind: "log-distance", exponent })) as PathLossJson | undefined;
  if (!json) return { trend: { startsM: [], minDistanceM: 1, hasOffsets: true, known: () => 0 }, priors: [] };
  if (rows.transmitters.some(({ positionM }) => !positionM))
    throw new InputError("The model has a path loss, so it needs the position of the transmitter.");
  const { lossDb } = pathLossField.read(json, "pathLoss");
  const startsM = [json.referenceM ?? 1, ...("breaksM" in json ? json.breaksM : [])];
  const errors = listField(numberField({ min: 0 })).read(fit?.exponentErrors ?? [], "fit.exponentErrors");
  const isFree = errors.length === startsM.length && errors.every((error) => error > 0);
  // A model from elsewhere may have no least distance, and a loss of minus infinity at the transmitter.
  const minDistanceM = json.minDistanceM || Math.min(1, startsM[0]);
  return {
    trend: {
      startsM: isFree ? startsM : [],
      minDistanceM,
      hasOffsets: true,
      known: (distanceM) => -lossDb(Math.max(distanceM, minDistanceM)),
    },
    priors: errors.map((error) => (PRIOR_WIDTH * error) ** -2),
  };
}

const predictField = objectField({
  transmitterIds: orNone({
    read: (value, path) => (typeof value === "string" ? value : listField(textField()).read(value, path)),
    schema: {},
  }),
  thresholdDbm: orNone(numberField()),
  ...longRunFields,
});

/**
 * Kriges a survey under a model. Each transmitter's level is estimated from the survey, and so are the slopes of a fit.
 * It is exact up to 600 positions; beyond, far readings count by their local means.
 * @param options - `robust` sets aside readings that their neighbours contradict. Default false.
 * @example
 * const pointsM = [[10, 0], [30, 5], [80, 20], [150, -40], [300, 60]];
 * const survey = { pointsM, rssDbm: [-58, -74, -83, -96, -101], transmitterM: [0, 0] };
 * radioMap(survey, fitSurvey(survey)).predict([[120, -40]], { thresholdDbm: -90 });
 */
export function radioMap(
  survey: Survey,
  channel: PredictionModel,
  options: { readonly robust?: boolean } = {},
): RadioMap {
  const { robust } = objectField({ robust: withDefault(booleanField(), false) }).read(options, "");
  const model = forPrediction(channelModelField.read(channel, "model"));
  const placed = (survey.transmitterM ?? survey.transmitters) ? undefined : model.transmitters;
  const all = readRows({ ...survey, ...(placed && { transmitters: placed }) });
  const { points, transmitters, originM } = all;
  if (!points) throw new InputError("Prediction needs the positions of the readings.");
  const hasHeights = points[0].length > 2;
  const { trend, priors } = trendOf(model, all);
  const krigedOn = (rows: Rows) =>
    blend(mergedSites(rows, trend), model, polarPlacing(rows, trend.minDistanceM), true, priors);
  let kriged = krigedOn(all);
  const outliers = robust
    ? contradicted(
        all,
        rowSites(all, trend).map((site) => residualOf(kriged.regression, site)),
        model,
      )
    : [];
  if (outliers.length > 0) {
    const isOutlier = new Set(outliers);
    kriged = krigedOn(
      subset(
        all,
        [...points.keys()].filter((i) => !isOutlier.has(i)),
      ),
    );
  }
  const { covariance } = kriged;
  const warnings: string[] = [];
  const powerOf = (id: string | null) => model.transmitters?.find((own) => own.id === id)?.powerDbm;
  const gapDb = sampleMean(
    transmitters.map(
      ({ id }, k) => kriged.regression.offsets[k] - (powerOf(id) ?? kriged.regression.offsets[k]),
    ),
  );
  if (
    Math.abs(gapDb) > Math.max(NOTABLE_OFFSET_DB, 3 * Math.sqrt(covariance.sill + covariance.nuggetVariance))
  )
    warnings.push(
      `The survey lies ${gapDb.toFixed(0)} dB from the model's level, and its own is used. Check that the two belong together.`,
    );
  if (covariance.sill === 0)
    warnings.push("The model has no correlation, so the prediction is the path loss alone.");
  const groupOf = new Map(transmitters.map(({ id }, k) => [id, k]));
  const usualHeight = hasHeights ? [sampleMean(points.map((point) => point[2] ?? 0))] : [];
  const sites = transmitters.map(({ positionM }) => positionM && localTo(originM, positionM));

  function predict(pointsM: readonly Point[], wishes: PredictOptions = {}): Prediction {
    const { transmitterIds, thresholdDbm, ...watchers } = predictField.read(wishes, "");
    const wanted = listField(pointField, { max: 1e7 }).read(pointsM, "pointsM");
    if (Array.isArray(transmitterIds) && transmitterIds.length !== wanted.length)
      throw fieldError("transmitterIds", `must be one id, or one for each of the ${wanted.length} points.`);
    const knowns = new Float64Array(wanted.length);
    const queries = wanted.map((given, i): Site => {
      const id = typeof transmitterIds === "string" ? transmitterIds : (transmitterIds?.[i] ?? null);
      const group =
        groupOf.get(id) ??
        (transmitters.length === 1 && (id === null || transmitters[0].id === null) ? 0 : undefined);
      if (group === undefined)
        throw new InputError(
          `${id === null ? "The survey has several transmitters, so say which to predict" : `The survey has no transmitter ${describeValue(id)}`}. ${suggestName(
            id,
            transmitters.slice(0, 30).map((own) => String(own.id)),
          )}`,
        );
      // A point without a height is at the survey's mean one.
      const point = localTo(originM, hasHeights ? [...given, ...usualHeight].slice(0, 3) : given.slice(0, 2));
      const distanceM = sites[group] ? distanceBetween(point, sites[group]) : 1;
      knowns[i] = trend.known(distanceM);
      return { point, place: point, group, count: 1, columns: [1, ...featuresAt(trend, distanceM), 0] };
    });
    const found = kriged.at(queries, watchers);
    const [rssDbm, sdDb] = [
      knowns.map((known, i) => known + found[i].mean),
      knowns.map((_, i) => Math.sqrt(found[i].variance)),
    ];
    const coverage =
      thresholdDbm === null
        ? null
        : rssDbm.map((level, i) =>
            sdDb[i] > 0 ? normalCdf((level - thresholdDbm) / sdDb[i]) : Number(level > thresholdDbm),
          );
    return { rssDbm, sdDb, trendDbm: knowns.map((known, i) => known + found[i].trend), coverage };
  }
  return Object.freeze({ predict, outliers, warnings });
}
