import { stat } from "node:fs/promises";
import { InputError } from "@shadowfield/core";
import { type FieldMethod, type FieldSet, type Points, shadowField, siteFields } from "@shadowfield/fields";
import type { SiteFlags } from "./generator-flags.js";
import { type Channel, flagged } from "./generators.js";
import { refuseFlags } from "./refusals.js";
import { readMatrixFile } from "./tables.js";

/** One value at every position, or with a `count`, one for each site. */
export type SiteSource = Pick<FieldSet, "dimensions" | "sample" | "warnings"> & { readonly count?: number };

/** A list of values for each site. */
export function valuesBySite({ count = 1, sample }: SiteSource, pointsM: Points): Float64Array[] {
  const values = sample(pointsM);
  return Array.from({ length: count }, (_, site) =>
    new Float64Array(values.length / count).map((_, p) => values[p * count + site]),
  );
}

/** Maps and routes leave a model file's nugget out unless it is asked for. */
export const wantsNugget = ({ nugget, withNugget }: SiteFlags) => nugget !== undefined || withNugget === true;

export const hasSites = ({ sites, siteCorrelation }: SiteFlags) => (sites ?? siteCorrelation) !== undefined;

export function fieldMethodOf({ method, sinusoids }: SiteFlags): FieldMethod {
  if (method !== "filtered") return { sinusoids };
  refuseFlags({ "--sinusoids": sinusoids }, "the method is filtered");
  return { method };
}

export const plainField = (channel: Channel, flags: SiteFlags, dimensions: 2 | 3, withNugget: boolean) =>
  flagged(() => shadowField({ ...channel, withNugget, dimensions, ...fieldMethodOf(flags) }));

async function siteCorrelationOf(flags: SiteFlags) {
  const { siteCorrelation: text = "0" } = flags;
  if (
    text.trim() !== "" &&
    Number.isFinite(Number(text)) &&
    !(await stat(text).catch(() => undefined))?.isFile()
  )
    return { siteCorrelation: Number(text), warnings: [] };
  const { rows, warnings } = await readMatrixFile(text, { decimal: flags.decimal });
  return { siteCorrelation: rows, warnings };
}

export async function siteSource(channel: Channel, flags: SiteFlags, dimensions: 2 | 3): Promise<SiteSource> {
  const withNugget = wantsNugget(flags);
  if (!hasSites(flags)) return plainField(channel, flags, dimensions, withNugget);
  const { siteCorrelation, warnings } = await siteCorrelationOf(flags);
  const sites = flags.sites ?? (typeof siteCorrelation === "number" ? undefined : siteCorrelation.length);
  if (sites === undefined)
    throw new InputError("--site-correlation needs the number of sites. Give --sites.");
  const set = flagged(() =>
    siteFields({
      ...channel,
      withNugget,
      dimensions,
      sites,
      siteCorrelation,
      ...fieldMethodOf(flags),
    }),
  );
  return { ...set, warnings: [...warnings, ...set.warnings] };
}

/** The headers of the values' columns. */
export const valueHeaders = (count: number, isSingle: boolean) =>
  isSingle ? ["shadowing_db"] : Array.from({ length: count }, (_, site) => `site_${site + 1}_db`);
