import type { Point } from "@shadowfield/core";
import type { InputFile, Placed, ReadingOptions, TableReading } from "../api.js";
import type { LevelChoice } from "../levels/wide.js";

/** How to read a survey: levels with the places or distances at which they were taken. */
export interface SurveyOptions extends ReadingOptions, LevelChoice {
  /** The position of the only transmitter, in the table's own coordinates: x and y, or latitude and longitude. A height may follow. */
  readonly transmitter?: readonly number[];
  /** Or a table of several, with their ids and positions. The readings name them in a column, or in their headers. */
  readonly transmitters?: InputFile;
  /** Or, for readings between the nodes a and b, a table of their ids and positions. */
  readonly nodes?: InputFile;
  /** A table of positions and other columns, matched on the readings' first column. */
  readonly join?: InputFile;
  /** Every other column of levels is one transmitter's. Default false. */
  readonly wide?: boolean;
  /** The file is a matrix of levels between nodes, whose rows send. Default false. */
  readonly matrix?: boolean;
  /** The transmit level, which turns a column of losses into levels. Default 0. */
  readonly powerDbm?: number;
  /** The level below which packets are lost. For a fit, a row with no reading gets this level. */
  readonly sensitivityDbm?: number;
  /** A model that the readings are to be used with. It names the transmitters, and fixes the projection. */
  readonly model?: {
    readonly transmitters?: readonly { readonly id: string | null }[];
    readonly epsg?: number | null;
    readonly pathLoss?: object | null;
  };
  /** Default `"fit"`. For `"audit"`, markers of missing readings are kept for it to report, and levels need no places. */
  readonly purpose?: "fit" | "predict" | "audit";
}

/** A survey in metres, as `fitSurvey`, `radioMap` and `auditSurvey` of `@shadowfield/survey` take it. */
export interface SurveyColumns {
  /** The received level of each reading. */
  readonly rssDbm: readonly number[];
  /** Where each was taken. */
  readonly pointsM?: readonly Point[];
  /** The length of each path. */
  readonly distancesM?: ArrayLike<number>;
  /** The position of the only transmitter. */
  readonly transmitterM?: Point;
  /** With several, each reading's. */
  readonly transmitterIds?: readonly string[];
  /** Their positions. */
  readonly transmitters?: readonly { readonly id: string; readonly positionM: Point }[];
}

/** What else a table says of each reading, which `auditSurvey` takes beside the survey. */
export interface ReadingAttributes {
  /** The node that sent. */
  readonly fromIds?: readonly string[];
  /** The node that received. */
  readonly toIds?: readonly string[];
  /** When it was taken. */
  readonly timesS?: readonly number[];
  /** Its channel or frequency. */
  readonly channels?: readonly string[];
  /** The way that the antenna faced. */
  readonly bearingsDeg?: readonly number[];
  /** Such as line of sight. */
  readonly conditions?: readonly string[];
  /** How many packets it is the mean of. */
  readonly samples?: readonly number[];
}

/** The readings between the nodes of one deployment, as `fitNesh` takes them. */
export interface NodeNetwork {
  /** In the order of the table of nodes. */
  readonly nodesM: readonly Point[];
  /** By the nodes' indices, with the transmit level taken off. */
  readonly links: readonly { readonly a: number; readonly b: number; readonly rssDbm: number }[];
}

/** The readings of a file. */
export interface SurveyReadings extends TableReading, Pick<Placed, "projection"> {
  /** What a fit or a map takes. */
  readonly survey: SurveyColumns;
  /** What an audit takes as well. */
  readonly attributes: ReadingAttributes;
  /** With a table of `nodes`: one for each value of a column `network`, or else one. */
  readonly networks?: readonly NodeNetwork[];
  /** How many rows had no reading, and were left out. */
  readonly lostRows: number;
  /** The projection of the metres, if it is known. It belongs in a model that is fitted to them. */
  readonly epsg: number | null;
}
