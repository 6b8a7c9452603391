import { InputError } from "@shadowfield/core";
import { conditionField } from "@shadowfield/fields";

import { readPlaces } from "../places.js";
import { naming, refuseFlags } from "../refusals.js";
import type { Channel } from "../channel.js";
import type { MapFlags } from "./commands.js";
import { nuggetOfField, plainField, type SiteSource, siteSource } from "./site-source.js";

const SHADOWING = {
  header: "shadowing_db",
  names: ["shadowing", "residual", "shadow fading"],
  units: { db: (value: number) => value },
};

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
  return readPlaces(flags.given, { shadowing: SHADOWING }, { ...columnsWithout(flags, "id"), crs });
}

export type Given = Awaited<ReturnType<typeof readGiven>>;

/** The nugget that the map itself holds. */
export const nuggetOfMap = (channel: Channel, flags: MapFlags) =>
  flags.given === undefined ? nuggetOfField(channel, flags) : 0;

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
  const field = plainField(channel, flags, dimensions, 0);
  const measurements = {
    pointsM: given.pointsM,
    valuesDb: given.columns.shadowing ?? [],
    nuggetDb: channel.nuggetDb,
  };
  const conditioned = naming(given.source, () => conditionField(field, measurements));
  return { ...conditioned, warnings: [...given.warnings, ...conditioned.warnings] };
}
