import { InputError, type Point } from "@shadowfield/core";
import { counted, describeValue, fixed, significant } from "@shadowfield/core/parts";
import { encodeCsv, encodeJson, fixesGeoJson } from "@shadowfield/io";
import { placeFields } from "@shadowfield/io/parts";
import { sourceName } from "@shadowfield/io/parts/node";
import {
  type NetworkBound,
  networkBound,
  type NetworkBoundOptions,
  type Nuisance,
} from "@shadowfield/localization";
import { readStations } from "@shadowfield/readings";
import { ENDS, readPlainTable } from "@shadowfield/readings/parts";
import { inUsersTerms, loadRssModel, readAnchors, valuesText } from "../kit/localization.js";
import { printable } from "../kit/printable.js";
import { refuseFlags } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { zipped } from "../kit/rows.js";
import type { TableFlags } from "../kit/table-flags.js";
import { forSecondTable, tableAt } from "../kit/tables.js";
import { columnsText, paragraphs } from "../kit/terminal.js";
import { type AreaSubject, BOUND_EXTENSIONS, deliverArea } from "./area.js";
import { channelText } from "./emitter.js";
import type { NetworkBoundFlags } from "./flags.js";

const PRINTED_ROWS = 12;

type Setting = Omit<AreaSubject, "at" | "title"> & { readonly options: Omit<NetworkBoundOptions, "nodesM"> };

async function settingOf(flags: NetworkBoundFlags, ofAnchors: TableFlags): Promise<Setting> {
  const anchors = await readAnchors(flags, ofAnchors, flags.links !== undefined);
  const channel = await loadRssModel(flags);
  const hasLevels =
    (channel.sigmaDb ??
      channel.exponent ??
      channel.pathLoss ??
      channel.correlation ??
      flags.nugget ??
      null) !== null;
  if (!hasLevels && (flags.rangeSigma ?? flags.bearingSigma) === undefined)
    throw new InputError(
      "Nothing is measured. Give --exponent and --sigma, --model, --range-sigma or --bearing-sigma.",
    );
  const others = valuesText([
    ["range sigma", flags.rangeSigma, "m"],
    ["bearing sigma", flags.bearingSigma, "deg"],
    ["links up to", flags.maxLength, "m"],
    ["reach", flags.reach, "m"],
  ]);
  return {
    detail: [
      hasLevels && channelText(channel),
      others,
      flags.unknown && `${flags.unknown.join(" and ")} unknown`,
    ]
      .filter(Boolean)
      .join(", "),
    stations: { role: "anchor", pointsM: anchors.pointsM, ids: anchors.ids },
    projection: anchors.projection,
    json: { anchors: anchors.pointsM.length },
    warnings: [...anchors.warnings, ...(channel.warnings ?? [])],
    options: {
      anchorsM: anchors.pointsM,
      maxLengthM: flags.maxLength,
      channel: hasLevels ? channel : null,
      rangeSigmaM: flags.rangeSigma,
      bearingSigmaDeg: flags.bearingSigma,
      unknown: flags.unknown as Nuisance[],
      reachM: flags.reach,
      connectivityOnly: flags.connectivityOnly,
      covarianceInforms: flags.covarianceInforms,
    },
  };
}

function loneNode(setting: Setting, flags: NetworkBoundFlags): Promise<void> {
  refuseFlags({ "--links": flags.links }, "one node is linked to every anchor");
  const { anchorsM } = setting.options;
  if (anchorsM[0].length > 2)
    throw new InputError("Among anchors with heights, a node needs one too. Give a table of nodes.");
  function at(positionM: Point) {
    if (anchorsM.some(([xM, yM]) => xM === positionM[0] && yM === positionM[1]))
      return { singular: "sensor-on-emitter" as const, rmsM: null, covarianceM2: null, ellipse: null };
    const node = inUsersTerms(() => networkBound({ ...setting.options, nodesM: [positionM] })).nodes?.[0];
    return node
      ? { singular: null, ...node }
      : { singular: "geometry" as const, rmsM: null, covarianceM2: null, ellipse: null };
  }
  return deliverArea(
    { ...setting, title: `Bound for one node among ${counted(anchorsM.length, "anchor")}`, at },
    flags,
  );
}

async function readLinkEnds(path: string, ids: readonly string[], flags: NetworkBoundFlags) {
  const [bytes, options] = await tableAt(path, {
    decimal: flags.decimal,
    column: flags.column?.filter(([key]) => key in ENDS),
  });
  const table = readPlainTable(bytes, ENDS, options);
  const indexOf = new Map(ids.map((id, k) => [id, k]));
  const links = table.lines.map((line, row) =>
    [table.texts.a?.[row], table.texts.b?.[row]].map((id = "") => {
      const index = indexOf.get(id);
      if (index !== undefined) return index;
      throw new InputError(
        `${sourceName(path)}, line ${line}: ${describeValue(id)} is neither a node nor an anchor.`,
      );
    }),
  );
  return { links, warnings: table.warnings };
}

function requireApart(pointsM: readonly Point[], ids: readonly string[], nodes: number): void {
  const first = new Map<string, number>();
  pointsM.forEach((point, k) => {
    const other = first.get(String(point)) ?? k;
    if (other < Math.min(k, nodes))
      throw new InputError(
        `${describeValue(ids[other])} and ${describeValue(ids[k])} are on one spot, where no bound exists. Move one, or leave it out.`,
      );
    first.set(String(point), other);
  });
}

function boundText({ rmsM, nodes, looseNodes }: NetworkBound, ids: readonly string[]): string {
  if (rmsM === null || !nodes)
    return `There is no finite bound: the geometry is singular. These nodes can move unseen: ${looseNodes
      .slice(0, 20)
      .map((k) => printable(ids[k]))
      .join(", ")}${looseNodes.length > 20 ? ", …" : ""}. Add links or anchors.`;
  const worst = [...nodes.keys()].sort((a, b) => nodes[b].rmsM - nodes[a].rmsM).slice(0, PRINTED_ROWS);
  const rows = worst.map((k) => {
    const { semiMajorM, semiMinorM, angleDeg } = nodes[k].ellipse;
    return [
      printable(ids[k]).slice(0, 24),
      ...[nodes[k].rmsM, semiMajorM, semiMinorM].map((value) => fixed(value, 3)),
      fixed(angleDeg, 0),
    ];
  });
  return [
    `RMS error of at least ${significant(rmsM)} m over the nodes. ${nodes.length > PRINTED_ROWS ? "The worst" : "Each"}, with its 95 % ellipse:`,
    columnsText([["id", "rms_m", "semi_major_m", "semi_minor_m", "angle_deg"], ...rows], "right"),
  ].join("\n");
}

export async function runNetworkBound(path: string | undefined, flags: NetworkBoundFlags): Promise<void> {
  await checkReport(flags, BOUND_EXTENSIONS, [path, flags.anchors, flags.links, flags.model]);
  const setting = await settingOf(flags, path === undefined ? flags : forSecondTable(flags));
  if (path === undefined) return loneNode(setting, flags);
  refuseFlags(
    { "--at": flags.at, "--region": flags.region, "--size": flags.size, "--step": flags.step },
    "the table of nodes says where",
  );
  const { stations, projection, detail } = setting;
  const table = await readStations(
    ...(await tableAt(path, flags, { needsIds: flags.links !== undefined, beside: setting })),
  );
  const anchorIds = stations.ids ?? stations.pointsM.map((_, k) => `anchor ${k + 1}`);
  const rows = [...table.lines.keys()].filter((row) => !table.ids || !stations.ids?.includes(table.ids[row]));
  if (rows.length === 0)
    throw new InputError(
      `Every node of ${table.source} has an anchor's id. Choose the anchors with --anchor-ids.`,
    );
  const [nodesM, ids] = [
    rows.map((row) => table.pointsM[row]),
    rows.map((row) => table.ids?.[row] ?? String(row + 1)),
  ];
  requireApart([...nodesM, ...stations.pointsM], [...ids, ...anchorIds], nodesM.length);
  const ends =
    flags.links === undefined ? undefined : await readLinkEnds(flags.links, [...ids, ...anchorIds], flags);
  const bound = inUsersTerms(() => networkBound({ ...setting.options, nodesM, links: ends?.links }));

  const title = `Bound for ${counted(ids.length, "node")} with ${counted(anchorIds.length, "anchor")} and ${counted(bound.links, "link")}`;
  const place = placeFields(nodesM[0].length, projection);
  const fixes = ids.map((id, k) => ({
    id,
    positionM: nodesM[k],
    rmsM: null,
    covarianceM2: null,
    ellipse: null,
    ...bound.nodes?.[k],
  }));
  const left = table.lines.length - rows.length;
  const warnings = [
    ...setting.warnings,
    ...table.warnings,
    ...(ends?.warnings ?? []),
    ...(left > 0 && !flags.anchorIds
      ? [`${table.source}: ${left} rows have an anchor's id, and count as those anchors.`]
      : []),
    ...(bound.singular && flags.json ? [boundText(bound, ids)] : []),
  ];
  await deliver(flags, {
    json: () => ({
      ...setting.json,
      epsg: projection?.epsg ?? flags.crs ?? null,
      links: bound.links,
      rmsM: bound.rmsM,
      singular: bound.singular,
      looseNodes: bound.looseNodes.map((k) => ids[k]),
      nodes: fixes.map(({ id, positionM, rmsM, ellipse, covarianceM2 }) => ({
        id,
        ...zipped(place.keys, place.valuesOf(positionM)),
        rmsM,
        ellipse,
        covarianceM2,
      })),
    }),
    text: () => paragraphs(printable(`${title}: ${detail}`), boundText(bound, ids)),
    warnings,
    files: {
      ".csv": () =>
        encodeCsv(
          ["id", ...place.headers, "rms_m", "semi_major_m", "semi_minor_m", "angle_deg"],
          fixes.map(({ id, positionM, rmsM, ellipse }) => [
            id,
            ...place.valuesOf(positionM),
            ...[rmsM, ellipse?.semiMajorM, ellipse?.semiMinorM, ellipse?.angleDeg].map(
              (value) => value ?? "",
            ),
          ]),
        ),
      ".geojson": () =>
        encodeJson(
          fixesGeoJson({
            fixes,
            properties: fixes.map(({ rmsM }) => ({ role: "node", rmsM })),
            stations,
            projection,
            epsg: flags.crs,
          }),
        ),
    },
    figure: async () =>
      (await import("@shadowfield/plot/results")).networkBoundFigure(
        bound,
        { pointsM: nodesM, ids },
        { title, subtitle: detail, stations },
      ),
  });
}
