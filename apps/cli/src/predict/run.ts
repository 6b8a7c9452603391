import { InputError } from "@shadowfield/core";
import { counted, significant } from "@shadowfield/core/parts";
import { encodeCsv, encodeGeoTiff, encodeNpy, gridCells } from "@shadowfield/io";
import { placeFields } from "@shadowfield/io/parts";
import type { ChannelModel } from "@shadowfield/model";
import { readPlaces, type SurveyReadings } from "@shadowfield/readings";
import { fitSurvey, radioMap, type StoredModel } from "@shadowfield/survey";
import { readModelFile, requireParts, setsShadowing, withFlags } from "../kit/channel.js";
import { pointIn } from "../kit/flags.js";
import { printable } from "../kit/printable.js";
import { checkReport, deliver } from "../kit/report.js";
import { previewText, requireJsonFits, rowsOf, zipped } from "../kit/rows.js";
import { fitWarnings, inputPaths, readReadings } from "../kit/surveys.js";
import { forSecondTable, gridFor, onePlace, tableAt } from "../kit/tables.js";
import { paragraphs, progressBar, withProgress } from "../kit/terminal.js";
import type { PredictFlags } from "./flags.js";

/** The model of the file, or else of a fit, under any flags of the shadowing. */
function modelFor(
  readings: SurveyReadings,
  stored: StoredModel | undefined,
  flags: PredictFlags,
): ChannelModel {
  const { power: powerDbm, robust } = flags;
  const isChanged = setsShadowing(flags);
  const changed = (model: ChannelModel) =>
    requireParts(withFlags(model, { ...flags, power: undefined }), "spread");
  if (stored) return isChanged ? changed(stored) : stored;
  const fit = withProgress((onProgress) =>
    fitSurvey(readings.survey, {
      powerDbm,
      robust,
      correlation: isChanged ? "none" : undefined,
      validate: false,
      onProgress,
    }),
  );
  const model = { ...fit, warnings: fitWarnings(readings, fit) };
  // The flags then give all of the shadowing, and the fit only the path loss.
  return isChanged ? changed({ ...model, sigmaDb: null, nuggetDb: null }) : model;
}

async function readTargets(path: string, beside: SurveyReadings, needsIds: boolean, flags: PredictFlags) {
  const point = pointIn(path);
  if (point) return onePlace(point, beside.projection);
  const alsoRead = needsIds ? ("transmitter" as const) : undefined;
  return readPlaces(...(await tableAt(path, forSecondTable(flags), { alsoRead, beside })));
}

export async function runPredict(path: string, flags: PredictFlags): Promise<void> {
  await checkReport(flags, flags.at ? [".csv", ".json"] : [".csv", ".json", ".tif", ".tiff", ".npy"], [
    ...inputPaths(path, flags),
    flags.model,
    flags.at,
  ]);
  const stored = flags.model === undefined ? undefined : await readModelFile(flags.model);
  const readings = await readReadings(path, flags, "predict", stored);
  const { projection, source, epsg, survey } = readings;
  if (!survey.pointsM) throw new InputError(`${source} has no positions, which a prediction needs.`);
  const model = modelFor(readings, stored, flags);
  if (model.pathLoss && !(survey.transmitterM ?? survey.transmitters ?? model.transmitters?.[0]?.positionM))
    throw new InputError(
      "The model has a path loss, and no transmitter. Give its position with --transmitter.",
    );
  const isSeveral = new Set(survey.transmitterIds).size > 1;
  if (isSeveral && (!flags.at || pointIn(flags.at)) && flags.for === undefined)
    throw new InputError(
      `${source} has several transmitters. Choose one with --for, such as ${survey.transmitterIds?.[0]}.`,
    );
  const targets =
    flags.at === undefined
      ? undefined
      : await readTargets(flags.at, readings, isSeveral && flags.for === undefined, flags);
  const grid = targets ? undefined : gridFor(survey.pointsM, flags);
  const pointsM = grid ? gridCells(grid) : (targets?.pointsM ?? []);
  requireJsonFits(pointsM.length, flags);
  const map = radioMap(survey, model, {
    robust: flags.robust ?? Array.isArray(stored?.fit?.outliers),
  });
  const bar = progressBar();
  const ids = targets?.transmitterIds;
  const found = map.predict(pointsM, {
    transmitterIds: flags.for ?? ids,
    thresholdDbm: flags.threshold,
    onProgress: bar.update,
  });
  bar.clear();

  const layers = [found.rssDbm, found.sdDb, ...(found.coverage ? [found.coverage] : [])];
  const place = placeFields(pointsM[0].length, projection);
  const names = Object.entries({ id: targets?.ids, transmitter: ids }).filter(([, list]) => list);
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
  const title = `Prediction ${grid ? `on ${grid.size.join(" × ")} cells, ${significant(grid.stepM, 3)} m apart,` : `at ${counted(pointsM.length, "point")}`} from the ${counted(survey.rssDbm.length, "reading")} of ${printable(source)}`;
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
      ...(model.warnings ?? []),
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
    figure: async () => (await import("@shadowfield/plot/results")).predictionFigure(found, { title, grid }),
  });
}
