// The bound of one node among fixed stations: at a position, over an area, or both.
import { InputError, type Point } from "@shadowfield/core";
import { fixed, grouped, significant } from "@shadowfield/core/parts";
import { encodeCsv, encodeJson, fixesGeoJson, gridCells } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";
import { placeFields } from "@shadowfield/io/parts";
import type { Ellipse, Fix } from "@shadowfield/localization";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import type { KnownPlaces } from "@shadowfield/plot/results";
import { extensionOf } from "../kit/files.js";
import { printable } from "../kit/printable.js";
import { deliver } from "../kit/report.js";
import { zipped } from "../kit/rows.js";
import { gridFor, inMetres, regionOf } from "../kit/tables.js";
import { paragraphs } from "../kit/terminal.js";
import type { AreaFlags } from "./flags.js";

export const BOUND_EXTENSIONS = [".csv", ".json", ".geojson"];

/** `singular` says why there is no bound. */
export interface PointBound extends Pick<Fix, "covarianceM2" | "ellipse"> {
  readonly singular: "geometry" | "sensor-on-emitter" | null;
  readonly rmsM: number | null;
  readonly powerSdDb?: number | null;
  readonly gdopM?: number | null;
}

export interface AreaSubject {
  readonly title: string;
  readonly detail: string;
  readonly stations: KnownPlaces;
  readonly projection?: Projection;
  readonly json: object;
  readonly warnings: readonly string[];
  at(positionM: Point): PointBound;
}

const REASONS = {
  geometry: "There is no finite bound: the geometry is singular, and leaves some direction unmeasured.",
  "sensor-on-emitter":
    "There is no bound exactly on a known position, where the path loss has no value. Move --at a little.",
};

export const ellipseText = ({ semiMajorM, semiMinorM, angleDeg }: Ellipse) =>
  `${significant(semiMajorM, 3)} m by ${significant(semiMinorM, 3)} m, the first at ${fixed(angleDeg, 0)}° from +x`;

function pointText({ singular, rmsM, ellipse, powerSdDb }: PointBound): string {
  if (singular || rmsM === null || !ellipse) return REASONS[singular ?? "geometry"];
  return [
    `RMS error of at least ${significant(rmsM)} m.`,
    `The 95 % ellipse has semi-axes of ${ellipseText(ellipse)}.`,
    ...(powerSdDb ? [`The power is uncertain by at least ${significant(powerSdDb, 3)} dB.`] : []),
  ].join("\n");
}

/** The points, a tenth farther from their mean. */
function withMargin(pointsM: readonly Point[]): Point[] {
  const mean = [0, 1].map((k) => sampleMean(pointsM.map((point) => point[k])));
  return pointsM.map((point) => mean.map((center, k) => center + 1.1 * (point[k] - center)));
}

function surveyed({ stations, projection, at }: AreaSubject, flags: AreaFlags, atM: Point | undefined) {
  const region = flags.region && regionOf(flags.region, projection);
  const spanned = region
    ? [
        [region.minXM, region.minYM],
        [region.maxXM, region.maxYM],
      ]
    : [...stations.pointsM, ...(atM ? [atM] : [])];
  const grid = gridFor(region ? spanned : withMargin(spanned), flags, 120);
  const cells = gridCells(grid);
  const values = cells.map((cell) => at(cell).rmsM);
  const finite = values.filter((value) => value !== null);
  const [leastM, medianM, ninetiethM] = [0, 0.5, 0.9].map((p) =>
    finite.length > 0 ? sampleQuantile(finite, p) : null,
  );
  return {
    grid,
    cells,
    values,
    summary: { ...grid, leastM, medianM, ninetiethM, singularCells: values.length - finite.length },
  };
}

type Area = ReturnType<typeof surveyed>;

function areaText({ summary: { size, stepM, leastM, medianM, ninetiethM, singularCells } }: Area): string {
  const where = `Over ${size.join(" × ")} cells of ${significant(stepM, 3)} m`;
  if (leastM === null) return `${where} the geometry is singular throughout.`;
  const [least, median, most] = [leastM, medianM, ninetiethM].map(
    (value) => `${significant(Number(value), 3)} m`,
  );
  return `${where}, the least RMS error is ${least} at best, ${median} at the median, and within ${most} in 90 %.${singularCells > 0 ? ` That leaves out ${grouped(singularCells)} singular cells.` : ""}`;
}

export async function deliverArea(subject: AreaSubject, flags: AreaFlags): Promise<void> {
  const { title, detail, stations, projection, warnings } = subject;
  const atM = flags.at && inMetres(flags.at, projection);
  const extension = extensionOf(flags.out ?? "");
  if (extension === ".geojson" && !atM)
    throw new InputError("GeoJSON holds the ellipse at one position. Give --at, or save the area as .csv.");
  const point = atM && subject.at(atM);
  const wantsArea =
    !atM || extension === ".csv" || (flags.plot ?? flags.region ?? flags.size ?? flags.step) !== undefined;
  const area = wantsArea ? surveyed(subject, flags, atM) : undefined;
  const place = placeFields(2, projection);
  const {
    singular = null,
    rmsM = null,
    ellipse = null,
    covarianceM2 = null,
    powerSdDb = null,
    gdopM = null,
  } = point ?? {};
  await deliver(flags, {
    json: () => ({
      ...subject.json,
      epsg: projection?.epsg ?? flags.crs ?? null,
      at: atM ? zipped(place.keys, place.valuesOf(atM)) : null,
      ...{ rmsM, singular: singular !== null, ellipse, covarianceM2, powerSdDb, gdopM },
      area: area?.summary ?? null,
    }),
    text: () =>
      paragraphs(printable(`${title}: ${detail}`), point && pointText(point), area && areaText(area)),
    warnings: [...warnings, ...(singular && flags.json ? [REASONS[singular]] : [])],
    files: {
      ".csv": () =>
        encodeCsv(
          [...place.headers, "rms_m"],
          area?.cells.map((cell, k) => [...place.valuesOf(cell), area.values[k] ?? ""]) ?? [],
        ),
      ".geojson": () =>
        encodeJson(
          fixesGeoJson({
            fixes: [{ positionM: atM ?? null, ellipse }],
            properties: [{ role: "node", rmsM }],
            ...{ stations, projection, epsg: flags.crs },
          }),
        ),
    },
    async figure() {
      const { grid, values } = area as Area;
      const at = atM && { positionM: atM, rmsM };
      return (await import("@shadowfield/plot/results")).boundMapFigure(
        { ...grid, rmsM: values },
        { title, subtitle: detail, stations, at },
      );
    },
  });
}
