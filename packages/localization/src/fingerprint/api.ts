import type { LongRunOptions, Point } from "@shadowfield/core";
import type { ChannelModel } from "@shadowfield/model";
import type { ErrorSummary } from "../accuracy.js";
import type { Fix, Region } from "../api.js";

/** One level in dBm for each transmitter, always in the same order. `null` or NaN means not heard. */
export type Fingerprint = ArrayLike<number | null>;

/** Fingerprints taken at known places. The fixed ends may as well be receivers that hear one moving transmitter. */
export interface FingerprintSurvey {
  /** `[x, y]` of each row, in metres. Places may repeat. A height is not used: give `floors`. */
  readonly pointsM: readonly Point[];
  /** For each row, a level for each transmitter; `null` where it was not heard. */
  readonly rssDbm: readonly Fingerprint[];
  /** Where each column's transmitter stands, or `null` where that is not known. It steadies the maps of a small survey. */
  readonly transmittersM?: readonly (Point | null)[];
  /** A label for each row. */
  readonly floors?: readonly (string | number)[];
  /** A label for each row. Buildings need not share a frame. */
  readonly buildings?: readonly (string | number)[];
  /**
   * For access points that survey each other: the column, from 0, of the one that stands at each row's place and was
   * heard by the others. Several rows of one sender are snapshots.
   */
  readonly senders?: readonly number[];
}

/**
 * - `auto`: `kriged`, moved toward `nearest` as far as that helps on the survey.
 * - `kriged`: the mean position under an outlier-proof likelihood over kriged radio maps.
 * - `nearest`: the plain mean of the `k` nearest rows.
 * - `landmarc`, `gaussian`, `rbf`: the kernels of Agrawal and Patwari (2011), equations 1.3, 1.5 and 1.10.
 * - `sdm-log`, `sdm-linear`: their signal-distance map, 1.16. It needs `senders`.
 * - `log-distance`: their likelihood baseline, 1.23. It needs `senders`.
 */
export type FingerprintMethod =
  "auto" | "kriged" | "nearest" | "landmarc" | "gaussian" | "rbf" | "sdm-log" | "sdm-linear" | "log-distance";

/** A distance between fingerprints. `sorensen` weighs strong readings most (Torres-Sospedra et al., 2015). */
export type FingerprintMetric = "sorensen" | "euclidean" | "manhattan";

/**
 * The transmitters that the Gaussian kernel compares: their columns, or the `size` heard ones whose summed divergence
 * is least, as equation 1.8 prints it, or greatest, as its aim of little redundancy asks.
 */
export type KernelSubset =
  readonly number[] | { readonly size: number; readonly divergence: "least" | "greatest" };

/** What is left out is tuned on the survey. An option that the method does not use is refused. */
export interface FingerprintOptions extends LongRunOptions {
  /** Default `"auto"`. */
  readonly method?: FingerprintMethod;
  /** How many neighbours `auto`, `nearest` and `landmarc` average. */
  readonly k?: number;
  /** Of `auto` and `nearest`. Default `"sorensen"`. */
  readonly metric?: FingerprintMetric;
  /** The σ of the `gaussian` and `rbf` kernels, in dB. */
  readonly widthDb?: number;
  /** Of `gaussian`. Default: every transmitter. */
  readonly subset?: KernelSubset;
  /** What a reading that was not heard counts as, where fingerprints are compared. Default: 1 dB below the weakest. */
  readonly floorDbm?: number;
  /** What each of the `senders` hears of itself. Default −33. */
  readonly selfDbm?: number;
  /** For `auto` and `kriged`: the spread of a gain, in dB, that a query's device adds to all its readings. */
  readonly gainSigmaDb?: number;
  /** For `auto` and `kriged`: a model of the shadowing about each transmitter's path loss. Its correlation must depend on distance alone. */
  readonly shadowing?: ChannelModel;
  /** Where to search. Default: near the survey for `auto` and `kriged`; the senders' box for `sdm-*` and `log-distance`. */
  readonly region?: Region;
}

/** The values in use, whether given or tuned. Each method has only its own. */
export interface FingerprintSettings {
  /** How many neighbours are averaged. */
  readonly k?: number;
  /** The width of the kernel. */
  readonly widthDb?: number;
  /** The spread of a device's own gain. */
  readonly gainSigmaDb?: number;
  /** The weight, from 0 to 1, of which transmitters were heard, beside how strongly. */
  readonly detectionWeight?: number;
  /** The log-likelihood is divided by this, since the errors of the maps are not independent. */
  readonly temperature?: number;
  /** The share of the nearest neighbours in the position, from 0 to 1. */
  readonly nearestShare?: number;
  /** Fitted to the maps, in metres. */
  readonly decorrelationM?: number;
  /** Of the fitted path loss. */
  readonly exponent?: number;
  /** The fitted level at 1 m. */
  readonly referenceDbm?: number;
}

/** What a locator learnt from its survey. */
export interface FingerprintCalibration {
  /** The one in use. */
  readonly method: FingerprintMethod;
  /** Those of that method. */
  readonly settings: FingerprintSettings;
  /** The errors on rows whose places were held out of the survey, in metres. `null` if none could be located. */
  readonly heldOut: Pick<ErrorSummary, "count" | "meanM" | "medianM" | "rmsM"> | null;
}

/** A fix with its labels, which are `null` where the survey has none or there is no position. */
export interface FingerprintFix extends Fix {
  /** One of the survey's `floors`. */
  readonly floor: string | number | null;
  /** One of the survey's `buildings`. */
  readonly building: string | number | null;
}

/** Locates fingerprints against one survey. */
export interface FingerprintLocator {
  /** A result depends on no other query. One that hears no transmitter of the survey has no position, and `weak-data`. */
  locate(rssDbm: Fingerprint): FingerprintFix;
  /** What it learnt from the survey. */
  readonly calibration: FingerprintCalibration;
}
