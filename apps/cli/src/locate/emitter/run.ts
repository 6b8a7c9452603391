import { counted, fixed } from "@shadowfield/core/parts";
import { type EmitterFix, locateEmitter, locateEmitters, trilaterate } from "@shadowfield/localization";
import { gainsOf } from "@shadowfield/model/parts";
import { type Emissions, readEmissions } from "@shadowfield/readings";
import { heightWarnings, inUsersTerms, loadRssModel, valuesText } from "../../kit/localization.js";
import { refuseFlags } from "../../kit/refusals.js";
import { optionalFile, regionOf, tableAt } from "../../kit/tables.js";
import { progressBar } from "../../kit/terminal.js";
import type { Located } from "../located.js";
import { checkFixOutput, deliverFixes, truthFor } from "../output.js";
import type { EmitterFlags } from "./flags.js";

type Found = Pick<Located, "fixes" | "details" | "json" | "warnings">;

function fromRanges(input: Emissions, flags: EmitterFlags): Found {
  const { sensorsM } = input.sensors;
  const { exponent, power, sigma, model, region, height } = flags;
  refuseFlags(
    {
      "--method": flags.method === "auto" ? undefined : flags.method,
      "--exponent": exponent,
      "--power": power,
      "--sigma": sigma,
      "--model": model,
      "--region": region,
      "--height": height,
    },
    "the table holds ranges, not signal strengths",
  );
  const fixes = input.emissions.map(({ id, values }) => {
    const anchorsM = sensorsM.filter((_, k) => values[k] !== null);
    if (anchorsM.length === 0)
      return { id, positionM: null, covarianceM2: null, ellipse: null, flags: ["weak-data" as const] };
    const rangesM = values.filter((value) => value !== null);
    return {
      id,
      ...inUsersTerms(() => trilaterate({ anchorsM, rangesM, rangeSigmaM: flags.rangeSigma }), input),
    };
  });
  return { fixes, json: { method: "trilateration" }, warnings: [] };
}

async function fromLevels(input: Emissions, isSingle: boolean, flags: EmitterFlags): Promise<Found> {
  refuseFlags({ "--range-sigma": flags.rangeSigma }, "the table holds signal strengths, not ranges");
  const { sensors, emissions, projection } = input;
  const { sensorsM, sensorIds: ids } = sensors;
  const channel = await loadRssModel(flags, "it is estimated");
  const setup = {
    ...sensors,
    gainsDb: sensors.gainsDb ?? gainsOf(channel, sensorsM, ids),
    heightM: flags.height,
    channel,
    region: flags.region && regionOf(flags.region, projection),
    method: flags.method,
    thresholdDbm: flags.threshold,
  };
  const bar = progressBar();
  const { fixes, gainsDb } = inUsersTerms(
    () =>
      isSingle
        ? {
            fixes: [locateEmitter({ ...setup, rssDbm: emissions[0].values })],
            gainsDb: setup.gainsDb,
          }
        : locateEmitters({ ...setup, rssDbm: emissions.map(({ values }) => values), onProgress: bar.update }),
    input,
  );
  bar.clear();
  const nameOf = (sensor: number) => ids?.[sensor] ?? String(sensor + 1);
  const [first] = fixes;
  const isShared = fixes.every(
    ({ exponent, sigmaDb }) => exponent === first.exponent && sigmaDb === first.sigmaDb,
  );
  const extrasOf = ({ powerDbm, exponent, sigmaDb, alternativeM, outliers }: EmitterFix) => ({
    powerDbm,
    ...(!isShared && { exponent, sigmaDb }),
    ...(alternativeM && { otherXM: alternativeM[0], otherYM: alternativeM[1] }),
    ...(outliers.length > 0 && { outliers: outliers.map(nameOf).join(" ") }),
  });
  const shared = isShared
    ? valuesText([
        ["exponent", first.exponent, ""],
        ["whole spread", first.sigmaDb, "dB"],
      ])
    : "";
  const isLearned = gainsDb && !setup.gainsDb;
  return {
    fixes: fixes.map((fix, i) => ({ ...fix, id: emissions[i].id, extras: extrasOf(fix) })),
    details: [
      [`Method ${flags.method}`, shared].filter(Boolean).join(": "),
      ...(isLearned
        ? [
            `The sensors' gains were estimated, from ${fixed(Math.min(...gainsDb), 1)} to ${fixed(Math.max(...gainsDb), 1)} dB.`,
          ]
        : []),
    ],
    json: {
      method: flags.method,
      exponent: isShared ? first.exponent : null,
      sigmaDb: isShared ? first.sigmaDb : null,
      gains: gainsDb?.map((gainDb, sensor) => ({ id: nameOf(sensor), gainDb })) ?? null,
      ...(isSingle && { cost: first.cost, converged: first.converged }),
    },
    warnings: [...(channel.warnings ?? []), ...heightWarnings(sensorsM, flags.height)],
  };
}

export async function runEmitter(path: string, flags: EmitterFlags): Promise<void> {
  await checkFixOutput(flags, [path, flags.readings, flags.model]);
  const [bytes, options] = await tableAt(path, flags);
  const input = await readEmissions(bytes, { ...options, readings: await optionalFile(flags.readings) });
  const { emissions, projection } = input;
  const { sensorsM, sensorIds } = input.sensors;
  const isSingle = flags.readings === undefined && emissions.length === 1;
  const truth = await truthFor(
    emissions.map(({ id }) => id),
    input,
    flags,
  );
  const found = input.isRanged ? fromRanges(input, flags) : await fromLevels(input, isSingle, flags);
  await deliverFixes(flags, {
    ...found,
    title: `${isSingle ? "An emitter" : counted(emissions.length, "emission")} among ${counted(sensorsM.length, "sensor")}`,
    stations: { role: "sensor", pointsM: sensorsM, ids: sensorIds },
    truthsM: truth?.truthsM,
    projection,
    isSingle,
    warnings: [...input.warnings, ...(truth?.warnings ?? []), ...found.warnings],
  });
}
