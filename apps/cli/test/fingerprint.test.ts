import { expect, it } from "vitest";
import { shell } from "./shell.js";

const { json, run, write, read, expectFormat, expectRefusal } = shell("locate", "fingerprint");

const PLACES = [
  [0, 0],
  [10, 0],
  [0, 10],
  [10, 10],
];
const LEVELS = [
  [-40, -70, -71],
  [-70, -40, ""],
  [-70, "", -40],
  [-75, -69, -68],
];
const lines = (...rows) => `${rows.join("\n")}\n`;
const TRAIN = lines("x_m,y_m,a,b,c", ...PLACES.map((at, i) => [...at, ...LEVELS[i]]));
const NEAREST = "--method nearest -k 1 --json";
const placesOf = ({ positions }) => positions.map(({ xM, yM }) => [xM, yM]);

it("locates by default, scores against the truth, and draws names as text", () => {
  write("train.csv", TRAIN);
  write("test.csv", lines("id,c,b,a,new", "<p&q>,-71,-70,-41,", "lost,,,,-50", "r,-41,,-70,"));
  write("truth.csv", lines("id,x_m,y_m", "r,0,10", "lost,5,5", "<p&q>,0,0"));
  const result = json("train.csv --query test.csv --truth truth.csv --json --out out.csv --plot out.svg");
  expectFormat("locate-fingerprint", result);
  expect(result.errors).toMatchObject({ count: 2, unlocated: 1, coverage: 1 });
  expect(result.errors.maxM).toBeLessThan(4);
  expect(result.positions[1]).toMatchObject({ id: "lost", xM: null, flags: ["weak-data"] });
  expect(result.warnings.join()).toMatch(/survey lacks.*"new".*weak-data at/);
  expect(read("out.csv")).toMatch(
    /^id,x_m,y_m,semi_major_m,semi_minor_m,angle_deg,error_m,in_ellipse,flags\n.*\nlost,,,,,,,,weak-data\n/,
  );
  expect(read("out.svg")).toMatch(/&lt;p&amp;q&gt;.*Distribution of the errors/s);
});

it("reads markers, labels and long tables", () => {
  const marked = PLACES.map((at, i) => [...at, i >> 1, 7, ...LEVELS[i].map((dbm) => dbm || 100)]);
  write("wide.csv", lines("x,y,FLOOR,PHONEID,a,b,c", ...marked));
  write("long.csv", lines("scan,ap,rssi", "1,b,-30", "1,b,-52", "1,a,-70", "2,c,-41", "2,a,-70", "2,b,-101"));
  const wide = json(`wide.csv --query long.csv --missing=-101 ${NEAREST}`);
  expect(wide.positions).toMatchObject([
    { id: "1", xM: 10, yM: 0, floor: "0" },
    { id: "2", xM: 0, yM: 10, floor: "1" },
  ]);
  expect(wide.transmitters).toEqual(["a", "b", "c"]);
  expect(wide.warnings.join()).toMatch(/PHONEID.*100 was taken to mean not heard/);

  write("scans.csv", lines("scan,split,x,y", ...PLACES.map((at, i) => [i, "train", ...at]), "9,test,7,4"));
  write(
    "readings.csv",
    lines(
      "scan,ap,rss_dbm",
      ...LEVELS.flatMap((row, i) => row.map((dbm, k) => [i, "abc"[k], dbm])),
      "9,b,-42",
      "9,a,-70",
    ),
  );
  const joined = json(
    `scans.csv --readings readings.csv --where split=train --query scans.csv --query-where split=test --truth scans.csv ${NEAREST}`,
  );
  expect(placesOf(joined)).toEqual([[10, 0]]);
  expect(joined.errors.meanM).toBe(5);
});

it("takes degrees, and writes GeoJSON in them", () => {
  write(
    "train.csv",
    lines("lat,lon,a,b,c", ...PLACES.map(([x, y], i) => [40 + y / 1e4, -111 + x / 1e4, ...LEVELS[i]])),
  );
  write("test.csv", lines("a,b,c", "-70,-41,"));
  expect(json(`train.csv --query test.csv --out out.geojson ${NEAREST}`).epsg).toBe(32612);
  const [estimate, ellipse] = JSON.parse(read("out.geojson")).features;
  expect(estimate.geometry).toEqual({ type: "Point", coordinates: [-110.999, 40] });
  const [ring] = ellipse.geometry.coordinates;
  expect(ring.at(-1)).toEqual(ring[0]);
  // A degree of latitude is 111 km.
  const reachM = 111e3 * Math.max(...ring.map(([, lat]) => lat - 40));
  expect(reachM).toBeGreaterThan(0.98 * estimate.properties.semiMinorM);
  expect(reachM).toBeLessThan(1.02 * estimate.properties.semiMajorM);
});

it("gives the example of Agrawal and Patwari from access points that survey each other", () => {
  write(
    "aps.csv",
    lines(
      "id,x,y,A,B,C,D",
      "A,0.5,0.5,,-72,-62,-81",
      "B,0.5,3.5,-70,,-59,-85",
      "C,3.5,3.5,-60,-65,,-63",
      "D,3.5,0.5,-59,-77,-72,",
    ),
  );
  write("tag.csv", lines("A,B,C,D", "-72,-69,-61,-60"));
  expect(run("aps.csv --query tag.csv --method sdm-log").stdout).toMatch(/3\.50 +2\.07 .*on-edge/);
  expect(run("aps.csv --query tag.csv --method gaussian --width 30 --subset A,B,D").stdout).toMatch(
    /2\.56 +2\.23 /,
  );
});

it("takes the maps' shadowing from a model file", () => {
  write("train.csv", TRAIN);
  write(
    "model.json",
    JSON.stringify({
      formatVersion: 1,
      sigmaDb: 4,
      nuggetDb: 2,
      correlation: { kind: "exponential", decorrelationM: 9 },
    }),
  );
  const stored = json("train.csv --query train.csv --model model.json --json");
  expect(stored.settings.decorrelationM).toBeUndefined();
  expect(placesOf(stored)).toEqual(
    placesOf(json("train.csv --query train.csv --sigma 4 --nugget 2 --decorrelation 9 --json")),
  );
});

it("names the cause of bad input", () => {
  write("train.csv", TRAIN);
  write("other.csv", lines("p,q", "-50,-60"));
  write("typo.csv", lines("a,b,c", "-50,-6o,-70"));
  write("short.csv", lines("x,y", "1,2"));
  expectRefusal(
    "train.csv --query other.csv",
    /other.csv has no column named after a transmitter of the survey/,
  );
  expectRefusal("train.csv --query typo.csv", /typo.csv, line 2, b/);
  expectRefusal("train.csv --query train.csv --truth short.csv", /1 positions for 4 to locate/);
  expectRefusal("train.csv --query train.csv --width 3", /--width does not apply/);
  expectRefusal("train.csv --query typo.csv --out typo.csv", /would overwrite/);
  expectRefusal("train.csv", /--query/);
});
