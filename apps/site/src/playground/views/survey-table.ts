// Reads a visitor's table, and writes the code that reads it the same way.
import { InputError, isInputError } from "@shadowfield/core";
import { unlessRefused } from "@shadowfield/core/parts";
import { type ColumnSpec, LENGTH_UNITS, POWER_UNITS, readTable } from "@shadowfield/io";
import { utmProjection, utmZoneAt } from "@shadowfield/io/geo";
import type { Survey } from "@shadowfield/survey";
import { suspectValues } from "@shadowfield/survey/parts";
import { pairsIn } from "../form.js";
import { grouped, literal } from "../format.js";
import type { Upload } from "../messages.js";

/** A fit of this many takes several seconds. */
const MOST_READINGS = 20_000;

const HEADERS: Readonly<Record<string, readonly [header: string, ...names: string[]]>> = {
  rss: ["rss_dbm", "rss", "rssi", "rsrp", "level", "signal", "power"],
  x: ["x_m", "x", "east", "easting"],
  y: ["y_m", "y", "north", "northing"],
  lat: ["lat", "lat", "latitude"],
  lon: ["lon", "lon", "lng", "long", "longitude"],
  distance: ["distance_m", "distance", "dist", "d"],
};
const PLACES = [["x", "y"], ["lat", "lon"], ["distance"]];

const UNITS = { POWER_UNITS, LENGTH_UNITS };
const unitsOf = (key: string): keyof typeof UNITS | undefined =>
  key === "rss" ? "POWER_UNITS" : HEADERS[key][0].endsWith("_m") ? "LENGTH_UNITS" : undefined;

function specOf(key: string): ColumnSpec {
  const [[header, ...names], units] = [HEADERS[key], unitsOf(key)];
  return { header, names, units: units && UNITS[units], mayBeMissing: true };
}

function tableOf({ name, bytes }: Upload, missing: readonly string[]) {
  const columns = Object.fromEntries(Object.keys(HEADERS).map((key) => [key, specOf(key)]));
  try {
    return readTable(bytes, { source: name, columns, oneOf: PLACES, missing });
  } catch (error) {
    if (!isInputError(error) || !error.message.includes("--")) throw error;
    throw new InputError(
      `${error.message} Flags belong to the command \`shadowfield fit\`, which reads more kinds of table.`,
    );
  }
}

export function readSurvey(upload: Upload, transmitterText: string, missing: readonly string[]) {
  const { columns, lines, warnings } = tableOf(upload, missing);
  const keys = ["rss", ...(PLACES.find((place) => place.every((key) => columns[key])) ?? [])];
  const rows = lines
    .map((_, i) => keys.map((key) => Number(columns[key]?.[i])))
    .filter((row) => row.every(Number.isFinite));
  if (rows.length === 0) throw new InputError(`${upload.name} has no row with both a level and a place.`);
  if (rows.length > MOST_READINGS)
    throw new InputError(
      `${upload.name} has ${grouped(rows.length)} readings, and the playground takes ${grouped(MOST_READINGS)}. The command \`shadowfield fit\` takes a million.`,
    );
  const rssDbm = rows.map(([level]) => level);
  const specs = keys.map((key) => {
    const [{ header, names }, units] = [specOf(key), unitsOf(key)];
    return `  ${key}: { header: "${header}", names: ${literal(names)},${units ? `\n    units: ${units},` : ""} mayBeMissing: true },`;
  });
  const imports = [
    'import { readFileSync } from "node:fs";',
    `import { ${[...new Set(keys.flatMap((key) => unitsOf(key) ?? []))].join(", ")}, readTable } from "@shadowfield/io";`,
  ];
  const steps = [
    `const source = ${literal(upload.name)};`,
    `const columns = {\n${specs.join("\n")}\n};`,
    `const { ${keys.join(", ")} } = readTable(readFileSync(source), { source, columns, missing: ${literal(missing)} }).columns;`,
    `const rows = Array.from(rss, (level, i) => [level, ${keys
      .slice(1)
      .map((key) => `${key}[i]`)
      .join(", ")}]).filter((row) => row.every(Number.isFinite));`,
    "const rssDbm = rows.map(([level]) => level);",
  ];

  let survey: Survey & { rssDbm: number[] };
  let epsg: number | null = null;
  if (columns.distance && keys.includes("distance")) {
    survey = { rssDbm, distancesM: rows.map(([, distanceM]) => distanceM) };
    steps.push("const survey = { rssDbm, distancesM: rows.map(([, distanceM]) => distanceM) };");
  } else {
    const [site, ...more] = pairsIn(transmitterText) ?? [];
    if (!site || more.length > 0)
      throw new InputError(
        `Enter the transmitter's position as ${keys.slice(1).join(",")}, like the rows of ${upload.name}.`,
      );
    epsg = keys.includes("lat") ? utmZoneAt(rows[0][1], rows[0][2]) : null;
    const toMetres = epsg ? utmProjection(epsg).toMetres : (x: number, y: number) => [x, y];
    if (!unlessRefused(() => toMetres(...site)))
      throw new InputError(`The transmitter ${site} is far from the readings. Give it as lat,lon.`);
    survey = { rssDbm, pointsM: rows.map(([, a, b]) => toMetres(a, b)), transmitterM: toMetres(...site) };
    if (epsg) {
      imports.push('import { utmProjection } from "@shadowfield/io/geo";');
      steps.push(`const { toMetres } = utmProjection(${epsg});`);
    }
    const [each, own] = epsg
      ? ["([, a, b]) => toMetres(a, b)", `toMetres(${site.join(", ")})`]
      : ["([, a, b]) => [a, b]", literal(site)];
    steps.push(`const survey = { rssDbm, pointsM: rows.map(${each}), transmitterM: ${own} };`);
  }

  const skipped = lines.length - rows.length;
  const notes = [
    ...(skipped > 0 ? [`Rows without a level or a place were left out: ${grouped(skipped)}.`] : []),
    ...suspectValues(rssDbm)
      .filter(({ reason }) => reason !== "ceiling")
      .map(
        ({ value }) => `The level ${value} looks like a marker for no reading. If it is, enter it as one.`,
      ),
  ];
  return { survey, epsg, warnings: [...warnings, ...notes], imports, steps };
}
