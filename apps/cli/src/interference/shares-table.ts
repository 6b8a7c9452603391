import type { FixedOptions, InterferenceShares, Scenario, Share } from "@shadowfield/interference";
import { encodeCsv } from "@shadowfield/io";

const SHARE_HEADERS = ["share_of_mean", "share_of_level", "share_of_level_error", "level_dbm"];

/** The positions that a result's device shares run beside. */
const devicePositions = ({ layout }: Scenario) => (layout as Partial<FixedOptions>).positionsM ?? [];

/** Every device's shares, or else every area's. The cells of the level are empty if there is none. */
export function sharesCsv(
  { levelDbm, devices, areas }: InterferenceShares,
  scenario: Scenario,
): Iterable<Uint8Array> {
  const cellsOf = ({ ofMean, ofLevel, ofLevelError }: Share) =>
    [ofMean, ofLevel, ofLevelError, levelDbm].map((value) => value ?? "");
  if (!devices) {
    return encodeCsv(
      ["min_radius_m", "max_radius_m", "from_deg", "to_deg", ...SHARE_HEADERS],
      areas.map((area) => [area.minRadiusM, area.maxRadiusM, area.fromDeg, area.toDeg, ...cellsOf(area)]),
    );
  }
  const positionsM = devicePositions(scenario);
  return encodeCsv(
    ["id", "x_m", "y_m", "distance_m", ...SHARE_HEADERS],
    devices.map((device, i) => [
      device.id,
      ...positionsM[i],
      Math.hypot(...positionsM[i]),
      ...cellsOf(device),
    ]),
  );
}
