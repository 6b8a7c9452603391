// Public measurements as their authors saved them. They are not in the repository, so these skip without them.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { shell } from "./shell.js";

const DATA =
  process.env.SHADOWFIELD_DATA ?? fileURLToPath(new URL("../../../../shared/data", import.meta.url));
const { json } = shell();
const POWDER = "--missing=-101 --transmitters @powder-462mhz/receivers.csv";

const each = (name, cases, check) => {
  for (const [line, ...expected] of cases)
    it(`${name} ${line}`, ({ skip }) => {
      skip(!existsSync(DATA), "set SHADOWFIELD_DATA to the folder of the public data sets");
      check(json(`${name} ${line.replaceAll("@", `${DATA}/`)} --json`), ...expected);
    });
};

each(
  "audit",
  [
    ["@ble-tetam/survey_2.csv --transmitters @ble-tetam/sensors.csv", 540],
    [
      "@ble-tetam/tracks/straight_01_all_sensors.mbd --column time=1 --column transmitter=2 --column rss=4 --column x=5 --column y=6 --column z=7",
      1365,
    ],
    ["@lora-ranging/channel_data/indoor_LOS_avg_rssi_dist.txt --column distance=1 --wide", 80],
    ["@lora-ranging/localization_data/indoor_avg_rssi.txt --column rss=1", 11],
    ["@lora-ranging/localization_data/outdoor_avg_rssi.txt --column rss=1", 11],
    ["@patwari1999/simulation-check.csv --column loss=measured_path_loss_db", 22],
    ["@patwari2003-office/links.csv --nodes @patwari2003-office/nodes.csv", 946],
    ["@patwari2003-office/directed_means.txt --matrix --nodes @patwari2003-office/nodes.csv", 44 * 43],
    [`@powder-462mhz/single_tx.csv --column lat=tx_x_coord --column lon=tx_y_coord ${POWDER}`],
    [`@powder-462mhz/two_tx.csv --column lat=tx_1_x_coord --column lon=tx_1_y_coord ${POWDER}`],
    ["@wifi-dsi/test.csv --wide"],
    ["@wifi-uji/readings.csv --join @wifi-uji/scans.csv --where split=test --column transmitter=ap"],
  ],
  ({ rows, findings }, count) => {
    expect(findings).toHaveLength(13);
    if (count) expect(rows).toBe(count);
    else expect(rows).toBeGreaterThan(2000);
  },
);

// Exponents and spreads from each data set's own notes. Those of LoRa divide by the number of rows.
each(
  "fit",
  [
    ["@patwari1999/links.csv --frequency 1800 --reference-distance 5", 2.843, 9.445],
    [
      "@lora-ranging/channel_data/indoor_NLOS_avg_rssi_dist.txt --column distance=1 --column rss=2 --missing 0",
      3.119,
      1.89 * Math.sqrt(7 / 5),
    ],
    [
      "@lora-ranging/channel_data/outdoor_LOS_avg_rssi_dist.txt --column distance=1 --column rss=2 --missing 0",
      2.134,
      2.19 * Math.sqrt(12 / 10),
    ],
    ["@lora-ranging/outdoor_LOS_packets.csv --where mode=1", 2.129, 2.46],
  ],
  ({ pathLoss, sigmaDb }, exponent, spreadDb) =>
    expect([pathLoss.exponent, sigmaDb]).toEqual([
      expect.closeTo(exponent, 3),
      expect.closeTo(spreadDb, 1.7),
    ]),
);
