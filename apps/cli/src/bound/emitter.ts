import { counted } from "@shadowfield/core/parts";
import { emitterBound, type RssChannel } from "@shadowfield/localization";
import { readStations } from "@shadowfield/readings";
import { heightWarnings, inUsersTerms, loadRssModel, valuesText } from "../kit/localization.js";
import { checkReport } from "../kit/report.js";
import { tableAt } from "../kit/tables.js";
import { BOUND_EXTENSIONS, deliverArea } from "./area.js";
import type { EmitterBoundFlags } from "./flags.js";

export function channelText({ exponent, pathLoss, sigmaDb, nuggetDb, correlation }: RssChannel): string {
  const parameterOf = (model: unknown, name: string) =>
    (model as Record<string, number | undefined> | undefined)?.[name];
  const values = valuesText([
    ["exponent", exponent ?? parameterOf(pathLoss, "exponent"), ""],
    ["sigma", sigmaDb, "dB"],
    ["nugget", nuggetDb || null, "dB"],
    ["decorrelation", parameterOf(correlation, "decorrelationM"), "m"],
  ]);
  return correlation ? values : `${values}, independent`;
}

export async function runEmitterBound(path: string, flags: EmitterBoundFlags): Promise<void> {
  await checkReport(flags, BOUND_EXTENSIONS, [path, flags.model]);
  const table = await readStations(...(await tableAt(path, flags)));
  const channel = await loadRssModel(flags);
  const { pointsM: sensorsM, sigmasDb, ids } = table;
  const powerKnown = flags.powerKnown ?? false;
  const bound = inUsersTerms(
    () =>
      emitterBound({
        sensorsM,
        sigmasDb,
        heightM: flags.height,
        channel,
        powerKnown,
      }),
    table,
  );
  await deliverArea(
    {
      title: `Bound for an emitter among ${counted(sensorsM.length, "sensor")}`,
      detail: `${channelText(channel)}, power ${powerKnown ? "known" : "unknown"}`,
      stations: { role: "sensor", pointsM: sensorsM, ids },
      projection: table.projection,
      json: { sensors: sensorsM.length, powerKnown },
      warnings: [...table.warnings, ...(channel.warnings ?? []), ...heightWarnings(sensorsM, flags.height)],
      at: bound.at,
    },
    flags,
  );
}
