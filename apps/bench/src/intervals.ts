import type { InterferenceResult } from "@shadowfield/interference";

export type Quantile = InterferenceResult["quantiles"][number];

/** Half the width of the 95 % interval. JSON holds an open end as `null`. */
export const halfWidthDb = ({ lowDbm, highDbm }: Quantile) =>
  ((highDbm ?? Infinity) - (lowDbm ?? -Infinity)) / 2;

export const standardErrorDb = (quantile: Quantile) => halfWidthDb(quantile) / 1.96;

export const widestHalfWidthDb = ({ quantiles }: InterferenceResult) =>
  Math.max(...quantiles.map(halfWidthDb));

export const plusMinus = (db: number) => (Number.isFinite(db) ? `± ${db.toFixed(3)}` : "open");
