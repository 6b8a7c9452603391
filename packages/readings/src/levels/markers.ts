import { counted, grouped } from "@shadowfield/core/parts";
import { type SuspectValue, suspectValues } from "@shadowfield/numerics/parts";
import type { Settings } from "../table/options.js";

/** The usual marker of Wi-Fi sets, where it fills most cells. No receiver reads 10 MW. */
const WIFI_MARKER = 100;

/** The warning for a value that many readings have, and that was kept. */
export const pileWarning = (
  { value, rows, reason }: SuspectValue,
  { source, describeOption }: Settings,
  hasFloor = false,
) =>
  `${source}: ${grouped(rows.length)} readings are exactly ${value}, and were kept. If that means "no reading", pass ${describeOption("missing", String(value))}${hasFloor && reason === "floor" ? `; if it is the receiver's floor, ${describeOption("sensitivityDbm", String(value))}` : ""}.`;

/** Blanks the values that mark a missing reading, and returns the warnings. */
export function clearMarkers(columns: readonly Float64Array[], settings: Settings): string[] {
  const levels: number[] = [];
  let wifiMarkers = 0;
  for (const column of columns)
    for (const value of column)
      if (value === WIFI_MARKER) wifiMarkers++;
      else if (!Number.isNaN(value)) levels.push(value);
  const suspects = suspectValues(levels);
  const isWifi = wifiMarkers > 0 && 2 * levels.filter((level) => level > 0).length <= levels.length;
  const markers = new Map([
    ...(isWifi ? [[WIFI_MARKER, wifiMarkers] as const] : []),
    ...suspects.flatMap(({ value, rows, reason }) =>
      reason === "marker" ? [[value, rows.length] as const] : [],
    ),
  ]);
  for (const column of markers.size > 0 ? columns : [])
    for (let i = 0; i < column.length; i++) if (markers.has(column[i])) column[i] = NaN;
  return [
    ...[...markers].map(
      ([value, count]) =>
        `${settings.source}: ${value} was taken to mean not heard, in ${counted(count, "cell")}. ${settings.describeOption("missing", String(value))} says so, and silences this.`,
    ),
    ...suspects.filter(({ reason }) => reason !== "marker").map((pile) => pileWarning(pile, settings)),
  ];
}
