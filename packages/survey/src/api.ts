import type { LongRunOptions, Point } from "@shadowfield/core";
import type {
  ChannelModel as Model,
  FitDetails,
  FittedKind,
  StoredModel,
  Transmitter,
} from "@shadowfield/model";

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

/** The parts of a channel model that a fit gives. `null` stands for what is not known. */
export interface ChannelModel
  extends
    Required<Pick<StoredModel, "pathLoss" | "sigmaDb" | "nuggetDb" | "correlation">>,
    Pick<StoredModel, "transmitters"> {}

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
export type PredictionModel = Model;
