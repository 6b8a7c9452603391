import type { DecimalMark } from "./numbers.js";

/** What every reader takes. */
export interface SourceOptions {
  /** The file's name, for messages. */
  readonly source: string;
}

/** What a reader of delimited text or a workbook takes. */
export interface SheetOptions extends SourceOptions {
  /** Default: whichever the file's numbers show. */
  readonly decimalMark?: DecimalMark;
  /** The sheet of a workbook. Default: the first that holds what is wanted, with a warning if there are others. */
  readonly sheet?: string;
}

export const SHEET_KEYS = ["source", "decimalMark", "sheet"] satisfies (keyof SheetOptions)[];
