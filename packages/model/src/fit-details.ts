import type { ModelDescription } from "@shadowfield/correlation";

/** A 95 % interval. An end that the data leave open is `null`. */
export type Interval = readonly [low: number | null, high: number | null];

/** The models of distance that a fit chooses from. */
export type FittedKind =
  "exponential" | "gaussian" | "disc-overlap" | "matern" | "powered-exponential" | "double-exponential";

/** How well held-out readings were predicted. */
export interface Validation {
  /** How many readings were held out. */
  readonly rows: number;
  /** In how many turns. */
  readonly folds: number;
  /** Readings nearer than this to a held-out one were left out of training too. */
  readonly bufferM: number;
  /** The root mean square error of the map. */
  readonly rmseDb: number;
  /** That of the path loss alone. */
  readonly trendRmseDb: number;
  /** Of the errors over their predicted spreads; ideally 1. */
  readonly meanSquaredZ: number;
  /** The share within their 95 % intervals. */
  readonly coverage: number;
}

/** Two exponential covariances, whose predictions are averaged: one in metres, and one over direction and log distance from the transmitter. */
export interface OutdoorModel {
  /** The one in metres. */
  readonly plain: { readonly sigmaDb: number; readonly nuggetDb: number; readonly decorrelationM: number };
  /** The one over direction and log distance. */
  readonly polar: { readonly sigmaDb: number; readonly nuggetDb: number; readonly decorrelationRad: number };
}

/** What lies behind a fitted model. */
export interface FitDetails {
  /** How many readings it rests on. */
  readonly rows: number;
  /** The likelihood that was maximised, or least squares for a model without correlation. */
  readonly method: "reml" | "ml" | "least-squares";
  /** False if the likelihood is Vecchia's approximation. */
  readonly isExact: boolean;
  /** One for each slope; 0 for one that was held. They allow for the correlation and its uncertainty. */
  readonly exponentErrors: readonly number[];
  /** The last three are profile intervals, with the model's shape held. */
  readonly intervals: {
    readonly exponents: readonly Interval[];
    readonly sigmaDb: Interval;
    readonly nuggetDb: Interval;
    readonly decorrelationM: Interval;
  };
  /** Where correlation is 1/e, whatever the kind. */
  readonly decorrelationM: number | null;
  /** At its maximum; `null` for least squares. */
  readonly logLikelihood: number | null;
  /** The kinds tried, the best first. The criterion is Bayes's, with a handicap of 8 for all but the exponential. */
  readonly candidates: readonly {
    readonly kind: FittedKind;
    readonly logLikelihood: number;
    readonly criterion: number;
  }[];
  /** If the correlation reaches beyond the survey: one of the many covariances that explain it equally well, for prediction. */
  readonly workingModel: {
    readonly sigmaDb: number;
    readonly nuggetDb: number;
    readonly correlation: ModelDescription;
  } | null;
  /** If the shadows grow with the distance from the transmitter: what prediction uses in place of the model's covariance. */
  readonly outdoorModel: OutdoorModel | null;
  /** The parameters that those two stand for. Prediction drops the two if the model's differ, so that a change counts. */
  readonly fittedCovariance?: {
    readonly sigmaDb?: number | null;
    readonly nuggetDb?: number | null;
    readonly correlation?: ModelDescription | null;
  };
  /** The readings that `robust` set aside, by index; `null` without it. */
  readonly outliers: readonly number[] | null;
  /** `null` if it was switched off, or could not be done. */
  readonly validation: Validation | null;
}
