import type { PathLossJson } from "@shadowfield/channel";
import type { LongRunOptions, Point } from "@shadowfield/core";
import type { CorrelationInput, ModelDescription } from "@shadowfield/correlation";

/** The fixed end of the paths. It may as well be a receiver that hears a moving source. */
export interface Transmitter {
  /** `null` if it is the only one. */
  readonly id: string | null;
  /** `null` if it is not known. Without a height, distances from it are horizontal. */
  readonly positionM: Point | null;
}

/** Up to a million readings, with their fast fading averaged out. */
export interface Survey {
  /** The received level of each. */
  readonly rssDbm: ArrayLike<number>;
  /** Where each was taken. Correlation needs them. */
  readonly pointsM?: readonly Point[] | null;
  /** The length of each path, where the positions do not give it. */
  readonly distancesM?: ArrayLike<number> | null;
  /** The position of the only transmitter. */
  readonly transmitterM?: Point | null;
  /** With several, each reading's. They share the slope and the covariance, and each has a level and a field of its own. */
  readonly transmitterIds?: readonly string[] | null;
  /** Their positions. */
  readonly transmitters?: readonly Transmitter[] | null;
}

/** A channel, as a model file holds it. `null` stands for what is not known. */
export interface ChannelModel {
  /** A level is the transmitter's `powerDbm` less this. */
  readonly pathLoss: PathLossJson | null;
  /** The spatially correlated spread. Where `correlation` and `nuggetDb` are `null`, it is the whole spread. */
  readonly sigmaDb: number | null;
  /** The independent spread. */
  readonly nuggetDb: number | null;
  /** Of the spatially correlated part. */
  readonly correlation: ModelDescription | null;
  /** Those of the survey, each with its fitted level. */
  readonly transmitters?: readonly (Transmitter & { readonly powerDbm: number })[];
}

/** A 95 % interval. An end that the data leave open is `null`. */
export type Interval = readonly [low: number | null, high: number | null];

/** The models of distance that a fit chooses from. */
export type FittedKind =
  "exponential" | "gaussian" | "disc-overlap" | "matern" | "powered-exponential" | "double-exponential";

/** The form of the path loss. By default it has one slope, and a free level. */
export interface TrendOptions {
  /** Holds the exponent at this. */
  readonly exponent?: number;
  /** Where the slope changes. */
  readonly breaksM?: readonly number[];
  /** Searches for the breaks between this many slopes, or with `"auto"` chooses up to 3. */
  readonly slopes?: number | "auto";
  /** Makes it the close-in model: free space up to `referenceM`. It needs the true `powerDbm`. */
  readonly frequencyHz?: number;
  /** Default 1. */
  readonly referenceM?: number;
  /** The transmit level, antenna gains included. Default 0, which leaves it in the path loss. */
  readonly powerDbm?: number;
  /** The loss is constant below this. Default: 1 m, or less if the survey comes nearer. */
  readonly minDistanceM?: number;
}

/** How to fit a survey. */
export interface FitOptions extends TrendOptions, LongRunOptions {
  /** Default `"auto"`: the exponential, unless another is clearly likelier. `"none"` takes the readings as independent. */
  readonly correlation?: FittedKind | "auto" | "none";
  /** Default `"reml"`, which allows for what the path loss takes out of the residuals. */
  readonly likelihood?: "reml" | "ml";
  /** Sets aside readings that their neighbours contradict, and fits again. Default false. */
  readonly robust?: boolean;
  /** Corrects the slope and the spread for a receiver that hears nothing at or below this. Give a lost packet this level. */
  readonly sensitivityDbm?: number;
  /** Whether to predict held-out blocks, with a new fit for each. Default true. */
  readonly validate?: boolean;
}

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
  /** The readings that `robust` set aside, by index; `null` without it. */
  readonly outliers: readonly number[] | null;
  /** `null` if it was switched off, or could not be done. */
  readonly validation: Validation | null;
}

/** A fitted model. Its parameters go straight into the generators. */
export interface SurveyFit extends Required<ChannelModel> {
  /** The spatially correlated spread. Where `correlation` and `nuggetDb` are `null`, it is the whole spread. */
  readonly sigmaDb: number;
  /** Intervals, validation, and the other models that were tried. */
  readonly fit: FitDetails;
  /** Each reading less the path loss. */
  readonly residualsDb: Float64Array;
  readonly warnings: readonly string[];
}

/** What prediction takes: a fit, a model file's contents, or your own. */
export interface PredictionModel extends Partial<Omit<ChannelModel, "correlation">> {
  /** Of the spatially correlated part. */
  readonly correlation?: CorrelationInput | null;
  /** The parts of a fit that sharpen a prediction and its spread. */
  readonly fit?: Partial<Pick<FitDetails, "exponentErrors" | "workingModel" | "outdoorModel">>;
}
