import { fingerprintLocator, positionErrors, type PositionErrors } from "@shadowfield/localization";
import { dataFolder } from "./data.js";
import { ble, dsi, type FingerprintSet, powder, uji } from "./fingerprints-data.js";
import { cpuTimed, printTable } from "./report.js";

const SETS: readonly (readonly [folder: string, load: (folder: string) => FingerprintSet])[] = [
  ["powder-462mhz", (folder) => powder(folder, "grid_test")],
  ["powder-462mhz", (folder) => powder(folder, "random_test")],
  ["ble-tetam", ble],
  ["wifi-dsi", dsi],
  ["wifi-uji", uji],
];

function rowsOf({ train, tests, stationsM }: FingerprintSet): string[][] {
  const placed = stationsM && fingerprintLocator({ ...train, transmittersM: stationsM });
  const [ours, peer] = (["auto", "nearest"] as const).map((method) =>
    cpuTimed(() => fingerprintLocator(train, { method })),
  );
  return Object.entries(tests).map(([name, { pointsM, rssDbm, floors, buildings }]) => {
    const { result: fixes, seconds } = cpuTimed(() => rssDbm.map(ours.result.locate));
    const [errors, peerErrors] = [fixes, rssDbm.map(peer.result.locate)].map((all) =>
      positionErrors(all, pointsM),
    );
    const { summary, unlocated } = errors;
    const metres = (...values: (number | undefined)[]) =>
      values.map((value) => value?.toPrecision(3)).join(" / ");
    const meanAndMedian = ({ summary }: PositionErrors) => metres(summary?.meanM, summary?.medianM);
    const share = (count: number) => `${((100 * count) / fixes.length).toFixed(1)} %`;
    return [
      name,
      `${fixes.length}${unlocated > 0 ? ` (${unlocated} not located)` : ""}`,
      metres(summary?.meanM, summary?.medianM, summary?.rmsM),
      placed ? meanAndMedian(positionErrors(rssDbm.map(placed.locate), pointsM)) : "",
      meanAndMedian(peerErrors),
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
    const folder = dataFolder(name);
    return folder ? rowsOf(load(folder)) : [];
  });
  if (rows.length === 0) return;
  printTable(
    "Fingerprints",
    [
      "Set",
      "Queries",
      "Mean / median / RMS (m)",
      "With `--transmitters`: mean / median",
      "`nearest`: mean / median",
      "In ellipse",
      "Flagged",
      "Floor right",
      "CPU s: learn + locate",
    ],
    rows,
  );
}
