import { requireNumber } from "@shadowfield/core/parts";
import { encodeCsv, encodeJson, encodeNpy } from "@shadowfield/io";
import { MAX_CHOLESKY_SIZE } from "@shadowfield/linalg";
import { type Link, linkModel, type LinkOptions, nodePairs } from "@shadowfield/links";
import { writeFigure } from "../figures.js";
import { extensionOf, writeAtomically } from "../files.js";
import { checkReport } from "../report.js";
import { withFlagNames } from "../refusals.js";
import { grouped, paragraphs, printable, progressBar, warn } from "../terminal.js";
import { channelJson, channelText, FLAG_OF_OPTION, loadChannel, summaryOf, summaryText } from "../channel.js";
import type { LinksFlags } from "./commands.js";
import { type Movers, positionsAt, readMovers, regularTimes } from "./movers.js";
import { linkOptionsOf, pathLossOf } from "./network.js";
import { previewText, requireJsonFits, rowsOf, zipped } from "./point-output.js";

/** About 1 GB. */
const MAX_LINKS = 2e7;
const MAX_PAIRS_TRIED = 2e9;
const BATCH = 2000;

/** Every link at every time, as the indices of its time and nodes. */
function linksOf(
  input: Movers,
  timesS: readonly number[] | null,
  { dimensions }: LinkOptions,
  reciprocal: boolean,
  maxLengthM: number,
) {
  const positions = positionsAt(input, timesS).map((way) =>
    way.map((point) => (dimensions === 2 ? point.slice(0, 2) : point)),
  );
  const [nodes, times] = [positions.length, timesS?.length ?? 1];
  const remedy = "Use fewer nodes or times, or a --max-length.";
  requireNumber("The number of links", (times * nodes * (nodes - 1)) / (reciprocal ? 2 : 1), {
    max: maxLengthM < Infinity ? MAX_PAIRS_TRIED : MAX_LINKS,
    remedy,
  });
  const [indices, distancesM]: number[][] = [[], []];
  for (let time = 0; time < times; time++) {
    for (const [a, b] of nodePairs(nodes, reciprocal)) {
      const [from, to] = [positions[a][time], positions[b][time]];
      const distanceM = Math.sqrt(
        (from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2 + (from[2] - to[2] || 0) ** 2,
      );
      if (distanceM > maxLengthM) continue;
      indices.push(time, a, b);
      if (distancesM.push(distanceM) > MAX_LINKS)
        requireNumber("The number of links", distancesM.length, { max: MAX_LINKS, remedy });
    }
  }
  const indicesAt = (k: number) => indices.slice(3 * k, 3 * k + 3);
  function linkAt(k: number): Link {
    const [time, a, b] = indicesAt(k);
    const endOf = (node: number) => ({ id: input.movers[node].id, positionM: positions[node][time] });
    return [endOf(a), endOf(b)];
  }
  const slice = (first: number, count: number) =>
    Array.from({ length: Math.min(count, distancesM.length - first) }, (_, k) => linkAt(first + k));
  return { count: distancesM.length, distancesM, indicesAt, slice };
}

type LinkList = ReturnType<typeof linksOf>;

function shadowingOn(list: LinkList, options: LinkOptions): Float64Array {
  const model = linkModel(
    options.method === "nesh-covariance"
      ? {
          ...options,
          links: list.slice(
            0,
            requireNumber("The number of links", list.count, {
              max: MAX_CHOLESKY_SIZE,
              remedy: "The method nesh takes any number.",
            }),
          ),
        }
      : options,
  );
  const [values, bar] = [new Float64Array(list.count), progressBar()];
  for (let first = 0; first < list.count; first += BATCH) {
    bar.update({ stage: "links", done: first, total: list.count });
    values.set(model.sample(list.slice(first, BATCH)), first);
  }
  bar.clear();
  return values;
}

/** Entry [time][a][b] is the link from a to b. The diagonal is 0, and a link that was left out is NaN. */
function matricesOf(
  list: LinkList,
  values: Float64Array,
  nodes: number,
  times: number,
  reciprocal: boolean,
): Float64Array {
  const size = requireNumber("The number of matrix entries", times * nodes * nodes, {
    max: 1e8,
    remedy: "Save the links as .csv.",
  });
  const matrices = new Float64Array(size).fill(NaN);
  for (let k = 0; k < list.count; k++) {
    const [time, a, b] = list.indicesAt(k);
    if (time >= times) break;
    matrices[(time * nodes + a) * nodes + b] = values[k];
    if (reciprocal) matrices[(time * nodes + b) * nodes + a] = values[k];
  }
  for (let k = 0; k < times * nodes; k++) matrices[k * nodes + (k % nodes)] = 0;
  return matrices;
}

export async function runLinks(path: string, flags: LinksFlags): Promise<void> {
  const { out, plot } = flags;
  await checkReport(flags, [".csv", ".json", ".npy"], [path, flags.model]);
  const channel = await loadChannel(flags);
  const pathLoss = pathLossOf(channel, flags);
  const input = await readMovers(path, "nodes", flags);
  const ids = input.movers.map(({ id }) => id);
  const ownTimes =
    input.movers[0].timesS &&
    [...new Set(input.movers.flatMap(({ timesS }) => timesS ?? []))].sort((a, b) => a - b);
  const timesS = regularTimes(input, flags) ?? ownTimes;
  const options = linkOptionsOf(channel, flags, input);
  const { method, reciprocal, reliableLengthM, ...model } = withFlagNames(FLAG_OF_OPTION, () =>
    linkModel(flags.method === "nesh-covariance" ? { ...options, links: [] } : options),
  );
  const list = linksOf(
    input,
    timesS,
    options,
    reciprocal,
    flags.maxLength === undefined ? Infinity : requireNumber("--max-length", flags.maxLength, { min: 0 }),
  );
  requireJsonFits(list.count, flags);
  const values = shadowingOn(list, options);
  const warnings = [...channel.warnings, ...input.warnings, ...model.warnings];
  if (list.distancesM.some((distanceM) => distanceM > reliableLengthM))
    warnings.push(
      `Beyond ${reliableLengthM.toFixed(0)} m this shadowing is not close to Gaussian. Use more --sinusoids, or the method nesh-covariance.`,
    );
  function rowAt(k: number) {
    const [time, a, b] = list.indicesAt(k);
    return [
      timesS?.[time] ?? 0,
      ids[a],
      ids[b],
      list.distancesM[k],
      values[k],
      (pathLoss?.lossDb(list.distancesM[k]) ?? 0) - values[k],
    ];
  }
  const rows = {
    count: list.count,
    headers: ["time_s", "a", "b", "distance_m", "shadowing_db", "loss_db"],
    rowAt,
  };
  const about = {
    ...channelJson(channel, channel.nuggetDb),
    method,
    reciprocal,
    pathLoss,
    epsg: input.projection?.epsg ?? flags.crs ?? null,
    nodes: ids,
  };
  const json = () =>
    encodeJson({
      ...about,
      links: Array.from(rowsOf(rows), (row) =>
        zipped(["timeS", "a", "b", "distanceM", "shadowingDb", "lossDb"], row),
      ),
      warnings,
    });
  const title = `${grouped(list.count)} ${reciprocal ? "reciprocal" : "directed"} links among ${ids.length} nodes${timesS ? ` at ${timesS.length} times` : ""}, by the method ${method}`;
  const subtitle = channelText(channel, channel.nuggetDb);
  const lines = [
    title,
    printable(subtitle),
    list.count > 0 && summaryText(summaryOf([values])),
    `loss_db is ${pathLoss ? "the path loss less the shadowing" : "minus the shadowing, since no path loss was given"}.`,
  ];
  process.stdout.write(
    flags.json ? json() : paragraphs(lines.filter(Boolean).join("\n"), previewText(rows, out !== undefined)),
  );
  warn(warnings);
  const matrices = (times: number) => matricesOf(list, values, ids.length, times, reciprocal);
  if (out && extensionOf(out) === ".npy")
    await writeAtomically(
      out,
      encodeNpy(matrices(timesS?.length ?? 1), [...(timesS ? [timesS.length] : []), ids.length, ids.length]),
    );
  else if (out)
    await writeAtomically(out, extensionOf(out) === ".json" ? json() : encodeCsv(rows.headers, rowsOf(rows)));
  if (plot)
    await writeFigure(
      plot,
      (await import("./figures.js")).linksFigure(title, subtitle, matrices(1), timesS?.[0]),
    );
}
