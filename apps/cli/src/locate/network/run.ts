import { counted, grouped, linesText, seedField, significant } from "@shadowfield/core/parts";
import { locateNetwork, type NetworkCalibration } from "@shadowfield/localization";
import { readLinks } from "@shadowfield/readings";
import { inUsersTerms, loadRssModel, readAnchors, valuesText } from "../../kit/localization.js";
import { describeOption } from "../../kit/option-wording.js";
import { forSecondTable, tableAt } from "../../kit/tables.js";
import { progressBar } from "../../kit/terminal.js";
import { checkFixOutput, deliverFixes, truthFor } from "../output.js";
import type { LocateNetworkFlags } from "./flags.js";

const calibrationText = (found: NetworkCalibration) =>
  valuesText([
    ["power", found.powerDbm, "dBm"],
    ["exponent", found.exponent, ""],
    ["sigma", found.sigmaDb, "dB"],
    ["decorrelation", found.correlation?.decorrelationM as number | undefined, "m"],
    ["nugget", found.nuggetDb, "dB"],
    ["node gains", found.gainSigmaDb, "dB"],
    ["range sigma", found.rangeSigmaM, "m"],
    ["bearing sigma", found.bearingSigmaDeg, "deg"],
  ]);

export async function runNetwork(path: string, flags: LocateNetworkFlags): Promise<void> {
  await checkFixOutput(flags, [path, flags.anchors, flags.model]);
  const { method, matrix, power, delayBias } = flags;
  const links = await readLinks(
    ...(await tableAt(path, flags, { matrix, powerDbm: power, delayBiasNs: delayBias })),
  );
  const anchors = await readAnchors(flags, forSecondTable(flags), true);
  const model = await loadRssModel(flags, "it is estimated");
  const seed = seedField.read(flags.seed ?? 1, "--seed");
  // A reference loss from the flags, or a path loss with no transmitter, is that of nodes which send at 0 dBm.
  const sendsAtZero =
    method === "auto"
      ? (flags.referenceLoss ?? flags.frequency) !== undefined
      : model.pathLoss && !model.transmitters?.length;
  const ids = anchors.ids ?? [];
  const named = [...new Set(links.readings.flatMap(({ a, b }) => [String(a), String(b)]))];
  const isAnchor = new Set(ids);
  const truth = await truthFor(
    named.filter((id) => !isAnchor.has(id)),
    anchors,
    flags,
  );
  const bar = progressBar();
  const result = inUsersTerms(
    () =>
      locateNetwork({
        readings: links.readings,
        anchors: ids.map((id, k) => ({ id, positionM: anchors.pointsM[k] })),
        channel: sendsAtZero ? { powerDbm: 0, ...model } : model,
        describeOption,
        rangeSigmaM: flags.rangeSigma,
        bearingSigmaDeg: flags.bearingSigma,
        sensitivityDbm: flags.sensitivity,
        absent: flags.absent,
        neighbourRate: flags.neighbourRate,
        linkRate: flags.linkRate,
        method,
        seed,
        onProgress: bar.update,
      }),
    links,
  );
  bar.clear();
  const { nodes, calibration, cost, converged } = result;
  const outlierLines = result.outliers.map((reading) => links.lines[reading]);
  await deliverFixes(flags, {
    title: `${counted(nodes.length, "node")} from ${counted(links.readings.length, "reading")} and ${counted(ids.length, "anchor")}`,
    details: [
      [`Method ${method}`, calibrationText(calibration)].filter(Boolean).join(": "),
      ...(cost === null ? [] : [`Cost ${significant(cost, 5)}`]),
      ...(outlierLines.length > 0
        ? [`Outliers: ${grouped(outlierLines.length)} (${linesText(outlierLines)})`]
        : []),
    ],
    fixes: nodes.map((node) => ({ ...node, id: String(node.id), extras: { gainDb: node.gainDb } })),
    stations: { role: "anchor", pointsM: anchors.pointsM, ids },
    truthsM: truth?.truthsM,
    projection: anchors.projection,
    json: { method, seed, calibration, cost, converged, outlierLines },
    warnings: [
      ...links.warnings,
      ...anchors.warnings,
      ...(truth?.warnings ?? []),
      ...(model.warnings ?? []),
      ...result.warnings,
    ],
  });
}
