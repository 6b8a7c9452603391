import { InputError } from "@shadowfield/core";
import { naming } from "@shadowfield/core/parts";
import { conditionField } from "@shadowfield/fields";
import { readPlaces } from "@shadowfield/readings";
import type { Channel } from "../kit/generators.js";
import { refuseFlags } from "../kit/refusals.js";
import { plainField, type SiteSource, siteSource, wantsNugget } from "../kit/site-fields.js";
import { tableAt } from "../kit/tables.js";
import type { MapFlags } from "./flags.js";

/** `--column` serves two tables here, and each takes only its own names. */
export const columnsWithout = (flags: MapFlags, foreign: string): MapFlags => ({
  ...flags,
  column: flags.column?.filter(([name]) => name !== foreign),
});

/** The measurements of `--given`, in the zone of `crs` if there is one already. */
export async function readGiven(flags: MapFlags, crs: number | undefined) {
  if (flags.given === undefined) return undefined;
  refuseFlags(
    {
      "--sites": flags.sites,
      "--site-correlation": flags.siteCorrelation,
      "--with-nugget": flags.withNugget,
    },
    "a map from --given is one site's, with the nugget as the readings' noise",
  );
  return readPlaces(
    ...(await tableAt(
      flags.given,
      { ...columnsWithout(flags, "id"), crs },
      { alsoRead: "shadowing" as const },
    )),
  );
}

export type Given = Awaited<ReturnType<typeof readGiven>>;

/** Whether the map itself holds the nugget. */
export const mapHasNugget = (flags: MapFlags) => flags.given === undefined && wantsNugget(flags);

export async function unboundedSource(
  channel: Channel,
  flags: MapFlags,
  given: Given,
  hasHeights: boolean,
): Promise<SiteSource> {
  if (flags.method === "exact")
    throw new InputError(
      'The method "exact" makes one plain grid. For --at, --given, --height or --sites, use "sinusoids" or "filtered".',
    );
  refuseFlags({ "--clip": flags.clip }, "only an exact map is embedded");
  const dimensions = hasHeights || given?.pointsM.some((point) => point[2]) ? 3 : 2;
  if (!given) return siteSource(channel, flags, dimensions);
  const field = plainField(channel, flags, dimensions, false);
  const measurements = {
    pointsM: given.pointsM,
    valuesDb: given.shadowingDb ?? [],
    nuggetDb: channel.model.nuggetDb ?? 0,
  };
  const conditioned = naming(given.source, () => conditionField(field, measurements));
  return { ...conditioned, warnings: [...given.warnings, ...conditioned.warnings] };
}
