import type { Survey } from "../api.js";

/** A survey, and whatever else is known of each reading. Every list has one entry for each. */
export interface AuditInput extends Survey {
  /** Who sent each reading, where links were measured in both directions. */
  readonly fromIds?: readonly string[] | null;
  /** Who received it. */
  readonly toIds?: readonly string[] | null;
  readonly timesS?: readonly number[] | null;
  /** The radio channel of each reading. */
  readonly channels?: readonly string[] | null;
  /** From the antenna under test. Default: from the transmitter's position. */
  readonly bearingsDeg?: readonly number[] | null;
  /** Labels such as LOS and NLOS. */
  readonly conditions?: readonly string[] | null;
  /** How many samples each reading is the mean of. */
  readonly samples?: readonly number[] | null;
}

/** What is known of the equipment. */
export interface AuditOptions {
  /** The level below which packets are lost. Default: a pile at the lowest reading, or that reading if `lostRows` is above 0. */
  readonly sensitivityDbm?: number;
  /** Rows that had no reading. Default 0. */
  readonly lostRows?: number;
  /** The transmit level, which no reading can exceed. Default: unknown. */
  readonly powerDbm?: number;
  /** For the Fresnel zone, with heights above the ground. */
  readonly frequencyHz?: number;
  /** How each reading was averaged, if that is known. */
  readonly averaging?: "db" | "power";
  /** The width of the band, in the units in which `channels` are numbers. */
  readonly bandSpan?: number;
  /** The receiver's [true level, reading] in dBm. */
  readonly responseCurve?: readonly (readonly number[])[];
}

/** The ten checks of Zanella (2016), and three for values that cannot be readings. */
export type AuditCheck =
  | "markers"
  | "impossible"
  | "outliers"
  | "offsets"
  | "response"
  | "antenna"
  | "height-and-sight"
  | "time-averaging"
  | "channels"
  | "model-order"
  | "sensitivity"
  | "residual-law"
  | "drift-and-dependence";

/** The outcome of one check. The triggers are rules of thumb, with no set rate of false alarms. */
export interface Finding {
  /** Which one this is. */
  readonly check: AuditCheck;
  /** `not-assessable` if the survey lacks what the check needs. */
  readonly status: "pass" | "warn" | "not-assessable";
  /** The number that `summary` quotes. */
  readonly statistic: number | null;
  /** What was found, in words. */
  readonly summary: string;
  /** What to do, or what would make the check possible; `null` on a pass. */
  readonly remedy: string | null;
  /** The readings at fault, by index. */
  readonly rows: readonly number[];
}

export type Outcome = Omit<Finding, "check">;

export const pass = (statistic: number, summary: string): Outcome => ({
  status: "pass",
  statistic,
  summary,
  remedy: null,
  rows: [],
});
export const warn = (
  statistic: number,
  summary: string,
  remedy: string,
  rows: readonly number[] = [],
): Outcome => ({ status: "warn", statistic, summary, remedy, rows });
export const needs = (what: string): Outcome => ({
  status: "not-assessable",
  statistic: null,
  summary: `It needs ${what}.`,
  remedy: `Record ${what}.`,
  rows: [],
});
