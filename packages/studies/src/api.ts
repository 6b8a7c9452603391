import type { OptionWording, Seed } from "@shadowfield/core";
import type { Answer } from "@shadowfield/numerics/parts";
import type { InputFile } from "@shadowfield/readings";

/** What a study simulates. */
export type StudyKind = "interference" | "cellular" | "connectivity" | "localization";

/** Shard `index` of `count`, from 1: that share of a study's work. */
export interface StudyShare {
  /** From 1 to `count`. */
  readonly index: number;
  /** Up to 100000. */
  readonly count: number;
}

/** How to read a study. */
export interface StudyOptions {
  /** The file's name, for messages. Default "the study". */
  readonly source?: string;
  /** Gives a scenario, a model or a table that the study names. Without it, a study must hold all that it needs. */
  readonly readFile?: (name: string) => InputFile | Promise<InputFile>;
  /** In place of the study's own. */
  readonly seed?: Seed;
  /** For each scenario, in place of the study's own. */
  readonly trials?: number;
  /** How messages name the options of this package. Default: as they are written here. */
  readonly describeOption?: OptionWording;
}

/** A study whose scenarios have all been checked. */
export interface Study {
  /** The file's name. */
  readonly source: string;
  /** Its description, or else its kind. */
  readonly title: string;
  /** What it simulates. */
  readonly kind: StudyKind;
  /** Each entry of `vary`, with its values as the table shows them. */
  readonly axes: readonly { readonly name: string; readonly cells: readonly (string | number)[] }[];
  /** Every combination of those. The last axis changes fastest. */
  readonly scenarios: readonly {
    readonly id: string;
    readonly label: string;
    readonly seed: Seed;
    readonly trials: number;
  }[];
  /** The names in the table's column `quantity`, with what a plot calls them. */
  readonly quantities: Readonly<Record<string, string>>;
  /** The unit of the study's `thresholds`. */
  readonly thresholdUnit?: string;
  /** The study's wishes for its plot. */
  readonly plot: {
    readonly x: string | null;
    readonly where: Readonly<Record<string, string | number>>;
    readonly quantities: readonly string[] | null;
  };
  readonly warnings: readonly string[];
}

/** The answers of a study, as `shadowfield sweep --json` prints them. */
export interface StudyResult {
  readonly formatVersion: number;
  /** What was simulated. */
  readonly kind: StudyKind;
  /** The names of the entries of `vary`. */
  readonly axes: readonly string[];
  /** In the study's order. One of interference also says by which method it ran. */
  readonly scenarios: readonly {
    readonly id: string;
    readonly values: Readonly<Record<string, string | number>>;
    readonly seed: Seed;
    readonly trials: number;
    readonly answers: readonly Answer[];
  }[];
  readonly warnings: readonly string[];
}

/** The trials of one scenario that one share ran, as a file. */
export interface ShardFile {
  /** The file's name. Messages use it. */
  readonly name: string;
  /** Its JSON. */
  readonly text: string;
}
