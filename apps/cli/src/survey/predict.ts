import { InputError, isInputError } from "@shadowfield/core";
import { type ColumnSpec, encodeCsv, encodeGeoTiff, encodeNpy } from "@shadowfield/io";
import { type PredictionModel, radioMap, type StoredModel } from "@shadowfield/survey";
import { loadChannel } from "../channel.js";
import { pointIn } from "../flags.js";
import { readModelFile } from "../model-file.js";
import { ID_COLUMN, onePlace, placeFields, readPlaces } from "../places.js";
import { checkReport, deliver } from "../report.js";
import { previewText, requireJsonFits, rowsOf, zipped } from "../shadowing/point-output.js";
import { counted, paragraphs, printable, progressBar, significant } from "../terminal.js";
import type { PredictFlags } from "./commands.js";
import { fitted } from "./fitted.js";
import { cellsOf, gridOver } from "./grid.js";
import { inputPaths, type Readings, readReadings, surveyOf } from "./readings.js";

const TRANSMITTER = {
  header: "transmitter",
  names: ["transmitter", "tx", "sensor", "receiver", "site", "anchor", "ap", "gateway", "cell"],
  isText: true,
};

/** The model of the file, or else of a fit, under any flags of the shadowing. */
async function modelFor(
  readings: Readings,
  stored: StoredModel | undefined,
  flags: PredictFlags,
): Promise<{ model: PredictionModel; warnings: readonly string[] }> {
  const { sigma, nugget, decorrelation, halfDistance, correlation, set, preset } = flags;
  const isChanged =
    (sigma ?? nugget ?? decorrelation ?? halfDistance ?? correlation ?? set ?? preset) !== undefined;
  const { model, warnings } = stored
    ? { model: stored, warnings: [] }
    : fitted(readings, {
        power: flags.power,
        robust: flags.robust,
        correlation: isChanged ? "none" : undefined,
        validate: false,
      });
  if (!isChanged) return { model, warnings };
  const { shadowing, nuggetDb, isIndependent } = await loadChannel(flags, true);
  const covariance = {
    sigmaDb: shadowing.sigmaDb,
    nuggetDb,
    correlation: isIndependent ? null : shadowing.correlation,
  };
  return { model: { ...model, ...covariance, fit: { exponentErrors: model.fit?.exponentErrors } }, warnings };
}

/** The survey's own choice of columns is tried first, since both files often come from one tool. */
async function readTargets(path: string, { projection }: Readings, needsIds: boolean, flags: PredictFlags) {
  const point = pointIn(path);
  if (point) return onePlace(point, projection);
  const others: Record<string, ColumnSpec> = {
    id: { ...ID_COLUMN, names: ["id", "name", "label"] },
    ...(needsIds && { transmitter: TRANSMITTER }),
  };
  const read = (column: PredictFlags["column"]) =>
    readPlaces(path, others, { decimal: flags.decimal, crs: projection?.epsg ?? flags.crs, column });
  const targets = await read(
    flags.column?.filter(([key]) => ["x", "y", "z", "lat", "lon", ...Object.keys(others)].includes(key)),
  ).catch((error) => (isInputError(error) ? read(undefined) : Promise.reject(error)));
  if (Boolean(targets.projection) === Boolean(projection) || flags.crs !== undefined) return targets;
  throw new InputError(
    `Only one of ${targets.source} and the readings is in degrees. Give the other's projection with --crs.`,
  );
}

export async function runPredict(path: string, flags: PredictFlags): Promise<void> {
  await checkReport(flags, flags.at ? [".csv", ".json"] : [".csv", ".json", ".tif", ".tiff", ".npy"], [
    ...inputPaths(path, flags),
    flags.model,
    flags.at,
  ]);
  const stored = flags.model === undefined ? undefined : (await readModelFile(flags.model, "")).model;
  const modelIds = stored?.transmitters?.flatMap(({ id }) => id ?? []);
  const readings = await readReadings(
    path,
    flags,
    "predict",
    flags.crs ?? stored?.epsg ?? undefined,
    modelIds?.length ? modelIds : undefined,
  );
  const { projection, source, input } = readings;
  if (!input.pointsM) throw new InputError(`${source} has no positions, which a prediction needs.`);
  if (projection && stored?.pathLoss && !stored.epsg && !input.transmitterM && !input.transmitters)
    throw new InputError(
      `${source} is in degrees, and the transmitter of ${flags.model} is not. Give it with --transmitter LAT,LON.`,
    );
  const { model, warnings } = await modelFor(readings, stored, flags);
  if (model.pathLoss && !(input.transmitterM ?? input.transmitters ?? model.transmitters?.[0]?.positionM))
    throw new InputError(
      "The model has a path loss, and no transmitter. Give its position with --transmitter.",
    );
  const isSeveral = new Set(input.transmitterIds).size > 1;
  if (isSeveral && (!flags.at || pointIn(flags.at)) && flags.for === undefined)
    throw new InputError(
      `${source} has several transmitters. Choose one with --for, such as ${input.transmitterIds?.[0]}.`,
    );
  const targets =
    flags.at === undefined
      ? undefined
      : await readTargets(flags.at, readings, isSeveral && flags.for === undefined, flags);
  const grid = targets ? undefined : gridOver(input.pointsM, flags.size, flags.step);
  const pointsM = grid ? cellsOf(grid) : (targets?.pointsM ?? []);
  requireJsonFits(pointsM.length, flags);
  const map = radioMap(surveyOf(readings), model, {
    robust: flags.robust ?? Array.isArray(stored?.fit?.outliers),
  });
  const bar = progressBar();
  const ids = targets?.texts.transmitter;
  const found = map.predict(pointsM, {
    transmitterIds: flags.for ?? ids,
    thresholdDbm: flags.threshold,
    onProgress: bar.update,
  });
  bar.clear();

  const layers = [found.rssDbm, found.sdDb, ...(found.coverage ? [found.coverage] : [])];
  const place = placeFields(pointsM[0].length, projection);
  const names = Object.entries({ id: targets?.texts.id, transmitter: ids }).filter(([, list]) => list);
  const rowAt = (i: number) => [
    ...names.map(([, list]) => String(list?.[i])),
    ...place.valuesOf(pointsM[i]),
    ...layers.map((layer) => layer[i]),
  ];
  const [keys, headers] = [
    [place.keys, ["rssDbm", "sdDb"]],
    [place.headers, ["rss_dbm", "sd_db"]],
  ].map((parts) => [
    ...names.map(([name]) => name),
    ...parts.flat(),
    ...(found.coverage ? ["coverage"] : []),
  ]);
  const rows = { count: pointsM.length, headers, rowAt };
  const epsg = projection?.epsg ?? flags.crs ?? null;
  const title = `Prediction ${grid ? `on ${grid.size.join(" × ")} cells, ${significant(grid.stepM, 3)} m apart,` : `at ${counted(pointsM.length, "point")}`} from the ${counted(input.rssDbm.length, "reading")} of ${printable(source)}`;
  const covered =
    found.coverage &&
    `${significant((100 * found.coverage.reduce((sum, p) => sum + p)) / pointsM.length, 3)} % of readings there would exceed ${flags.threshold} dBm.`;
  const raster = () => encodeGeoTiff({ ...(grid as NonNullable<typeof grid>), bands: layers, epsg });
  await deliver(flags, {
    json: () => ({
      epsg,
      grid: grid ?? null,
      points:
        grid && flags.out && !/\.json$/i.test(flags.out)
          ? undefined
          : pointsM.map((_, i) => zipped(keys, rowAt(i))),
    }),
    text: () => paragraphs(title, previewText(rows, flags.out !== undefined), covered),
    warnings: [
      ...readings.warnings,
      ...warnings,
      ...(targets?.warnings ?? []),
      ...map.warnings,
      ...(map.outliers.length > 0
        ? [`Set aside ${map.outliers.length} readings that their neighbours contradict.`]
        : []),
    ],
    files: {
      ".csv": () => encodeCsv(headers, rowsOf(rows)),
      ".tif": raster,
      ".tiff": raster,
      ".npy": () =>
        encodeNpy(
          new Float64Array(layers.length * pointsM.length).map(
            (_, k) => layers[Math.floor(k / pointsM.length)][k % pointsM.length],
          ),
          [layers.length, ...(grid?.size.toReversed() ?? [])],
        ),
    },
    figure: async () => (await import("./figures.js")).predictionFigure(title, grid, pointsM, found),
  });
}
