import { InputError } from "@shadowfield/core";
import { suggestName } from "@shadowfield/core/parts";
import { encodeCsv } from "@shadowfield/io";
import {
  type Connectivity,
  type Estimate,
  type NetworkStatistics,
  simulateConnectivity,
} from "@shadowfield/links";
import { checkReport, deliver } from "../report.js";
import { refuseFlags, withFlagNames } from "../refusals.js";
import { columnsText, grouped, paragraphs, printable, progressBar, significant } from "../terminal.js";
import { channelJson, channelText, FLAG_OF_OPTION, loadChannel } from "../channel.js";
import type { ConnectivityFlags } from "./commands.js";
import { positionsAt, readMovers } from "./movers.js";
import { linkOptionsOf, pathLossOf } from "./network.js";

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
  const { power: powerDbm = 0, sensitivity: sensitivityDbm, trials } = flags;
  await checkReport(flags, [".json", ".csv"], [path, flags.model]);
  const channel = await loadChannel(flags);
  const pathLoss = pathLossOf(channel, flags);
  if (!pathLoss)
    throw new InputError(
      "The path loss is missing. Give --exponent with --frequency or --reference-loss, or a --model that has one.",
    );
  if (sensitivityDbm === undefined)
    throw new InputError("The level at which a link works is missing. Give --sensitivity.");
  const input = await readMovers(path, "nodes", flags);
  const isTimed = input.movers[0].timesS !== null;
  if (!isTimed) refuseFlags({ "--time": flags.time }, `${input.source} has no times`);
  const { seed, ...shadowing } = linkOptionsOf(channel, flags, input);
  const ids = input.movers.map(({ id }) => id);
  const startS = input.movers.reduce((least, { timesS }) => Math.min(least, timesS?.[0] ?? 0), Infinity);
  const pointsM = positionsAt(input, isTimed ? [flags.time ?? startS] : null).map(([point]) =>
    shadowing.dimensions === 2 ? point.slice(0, 2) : point,
  );
  const bar = progressBar();
  const result = withFlagNames(FLAG_OF_OPTION, () =>
    simulateConnectivity({
      nodes: pointsM.map((positionM, i) => ({ id: ids[i], positionM })),
      shadowing,
      marginDb: (distanceM) => powerDbm - pathLoss.lossDb(distanceM) - sensitivityDbm,
      routes: flags.route?.map((text) => routeOf(text, ids)),
      trials,
      seed,
      onProgress: bar.update,
    }),
  );
  bar.clear();
  const warnings = [...channel.warnings, ...input.warnings, ...result.warnings];
  const method = shadowing.method ?? "sinusoids";
  const routes = result.routes.map((route) => route.map((node) => ids[node]));
  const json = () => ({
    ...channelJson(channel, channel.nuggetDb),
    method,
    pathLoss,
    powerDbm,
    sensitivityDbm,
    nodes: ids,
    ...result,
    routes,
    warnings,
  });
  const title = `${ids.length} nodes in ${grouped(result.trials)} trials, by the method ${method}`;
  const subtitle = channelText(channel, channel.nuggetDb);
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
    figure: async () => (await import("./figures.js")).networkFigure(title, subtitle, pointsM, result),
  });
}
