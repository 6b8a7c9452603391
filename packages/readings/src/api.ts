import type { OptionWording, Point } from "@shadowfield/core";
import type { DecimalMark } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";

/** A file's contents, and what messages call it. */
export interface InputFile {
  /** As the file holds them. */
  readonly bytes: Uint8Array;
  /** The file's name. */
  readonly source: string;
}

/** For each header, the values that a row may have there. */
export type RowFilter = Readonly<Record<string, string | number | readonly (string | number)[]>>;

/** How to read any table. */
export interface ReadingOptions {
  /** The file's name, for messages. Default "the table". */
  readonly source?: string;
  /** Your own choice of columns, by header or by number from 1, such as `{ rss: "RSRP" }`. Default: known headers. */
  readonly columns?: Readonly<Record<string, string | number>>;
  /** Default: whichever the file's numbers show. */
  readonly decimalMark?: DecimalMark;
  /** The sheet of a workbook. Default: the first that holds what is needed. */
  readonly sheet?: string;
  /** What the file writes for no value, beside a blank or NA. A row that lacks a value which it needs is skipped and counted. */
  readonly missing?: readonly (string | number)[];
  /** Takes only these rows, such as `{ floor: [1, 2] }`. */
  readonly where?: RowFilter;
  /** The projection of x and y, or the UTM zone for latitudes and longitudes. Default: their own zone. */
  readonly epsg?: number;
  /** How messages name these options. Default: as they are written here. */
  readonly describeOption?: OptionWording;
}

/** What every reader gives. */
export interface TableReading {
  /** The file's name. */
  readonly source: string;
  /** The line of the file that each item came from. */
  readonly lines: readonly number[];
  readonly warnings: readonly string[];
}

/** Points in metres. */
export interface Placed {
  /** With their heights, if the table has them. */
  readonly pointsM: readonly Point[];
  /** What turned latitudes and longitudes into those metres. It is absent if the table was in metres. */
  readonly projection?: Projection;
}

/** The truth, in the order of the estimates. */
export interface Truth {
  /** `null` for an id that the table lacks. */
  readonly truthsM: readonly (Point | null)[];
  /** The true floors, if the table has them. */
  readonly floors?: readonly (string | undefined)[];
  /** The true buildings, if the table has them. */
  readonly buildings?: readonly (string | undefined)[];
  readonly warnings: readonly string[];
}
