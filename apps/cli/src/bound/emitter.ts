import { emitterBound, type RssChannel } from "@shadowfield/localization";
import { inUsersTerms, rssChannelOf, valuesText } from "../locate/channel.js";
import { heightWarnings, SENSOR_COLUMNS } from "../locate/sensors.js";
import { readPlaces } from "../places.js";
import { checkReport } from "../report.js";
import { counted } from "../terminal.js";
import { BOUND_EXTENSIONS, deliverArea } from "./area.js";
import type { EmitterBoundFlags } from "./commands.js";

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
  const { id, sigma } = SENSOR_COLUMNS;
  const table = await readPlaces(path, { id, sigma }, flags);
  const { channel, warnings } = await rssChannelOf(flags, "the flags must give it if it is needed");
  const { pointsM: sensorsM, columns } = table;
  const powerKnown = flags.powerKnown ?? false;
  const bound = inUsersTerms(
    () =>
      emitterBound({
        sensorsM,
        sigmasDb: columns.sigma && [...columns.sigma],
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
      stations: { role: "sensor", pointsM: sensorsM, ids: table.texts.id },
      projection: table.projection,
      json: { sensors: sensorsM.length, powerKnown },
      warnings: [...table.warnings, ...warnings, ...heightWarnings(sensorsM, flags.height)],
      at: bound.at,
    },
    flags,
  );
}
