import { NEPERS_PER_DB } from "@shadowfield/core";
import { normalCdf } from "@shadowfield/numerics";
import type { LinkBudget } from "../../scenario/link-budget.js";
import { gainMoment, gainQuantiles } from "../../scenario/random-gain.js";
import { GAIN_REACH, GAIN_STEPS } from "../model.js";

/** What multiplies an active interferer's power apart from the correlated shadowing, in nepers. */
export interface Gains {
  /** Of the nugget and a lognormal power, which join each interferer's own normal. */
  readonly whiteVariance: number;
  /** One for each of the other factors. */
  readonly tables: readonly Float64Array[];
  /** The mean and the mean square of the product of those factors. */
  readonly mean: number;
  readonly meanSquare: number;
  /** The sum of their median levels. */
  readonly median: number;
  /** For each, the deviation of the normal whose upper tail is like its own. */
  readonly sds: readonly number[];
  /** The variance of the normal whose upper, or lower, tail is like theirs. */
  readonly upperVariance: number;
  readonly lowerVariance: number;
}

/** The deviate at which a factor's tail is compared with a normal's. */
const TAIL_DEVIATE = 3;

export function gainsOf({ spreadDb, gains }: LinkBudget): Gains {
  const factors = { spreadDb: 0, activity: 1, gains };
  const tables = gainQuantiles(factors).map(({ lowerDb, upperDb }) =>
    new Float64Array(2 * GAIN_REACH * GAIN_STEPS + 1).map((_, i) => {
      const deviate = i / GAIN_STEPS - GAIN_REACH;
      return NEPERS_PER_DB * (deviate < 0 ? lowerDb : upperDb)(normalCdf(-Math.abs(deviate)));
    }),
  );
  const at = (table: Float64Array, deviate: number) => table[(deviate + GAIN_REACH) * GAIN_STEPS];
  const sdsToward = (deviate: number) => tables.map((table) => (at(table, deviate) - at(table, 0)) / deviate);
  const varianceToward = (deviate: number) => sdsToward(deviate).reduce((sum, sd) => sum + sd ** 2, 0);
  return {
    whiteVariance: (NEPERS_PER_DB * spreadDb) ** 2,
    tables,
    mean: gainMoment(factors, 1),
    meanSquare: gainMoment(factors, 2),
    median: tables.reduce((sum, table) => sum + at(table, 0), 0),
    sds: sdsToward(TAIL_DEVIATE),
    upperVariance: varianceToward(TAIL_DEVIATE),
    lowerVariance: varianceToward(-TAIL_DEVIATE),
  };
}
