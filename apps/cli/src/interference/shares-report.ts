import { grouped, significant } from "@shadowfield/core/parts";
import type { AreaShare, DeviceShare, InterferenceResult, Share } from "@shadowfield/interference";
import { printable } from "../kit/printable.js";
import { columnsText } from "../kit/terminal.js";

const MOST = { devices: 5, rings: 6, sectors: 3 };
const LONGEST_ID = 40;
/** Standard errors in the half-width of a 95 % interval. */
const HALF_WIDTH = 1.96;

/** A share with its name in the table. */
type Row = Share & { readonly name: string };

const percentage = (share: number) =>
  share > 0 && share < 0.0005 ? "< 0.1 %" : `${(100 * share).toFixed(1)} %`;

const distance = (radiusM: number) =>
  radiusM >= 1000 ? `${significant(radiusM / 1000, 3)} km` : `${significant(radiusM, 3)} m`;

const ringRow = (ring: AreaShare): Row => ({
  ...ring,
  name: `${distance(ring.minRadiusM)} to ${distance(ring.maxRadiusM)}`,
});

const sectorRow = (sector: AreaShare): Row => ({
  ...sector,
  name: `${significant(sector.fromDeg)}° to ${significant(sector.toDeg)}°`,
});

function deviceRow(device: DeviceShare): Row {
  const letters = [...printable(device.id)];
  const name = letters.length > LONGEST_ID ? [...letters.slice(0, LONGEST_ID - 1), "…"] : letters;
  return { ...device, name: name.join("") };
}

/** The few that matter most to either the mean or the level, in their own order, and the sum of the others. */
function strongest<T extends Share>(all: readonly T[], most: number): { kept: T[]; others: Row[] } {
  const weight = ({ ofMean, ofLevel }: Share) => Math.max(ofMean, ofLevel ?? 0);
  // A row for one other would be no shorter than that one's own.
  if (all.length <= most + 1) return { kept: [...all], others: [] };
  const chosen = new Set(all.toSorted((a, b) => weight(b) - weight(a)).slice(0, most));
  const rest = all.filter((share) => !chosen.has(share));
  const others = {
    name: `the other ${grouped(rest.length)}`,
    ofMean: rest.reduce((sum, { ofMean }) => sum + ofMean, 0),
    ofLevel: rest.reduce((sum, { ofLevel }) => sum + (ofLevel ?? 0), 0),
    ofLevelError: null,
  };
  return { kept: all.filter((share) => chosen.has(share)), others: [others] };
}

const largestFirst = (a: Share, b: Share) => (b.ofLevel ?? 0) - (a.ofLevel ?? 0) || b.ofMean - a.ofMean;

/** Then the strongest sectors would be picked by chance, unless the trials tell them apart. */
function areEven(sectors: readonly AreaShare[]): boolean {
  const even = 1 / sectors.length;
  return sectors.every(
    ({ ofMean, ofLevel, ofLevelError }) =>
      Math.abs(ofMean - even) <= 0.02 * even &&
      Math.abs((ofLevel ?? even) - even) <= 0.02 * even + 4 * (ofLevelError ?? 0),
  );
}

function tableLines(heading: string, rows: readonly Row[], hasLevel: boolean): string[] {
  const cells = ({ name, ofMean, ofLevel, ofLevelError }: Row) => [
    name,
    percentage(ofMean),
    percentage(ofLevel ?? 0),
    ofLevelError === null ? "" : `± ${Math.max(0.1, 100 * HALF_WIDTH * ofLevelError).toFixed(1)}`,
  ];
  const all = [[heading, "Of the mean", "Of the level", "95 % interval"], ...rows.map(cells)];
  return columnsText(
    all.map((row) => row.slice(0, hasLevel ? 4 : 2)),
    "right",
  ).split("\n");
}

/** The summary's section on who causes the interference, after an empty line; nothing if the result has no shares. */
export function sharesLines({ shares }: Pick<InterferenceResult, "shares">): string[] {
  if (!shares) return [];
  const { levelDbm, devices, rings, sectors } = shares;
  const hasLevel = levelDbm !== null;
  const title = `Shares of the mean power${hasLevel ? `, and of the power when it reaches the level ${levelDbm.toFixed(2)} dBm` : ""}:`;
  if (devices) {
    const { kept, others } = strongest(devices, MOST.devices);
    return [
      "",
      title,
      ...tableLines("Device", [...kept.sort(largestFirst).map(deviceRow), ...others], hasLevel),
    ];
  }
  const byDistance = strongest(rings, MOST.rings);
  const byBearing = strongest(sectors, MOST.sectors);
  const sectorRows = [...byBearing.kept.sort(largestFirst).map(sectorRow), ...byBearing.others];
  return [
    "",
    title,
    ...tableLines("Distance", [...byDistance.kept.map(ringRow), ...byDistance.others], hasLevel),
    ...(sectors.length < 2
      ? []
      : areEven(sectors)
        ? [`  The ${sectors.length} sectors have about equal shares.`]
        : ["", ...tableLines("Bearing from x", sectorRows, hasLevel)]),
  ];
}
