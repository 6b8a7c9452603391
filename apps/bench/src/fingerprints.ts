import { existsSync } from "node:fs";
import { join } from "node:path";
import { fingerprintLocator, positionErrors } from "@shadowfield/localization";
import { DATA } from "./data.js";
import { ble, dsi, type FingerprintSet, powder, uji } from "./fingerprints-data.js";
import { printTable } from "./report.js";

const SETS: readonly (readonly [folder: string, load: (folder: string) => FingerprintSet])[] = [
  ["powder-462mhz", (folder) => powder(folder, "grid_test")],
  ["powder-462mhz", (folder) => powder(folder, "random_test")],
  ["ble-tetam", ble],
  ["wifi-dsi", dsi],
  ["wifi-uji", uji],
];

function cpuTimed<T>(work: () => T): { result: T; seconds: number } {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}

function rowsOf({ train, tests }: FingerprintSet): string[][] {
  const [ours, peer] = (["auto", "nearest"] as const).map((method) =>
    cpuTimed(() => fingerprintLocator(train, { method })),
  );
  return Object.entries(tests).map(([name, { positionsM, rssDbm, floors, buildings }]) => {
    const { result: fixes, seconds } = cpuTimed(() => rssDbm.map(ours.result.locate));
    const [errors, peerErrors] = [fixes, rssDbm.map(peer.result.locate)].map((all) =>
      positionErrors(all, positionsM),
    );
    const { summary, unlocated } = errors;
    const metres = (...values: (number | undefined)[]) =>
      values.map((value) => value?.toPrecision(3)).join(" / ");
    const share = (count: number) => `${((100 * count) / fixes.length).toFixed(1)} %`;
    return [
      name,
      `${fixes.length}${unlocated > 0 ? ` (${unlocated} not located)` : ""}`,
      metres(summary?.meanM, summary?.medianM, summary?.rmsM),
      metres(peerErrors.summary?.meanM, peerErrors.summary?.medianM),
      share(errors.held.filter(Boolean).length),
      share(fixes.filter(({ flags }) => flags.length > 0).length),
      floors
        ? share(
            fixes.filter(({ floor, building }, i) => floor === floors[i] && building === buildings?.[i])
              .length,
          )
        : "",
      `${ours.seconds.toFixed(1)} + ${seconds.toFixed(1)}`,
    ];
  });
}

/** The default locator on every set. It sees the training rows and the queries' levels, and nothing else. */
export function fingerprints(): void {
  const rows = SETS.flatMap(([name, load]) => {
    if (existsSync(join(DATA, name))) return rowsOf(load(join(DATA, name)));
    console.log(`Skipped ${name}: it is not in ${DATA}. SHADOWFIELD_DATA names another folder.\n`);
    return [];
  });
  if (rows.length === 0) return;
  printTable(
    "Fingerprints",
    [
      "Set",
      "Queries",
      "Mean / median / RMS (m)",
      "`nearest`: mean / median",
      "In ellipse",
      "Flagged",
      "Floor right",
      "CPU s: learn + locate",
    ],
    rows,
  );
}
