import { InputError } from "@shadowfield/core";
import { naming, significant } from "@shadowfield/core/parts";
import { type Grid, mapSampler, sampleGrid } from "@shadowfield/fields";
import { encodeCsv, encodeGeoTiff, encodeJson, encodeNpy } from "@shadowfield/io";
import type { Projection } from "@shadowfield/io/geo";
import { placeFields } from "@shadowfield/io/parts";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { projectionFor } from "@shadowfield/readings/parts";
import { writeFigure } from "../kit/figures.js";
import { extensionOf } from "../kit/files.js";
import {
  type Channel,
  describeChannel,
  flagged,
  loadChannel,
  summaryOf,
  summaryText,
} from "../kit/generators.js";
import { printable } from "../kit/printable.js";
import { refuseFlags } from "../kit/refusals.js";
import { checkReport } from "../kit/report.js";
import { MAX_JSON_ROWS, requireJsonFits, rowsOf } from "../kit/rows.js";
import { hasSites, valueHeaders } from "../kit/site-fields.js";
import { refuseTableFlags } from "../kit/tables.js";
import { paragraphs, progressBar, warn } from "../kit/terminal.js";
import type { MapFlags } from "./flags.js";
import { mapAtPoints } from "./points.js";
import { type Given, mapHasNugget, readGiven, unboundedSource } from "./source.js";

/** The values of every site, a map after another. */
interface DrawnMap extends Required<Grid> {
  readonly method: string;
  readonly valuesDb: Float64Array;
  readonly warnings: readonly string[];
}

function bandsOf({ size: [nx, ny], valuesDb }: DrawnMap): Float64Array[] {
  return Array.from({ length: valuesDb.length / (nx * ny) }, (_, site) =>
    valuesDb.subarray(site * nx * ny, (site + 1) * nx * ny),
  );
}

const rowsOfBand = (band: Float64Array, nx: number) =>
  Array.from({ length: band.length / nx }, (_, j) => band.subarray(j * nx, (j + 1) * nx));

/** Without an origin or a centre, a map from measurements is centred on them. */
function gridOf(
  { size = [256, 256], step: stepM = 1, origin, center }: MapFlags,
  projection: Projection | undefined,
  given: Given,
): Required<Grid> {
  const middleOf = (axis: number) => given?.pointsM.map((point) => point[axis]).sort((a, b) => a - b) ?? [];
  const centerM =
    center && projection
      ? naming("--center", () => projection.toMetres(center[0], center[1]))
      : given && [0, 1].map(middleOf).map((sorted) => (sorted[0] + sorted[sorted.length - 1]) / 2);
  // On whole steps, so that maps about different centres share their cells.
  const originM = origin ??
    centerM?.map((middleM, axis) => stepM * Math.round(middleM / stepM - (size[axis] - 1) / 2) || 0) ?? [
      0, 0,
    ];
  return { size: [size[0], size[1]], stepM, originM };
}

async function drawn(
  grid: Required<Grid>,
  channel: Channel,
  flags: MapFlags,
  given: Given,
): Promise<DrawnMap> {
  const isPlain = !given && !hasSites(flags) && flags.height === undefined;
  const method = flags.method ?? (isPlain && flags.sinusoids === undefined ? "exact" : "sinusoids");
  if (method === "exact" && isPlain) {
    refuseFlags({ "--sinusoids": flags.sinusoids }, "the method is exact");
    const sampler = flagged(() =>
      mapSampler({ ...channel, withNugget: mapHasNugget(flags), ...grid, clip: flags.clip }),
    );
    return { ...grid, method, valuesDb: sampler.draw(0).valuesDb, warnings: sampler.warnings };
  }
  const field = await unboundedSource(channel, flags, given, flags.height !== undefined);
  const bar = progressBar();
  const valuesDb = flagged(() =>
    sampleGrid(field, { ...grid, heightM: flags.height, onProgress: bar.update }),
  );
  bar.clear();
  return { ...grid, method, valuesDb, warnings: field.warnings };
}

function mapFile(
  path: string,
  map: DrawnMap,
  flags: MapFlags,
  epsg: number | null,
  projection: Projection | undefined,
) {
  const { size, stepM, originM, valuesDb } = map;
  const [[nx, ny], bands, isSingle] = [size, bandsOf(map), !hasSites(flags)];
  if (extensionOf(path) === ".npy") return encodeNpy(valuesDb, isSingle ? [ny, nx] : [bands.length, ny, nx]);
  if (extensionOf(path) !== ".csv") return encodeGeoTiff({ size, stepM, originM, bands, epsg });
  if (isSingle && !flags.long)
    return encodeCsv(
      null,
      rowsOf({ count: ny, headers: [], rowAt: (j) => [...valuesDb.subarray(j * nx, (j + 1) * nx)] }),
    );
  const place = placeFields(2, projection);
  const headers = [...place.headers, ...valueHeaders(bands.length, isSingle)];
  const rowAt = (k: number) => [
    ...place.valuesOf([originM[0] + (k % nx) * stepM, originM[1] + Math.floor(k / nx) * stepM]),
    ...bands.map((band) => band[k]),
  ];
  return encodeCsv(headers, rowsOf({ count: nx * ny, headers, rowAt }));
}

async function mapOnGrid(channel: Channel, flags: MapFlags): Promise<void> {
  const { center, out, plot } = flags;
  if (flags.long && extensionOf(out ?? "") !== ".csv")
    throw new InputError("--long shapes a CSV. Give --out with that extension.");
  const centered = center && (await projectionFor([center[0]], [center[1]], flags.crs));
  const given = await readGiven(flags, centered?.epsg ?? flags.crs);
  const projection = centered ?? given?.projection;
  const epsg = projection?.epsg ?? flags.crs ?? null;
  const grid = gridOf(flags, projection, given);
  const [nx, ny] = grid.size;
  requireJsonFits(nx * ny * (flags.sites ?? 1), { out });
  const map = await drawn(grid, channel, flags, given);
  const [bands, summary] = [bandsOf(map), summaryOf([map.valuesDb])];
  const { channelJson, subtitle, channelWarnings } = describeChannel(channel, mapHasNugget(flags));
  const warnings = [...channelWarnings, ...map.warnings];
  function json(withValues: boolean): Uint8Array {
    const nested = withValues ? bands.map((band) => rowsOfBand(band, nx).map((row) => [...row])) : undefined;
    const about = { method: map.method, ...grid, heightM: flags.height ?? null, epsg, sites: bands.length };
    return encodeJson({
      ...channelJson,
      ...about,
      ...summary,
      valuesDb: hasSites(flags) ? nested : nested?.[0],
      warnings,
    });
  }
  const title = `${bands.length > 1 ? `${bands.length} maps` : "Map"} of ${nx} × ${ny} cells, ${significant(grid.stepM)} m apart, by the method ${map.method}`;
  const place = `Cell (0, 0) is at ${grid.originM.map((x) => significant(x, 12)).join(", ")} m${epsg ? ` in EPSG:${epsg}` : ""}.`;
  const hint = !out && !plot && "--out saves it as .npy, .csv, .tif or .json, and --plot draws it.";
  process.stdout.write(
    flags.json
      ? json(!out && map.valuesDb.length <= MAX_JSON_ROWS)
      : paragraphs([title, printable(subtitle), place, summaryText(summary)].join("\n"), hint),
  );
  warn(warnings);
  if (out)
    await writeAtomically(
      out,
      extensionOf(out) === ".json" ? json(true) : mapFile(out, map, flags, epsg, projection),
    );
  if (plot)
    await writeFigure(
      plot,
      (await import("@shadowfield/plot/results")).mapFigure(
        { ...map, measuredM: given?.pointsM },
        { title, subtitle },
      ),
    );
}

export async function runMap(flags: MapFlags): Promise<void> {
  const { at, given, decimal } = flags;
  const extensions = [".npy", ".csv", ".json", ...(at === undefined ? [".tif", ".tiff"] : [])];
  await checkReport(flags, extensions, [flags.model, at, given, flags.siteCorrelation]);
  if ((at ?? given ?? flags.siteCorrelation) === undefined) {
    refuseTableFlags(flags, "no table is read");
    refuseFlags({ "--decimal": decimal }, "no table is read");
  }
  const channel = await loadChannel(flags);
  return at === undefined ? mapOnGrid(channel, flags) : mapAtPoints(at, channel, flags);
}
