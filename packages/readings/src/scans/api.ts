import type { Point } from "@shadowfield/core";
import type { InputFile, Placed, ReadingOptions, RowFilter, TableReading, Truth } from "../api.js";
import type { LevelChoice } from "../levels/wide.js";

/** How to read a survey of fingerprints, and the scans to locate by it. */
export interface FingerprintReadingOptions extends ReadingOptions, LevelChoice {
  /** The scans to locate, in either form. */
  readonly queries: InputFile;
  /** Takes only these rows of them. `where` is for the survey. */
  readonly queryWhere?: RowFilter;
  /** The queries have their true positions, which are then read too. Default false. */
  readonly queriesHaveTruth?: boolean;
  /** Takes the levels of both tables from this one, which has the columns id, transmitter and `rss_dbm`. */
  readonly readings?: InputFile;
  /** The ids and positions of any of the transmitters. */
  readonly transmitters?: InputFile;
}

/** A survey of scans at known places, and scans to locate. */
export interface Fingerprints extends Pick<TableReading, "source" | "warnings">, Pick<Placed, "projection"> {
  /** The transmitters' names, in the order of the levels in a scan. */
  readonly transmitterIds: readonly string[];
  /** As `fingerprintLocator` of `@shadowfield/localization` takes it. A level is NaN where nothing was heard. */
  readonly survey: {
    readonly pointsM: readonly Point[];
    readonly rssDbm: readonly Float64Array[];
    readonly transmittersM?: readonly (Point | null)[];
    readonly floors?: readonly string[];
    readonly buildings?: readonly string[];
    readonly senders?: readonly number[];
  };
  /** The scans to locate. */
  readonly queries: readonly { readonly id?: string; readonly rssDbm: Float64Array }[];
  /** With `queriesHaveTruth`: where they were taken. */
  readonly truth?: Truth;
}
