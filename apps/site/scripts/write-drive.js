// Writes the guides' drive test. It is synthetic, so a fit of it can be compared with the truth below.
import { writeFileSync } from "node:fs";
import { randomStreams } from "@shadowfield/core";
import { routePoints, shadowField } from "@shadowfield/fields";

const TRUTH = { levelAt1mDbm: -5, exponent: 3.2, sigmaDb: 7, nuggetDb: 2, decorrelationM: 60 };
const [LAT, LON] = [48.137, 11.575];
const METRES_PER_DEGREE = { north: 111_193, east: 74_425 };

const streets = [-450, -300, -150, 30, 180, 330, 480].flatMap((yM, i) =>
  (i % 2 === 0 ? [-600, 600] : [600, -600]).map((xM) => [xM, yM]),
);
const correlation = { kind: "exponential", decorrelationM: TRUTH.decorrelationM };
const field = shadowField({ correlation, sigmaDb: TRUTH.sigmaDb, seed: "drive" });
const noise = randomStreams("drive", "nugget").at(0);

const rows = routePoints({ pointsM: streets }, { stepM: 20 }).pointsM.map(([xM, yM]) => {
  const meanDbm = TRUTH.levelAt1mDbm - 10 * TRUTH.exponent * Math.log10(Math.hypot(xM, yM));
  return [
    (LAT + yM / METRES_PER_DEGREE.north).toFixed(6),
    (LON + xM / METRES_PER_DEGREE.east).toFixed(6),
    (meanDbm + field.at([xM, yM]) + TRUTH.nuggetDb * noise.normal()).toFixed(1),
  ].join(",");
});
writeFileSync(
  new URL("../../../docs/examples/drive.csv", import.meta.url),
  `lat,lon,rss_dbm\n${rows.join("\n")}\n`,
);
