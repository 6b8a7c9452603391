import { InputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import { ID_COLUMN, requireDistinct } from "../places.js";
import type { NetworkFlags } from "./channel-flags.js";
import type { LocateFlags } from "./flags.js";
import { readPlacesLeniently } from "./truth.js";

export const NODE_ID = { ...ID_COLUMN, names: [...ID_COLUMN.names, "anchor", "anchor id"] };

/** The table of `--anchors`, or the rows of it that `--anchor-ids` names. */
export async function readAnchors(flags: NetworkFlags & LocateFlags, needsIds: boolean) {
  const table = await readPlacesLeniently(
    flags.anchors,
    { id: { ...NODE_ID, optional: !needsIds && !flags.anchorIds } },
    undefined,
    flags,
  );
  const { source, lines, texts } = table;
  if (texts.id) requireDistinct(texts.id, lines, source);
  const rows = [...new Set(flags.anchorIds)].map((id) => {
    if (texts.id?.includes(id)) return texts.id.indexOf(id);
    throw new InputError(
      `--anchor-ids: ${source} has no id ${describeValue(id)}. ${suggestName(id, texts.id?.slice(0, 40) ?? [])}`,
    );
  });
  const chosen = <T>(all: readonly T[]) => (flags.anchorIds ? rows.map((row) => all[row]) : all);
  return { ...table, pointsM: chosen(table.pointsM), ids: texts.id && chosen(texts.id) };
}
