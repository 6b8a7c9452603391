import { InputError } from "@shadowfield/core";
import { grouped, significant, suggestName } from "@shadowfield/core/parts";
import { routePoints } from "@shadowfield/fields";
import { encodeCsv } from "@shadowfield/io";
import {
  type Connectivity,
  type Estimate,
  type NetworkStatistics,
  simulateConnectivity,
} from "@shadowfield/links";
import { linkLossOf } from "@shadowfield/model/parts";
import { requireParts } from "../kit/channel.js";
import { describeChannel, flagged, linkOptionsOf, loadChannel, readNodes } from "../kit/generators.js";
import { printable } from "../kit/printable.js";
import { refuseFlags } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { columnsText, paragraphs, withProgress } from "../kit/terminal.js";
import type { ConnectivityFlags } from "./flags.js";

/** An id may hold a comma itself, so the text is split wherever both sides are ids. */
function routeOf(text: string, ids: readonly string[]): [number, number] {
  const parts = text.split(",");
  for (let k = 1; k < parts.length; k++) {
    const [from, to] = [parts.slice(0, k), parts.slice(k)].map((side) => ids.indexOf(side.join(",").trim()));
    if (from >= 0 && to >= 0) return [from, to];
  }
  const unknown = parts.find((part) => !ids.includes(part.trim()));
  throw new InputError(
    `--route ${text} must be two ids, as in A,B. ${suggestName(unknown, ids.slice(0, 30))}`,
  );
}

function tableText(result: Connectivity, ids: readonly string[]): string {
  const withError = ({ value, standardError }: Estimate) =>
    `${significant(value)} ± ${significant(standardError, 2)}`;
  const row = (name: string, pick: (statistics: NetworkStatistics) => Estimate) => [
    name,
    withError(pick(result)),
    withError(pick(result.independent)),
  ];
  return columnsText([
    ["", "Correlated", "Independent"],
    ...result.routes.map(([from, to], k) =>
      row(printable(`No route from ${ids[from]} to ${ids[to]}`), ({ routeFailures }) => routeFailures[k]),
    ),
    row("All nodes connected", ({ connected }) => connected),
    row("Share in the largest part", ({ largestPart }) => largestPart),
    row("Neighbours of a node", ({ meanDegree }) => meanDegree),
  ]);
}

function nodeCsv({ degrees, isolation, independent }: Connectivity, ids: readonly string[]) {
  const columns = {
    degree: degrees,
    isolated: isolation,
    independent_degree: independent.degrees,
    independent_isolated: independent.isolation,
  };
  return encodeCsv(
    ["id", ...Object.keys(columns).flatMap((name) => [name, `${name}_se`])],
    ids.map((id, i) => [
      id,
      ...Object.values(columns).flatMap((estimates) => [estimates[i].value, estimates[i].standardError]),
    ]),
  );
}

export async function runConnectivity(path: string, flags: ConnectivityFlags): Promise<void> {
  const { sensitivity: sensitivityDbm, trials } = flags;
  await checkReport(flags, [".json", ".csv"], [path, flags.model]);
  const channel = await loadChannel(flags);
  const { model, seed } = channel;
  const pathLoss = linkLossOf(requireParts(model, "pathLoss"));
  if (sensitivityDbm === undefined)
    throw new InputError("The level at which a link works is missing. Give --sensitivity.");
  const input = await readNodes(path, flags);
  const { tracks } = input;
  if (!tracks[0].timesS) refuseFlags({ "--time": flags.time }, `${input.source} has no times`);
  const ids = tracks.map(({ id }) => id);
  const timeS =
    flags.time ?? tracks.reduce((least, { timesS }) => Math.min(least, timesS?.[0] ?? 0), Infinity);
  const pointsM = tracks.map(
    ({ pointsM, timesS }) =>
      (timesS ? routePoints({ pointsM, timesS }, { timesS: [timeS] }).pointsM : pointsM)[0],
  );
  const shadowing = linkOptionsOf(channel, flags);
  const result = withProgress((onProgress) =>
    flagged(() =>
      simulateConnectivity({
        nodes: pointsM.map((positionM, i) => ({ id: ids[i], positionM })),
        routes: flags.route?.map((text) => routeOf(text, ids)),
        ...{ model, shadowing, sensitivityDbm, trials, seed, onProgress },
      }),
    ),
  );
  const { channelJson, subtitle, channelWarnings } = describeChannel(channel);
  const warnings = [...channelWarnings, ...input.warnings, ...result.warnings];
  const method = shadowing.method ?? model.linkMethod ?? "sinusoids";
  const routes = result.routes.map((route) => route.map((node) => ids[node]));
  const json = () => ({
    ...channelJson,
    method,
    pathLoss,
    powerDbm: model.powerDbm ?? 0,
    sensitivityDbm,
    nodes: ids,
    ...result,
    routes,
    warnings,
  });
  const title = `${ids.length} nodes in ${grouped(result.trials)} trials, by the method ${method}`;
  await deliver(flags, {
    json,
    text: () =>
      paragraphs(
        `${title}\n${printable(subtitle)}`,
        tableText(result, ids),
        "The first rows are probabilities. ± is one standard error.",
      ),
    warnings,
    files: { ".csv": () => nodeCsv(result, ids) },
    figure: async () =>
      (await import("@shadowfield/plot/results")).connectivityFigure(result, pointsM, { title, subtitle }),
  });
}
