import { choiceField, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { fieldError, objectField, textField, unlessRefused } from "@shadowfield/core/parts";
import { residualOf } from "@shadowfield/kriging/parts";
import { sampleMean, sampleVariance } from "@shadowfield/numerics";
import { groupedBy, suspectValues } from "@shadowfield/numerics/parts";
import { independentEstimates } from "../fit/estimates.js";
import { rowSites } from "../likelihood/sites.js";
import { blocksOf, readRows, subset } from "../rows.js";
import { chooseTrend, trendFields } from "../trend.js";
import type { AuditInput, AuditOptions } from "./api.js";
import { checkImpossible } from "./values.js";

const optionsField = objectField({
  sensitivityDbm: orNone(numberField()),
  lostRows: withDefault(numberField({ integer: true, min: 0 }), 0),
  powerDbm: orNone(numberField()),
  frequencyHz: orNone(numberField({ above: 0 })),
  averaging: orNone(choiceField(["db", "power"])),
  bandSpan: orNone(numberField({ above: 0 })),
  responseCurve: orNone(listField(listField(numberField()))),
});

const [texts, numbers] = [orNone(listField(textField())), orNone(listField(numberField()))];
const extrasField = objectField({
  fromIds: texts,
  toIds: texts,
  timesS: numbers,
  channels: texts,
  bearingsDeg: numbers,
  conditions: texts,
  samples: numbers,
});

/** The area is cut into this many blocks, which count as the independent units of a mean. */
const BLOCKS = 100;

/** What the checks share. Markers and impossible readings are left out of it, so that they mislead no other check. */
export function auditContext(input: AuditInput, options: AuditOptions) {
  const { fromIds, toIds, timesS, channels, bearingsDeg, conditions, samples, ...survey } = input;
  const [all, settings] = [readRows(survey), optionsField.read(options, "")];
  const given = extrasField.read({ fromIds, toIds, timesS, channels, bearingsDeg, conditions, samples }, "");
  for (const [name, list] of Object.entries(given))
    if (list && list.length !== all.rssDbm.length)
      throw fieldError(
        name,
        `must hold one entry for each of the ${all.rssDbm.length} readings, but holds ${list.length}.`,
      );
  const [suspects, impossible] = [suspectValues(all.rssDbm), checkImpossible(all.rssDbm, settings.powerDbm)];
  const bad = new Set([
    ...suspects.flatMap(({ reason, rows }) => (reason === "ceiling" ? [] : rows)),
    ...(impossible.rows.length < all.rssDbm.length / 2 ? impossible.rows : []),
  ]);
  const kept = [...all.rssDbm.keys()].filter((i) => !bad.has(i) || bad.size === all.rssDbm.length);
  const rows = subset(all, kept);
  const extras = Object.fromEntries(
    Object.entries(given).map(([name, list]) => [name, list && kept.map((i) => list[i])]),
  ) as typeof given;
  const trend = chooseTrend(rows, objectField(trendFields).read({}, ""));
  const line = unlessRefused(() => independentEstimates(rows, trend));
  const { points, distancesM, groups } = rows;
  const linkOf = (i: number) =>
    extras.fromIds
      ? `${extras.fromIds[i]} ${extras.toIds?.[i]}`
      : `${groups[i]} ${points?.[i] ?? distancesM?.[i] ?? i}`;
  const links = [...groupedBy(kept.keys(), linkOf).values()];
  const units = new Int32Array(kept.length);
  (points ? blocksOf([...kept.keys()], points, Math.min(BLOCKS, kept.length)) : links).forEach((block, k) =>
    block.forEach((i) => (units[i] = k)),
  );
  const residuals =
    line && (points ?? distancesM) ? rowSites(rows, trend).map((site) => residualOf(line, site)) : null;

  /** The widest gap between the mean residuals of these groups of rows, and what is left of it beyond two standard errors. */
  function contrast<Key>(keyOf: (i: number) => Key) {
    const means = [...groupedBy(kept.keys(), keyOf)].flatMap(([key, own]) => {
      const parts = [...groupedBy(own, (i) => units[i]).values()].map((unit) =>
        sampleMean(unit.map((i) => Number(residuals?.[i]))),
      );
      return parts.length < 3
        ? []
        : [{ key, mean: sampleMean(parts), variance: sampleVariance(parts) / parts.length }];
    });
    const [low, high] = [-1, 1].map((side) =>
      means.reduce((best, next) => (side * (next.mean - best.mean) > 0 ? next : best), means[0]),
    );
    if (!residuals || means.length < 2) return null;
    const spanDb = high.mean - low.mean;
    // The extremes of many groups differ by more than any two would.
    return {
      spanDb,
      isClear: spanDb > (2 + Math.log(means.length - 1) / 2) * Math.sqrt(low.variance + high.variance),
      low: low.key,
      high: high.key,
    };
  }
  return { all, rows, kept, extras, settings, suspects, impossible, trend, line, residuals, links, contrast };
}

export type Context = ReturnType<typeof auditContext>;
