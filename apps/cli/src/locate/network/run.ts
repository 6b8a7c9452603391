import { seedField } from "@shadowfield/core/parts";
import { locateNetwork, type NetworkCalibration } from "@shadowfield/localization";
import { counted, grouped, linesText, progressBar, significant } from "../../terminal.js";
import { readAnchors } from "../anchors.js";
import { inUsersTerms, rssChannelOf, valuesText } from "../channel.js";
import { checkFixOutput, deliverFixes } from "../output.js";
import { readTruth } from "../truth.js";
import type { LocateNetworkFlags } from "./command.js";
import { readLinks } from "./links.js";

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
  const [links, anchors] = [await readLinks(path, flags), await readAnchors(flags, true)];
  const { channel, transmitters, warnings } = await rssChannelOf(flags, "it is estimated");
  const { method } = flags;
  const seed = seedField.read(flags.seed ?? 1, "--seed");
  // The nodes need not send as the survey's transmitter did, so the default method takes only the model's slope.
  const modelsDbm =
    method === "auto" || !channel.pathLoss
      ? undefined
      : transmitters.length === 1
        ? transmitters[0].powerDbm
        : 0;
  const hasReference = (flags.referenceLoss ?? flags.frequency) !== undefined;
  const ids = anchors.ids ?? [];
  const named = [...new Set(links.readings.flatMap(({ a, b }) => [String(a), String(b)]))];
  const isAnchor = new Set(ids);
  const truth = await readTruth(
    named.filter((id) => !isAnchor.has(id)),
    anchors.projection,
    flags,
  );
  const bar = progressBar();
  const result = inUsersTerms(
    () =>
      locateNetwork({
        readings: links.readings,
        anchors: ids.map((id, k) => ({ id, positionM: anchors.pointsM[k] })),
        channel: { ...channel, powerDbm: flags.power ?? modelsDbm ?? (hasReference ? 0 : null) },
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
    truthsM: truth.truthsM,
    projection: anchors.projection,
    json: { method, seed, calibration, cost, converged, outlierLines },
    warnings: [
      ...links.warnings,
      ...anchors.warnings,
      ...truth.warnings,
      ...warnings,
      ...result.warnings.map((warning) =>
        warning.replace('set absent to "untried"', "pass --absent untried"),
      ),
    ],
  });
}
