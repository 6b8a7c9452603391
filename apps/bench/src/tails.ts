import { readFileSync } from "node:fs";
import type { ScenarioInput } from "@shadowfield/interference";
import { type Quantile, standardErrorDb } from "./intervals.js";

/** Levels from 1 % to 1 − 10⁻⁸, as baselines/tails_numpy.py prints them. */
export interface TailLevels {
  readonly id: string;
  readonly scenario: ScenarioInput;
  readonly trials: number;
  readonly p: number[];
  readonly dbm: number[];
  readonly standardErrorDb: number[];
}

/** Long runs of that program. */
export const tailReferences = (): TailLevels[] =>
  JSON.parse(readFileSync(new URL("../baselines/tails.json", import.meta.url), "utf8")).cases;

/** Fails the benchmark unless each level is within 4 standard errors of the difference. */
export function requireSameLevels(quantiles: readonly Quantile[], theirs: TailLevels): void {
  for (const quantile of quantiles) {
    const i = theirs.p.indexOf(quantile.p);
    const toleranceDb = 4 * Math.hypot(standardErrorDb(quantile), theirs.standardErrorDb[i]);
    if (!(Math.abs(quantile.dbm - theirs.dbm[i]) <= toleranceDb))
      throw new Error(
        `For ${theirs.id} at p = ${quantile.p}, numpy gives ${theirs.dbm[i]} dBm and we give ${quantile.dbm}.`,
      );
  }
}
