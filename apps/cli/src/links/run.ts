import { grouped } from "@shadowfield/core/parts";
import { encodeCsv, encodeNpy } from "@shadowfield/io";
import { allLinks } from "@shadowfield/links";
import { linkLossOf } from "@shadowfield/model/parts";
import { requireParts } from "../kit/channel.js";
import {
  describeChannel,
  flagged,
  linkOptionsOf,
  loadChannel,
  readNodes,
  summaryOf,
  summaryText,
  timesOf,
} from "../kit/generators.js";
import { printable } from "../kit/printable.js";
import { checkReport, deliver } from "../kit/report.js";
import { previewText, requireJsonFits, rowsOf, zipped } from "../kit/rows.js";
import { paragraphs, withProgress } from "../kit/terminal.js";
import type { LinksFlags } from "./flags.js";

const HEADERS = ["time_s", "a", "b", "distance_m", "shadowing_db", "loss_db"];
const KEYS = ["timeS", "a", "b", "distanceM", "shadowingDb", "lossDb"];

export async function runLinks(path: string, flags: LinksFlags): Promise<void> {
  await checkReport(flags, [".csv", ".json", ".npy"], [path, flags.model]);
  const channel = await loadChannel(flags);
  const { model, seed } = channel;
  const pathLoss =
    (model.pathLoss ?? flags.exponent ?? null) === null ? null : linkLossOf(requireParts(model, "pathLoss"));
  const input = await readNodes(path, flags);
  const ids = input.tracks.map(({ id }) => id);
  const shadowing = linkOptionsOf(channel, flags);
  const links = withProgress((onProgress) =>
    flagged(() =>
      allLinks({
        nodes: input.tracks,
        model,
        shadowing,
        seed,
        timesS: timesOf(input, flags),
        maxLengthM: flags.maxLength,
        onProgress,
      }),
    ),
  );
  const { method, reciprocal, timesS, times, from, to, distancesM, shadowingDb, lossesDb } = links;
  const count = distancesM.length;
  requireJsonFits(count, flags);
  const rowAt = (k: number) => [
    timesS?.[times[k]] ?? 0,
    ids[from[k]],
    ids[to[k]],
    distancesM[k],
    shadowingDb[k],
    lossesDb[k],
  ];
  const rows = { count, headers: HEADERS, rowAt };
  const { channelJson, subtitle, channelWarnings } = describeChannel(channel);
  const title = `${grouped(count)} ${reciprocal ? "reciprocal" : "directed"} links among ${ids.length} nodes${timesS ? ` at ${timesS.length} times` : ""}, by the method ${method}`;
  const lines = [
    title,
    printable(subtitle),
    count > 0 && summaryText(summaryOf([shadowingDb])),
    `loss_db is ${pathLoss ? "the path loss less the shadowing" : "minus the shadowing, since no path loss was given"}.`,
  ];
  await deliver(flags, {
    json: () => ({
      ...{ ...channelJson, method, reciprocal, pathLoss },
      epsg: input.projection?.epsg ?? flags.crs ?? null,
      nodes: ids,
      links: Array.from(rowsOf(rows), (row) => zipped(KEYS, row)),
    }),
    text: () => paragraphs(lines.filter(Boolean).join("\n"), previewText(rows, flags.out !== undefined)),
    warnings: [...channelWarnings, ...input.warnings, ...links.warnings],
    files: {
      ".csv": () => encodeCsv(HEADERS, rowsOf(rows)),
      ".npy": () => encodeNpy(links.matrices(), [...(timesS ? [timesS.length] : []), ids.length, ids.length]),
    },
    figure: async () => (await import("@shadowfield/plot/results")).linksFigure(links, { title, subtitle }),
  });
}
