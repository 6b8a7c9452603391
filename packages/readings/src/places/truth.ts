import { InputError, listField } from "@shadowfield/core";
import { describeValue, uncheckedField } from "@shadowfield/core/parts";
import type { ReadingOptions, Truth } from "../api.js";
import { EMISSION } from "../emissions.js";
import { labelOf, LABELS } from "../scans/tables.js";
import { idColumn, nameColumn } from "../table/headers.js";
import { settingsOf } from "../table/options.js";
import { besideField, type PlaceOptions, readBeside } from "./places.js";

/** How to match true positions to estimates. */
export interface TruthOptions extends ReadingOptions, Pick<PlaceOptions, "beside"> {
  /** One for each estimate; `undefined` where it has no name. They are matched by id if both have ids, and else by row. */
  readonly ids: readonly (string | undefined)[];
}

/** What names an emission, a node or a scan. A sensor's name comes last, since a table of readings may serve as the truth. */
const TRUTH_ID = nameColumn(...EMISSION.names, ...LABELS.id.names, ...idColumn().names);

/**
 * Reads the true positions of things that were located, to judge the estimates by.
 * @example
 * const bytes = new TextEncoder().encode("id,x,y\nq,3,4\np,1,2\n");
 * (await readTruth(bytes, { ids: ["p", "q"] })).truthsM; // [[1, 2], [3, 4]]
 */
export async function readTruth(bytes: Uint8Array, options: TruthOptions): Promise<Truth> {
  const { ids, ...settings } = settingsOf(options, {
    ids: listField(uncheckedField<string | undefined>()),
    beside: besideField,
  });
  const { source, pointsM, lines, texts, warnings } = await readBeside(
    bytes,
    { ...LABELS, id: TRUTH_ID },
    settings,
    settings.beside,
  );
  const isNamed = ids.every((id) => id !== undefined);
  let rows: (number | undefined)[] = [...ids.keys()];
  if (texts.id && isNamed) {
    const rowOf = new Map<string, number>();
    for (const [row, id] of texts.id.entries()) {
      const first = rowOf.get(id) ?? row;
      if (String(pointsM[first]) !== String(pointsM[row]))
        throw new InputError(
          `${source}, line ${lines[row]}: the id ${describeValue(id)} has another position on line ${lines[first]}. Keep one.`,
        );
      rowOf.set(id, first);
    }
    rows = ids.map((id) => rowOf.get(id));
    const absent = ids.filter((_, i) => rows[i] === undefined);
    if (absent.length === ids.length)
      throw new InputError(
        `${source} has none of the ids that were located, such as ${describeValue(ids[0])}. Its first is ${describeValue(texts.id[0])}. Use the same ids in both.`,
      );
    if (absent.length > 0)
      warnings.push(
        `${source} lacks ${absent.length} of the ids, such as ${describeValue(absent[0])}. The errors leave them out.`,
      );
  } else if (pointsM.length !== ids.length) {
    throw new InputError(
      `${source} has ${pointsM.length} positions for ${ids.length} to locate. Give one row for each, in order, or an id column in both tables.`,
    );
  }
  const [floors, buildings] = [texts.floor, texts.building].map(
    (cells) => cells && rows.map((row) => (row === undefined ? undefined : labelOf(cells[row]))),
  );
  return {
    truthsM: rows.map((row) => (row === undefined ? null : pointsM[row])),
    floors,
    buildings,
    warnings,
  };
}
