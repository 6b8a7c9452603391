import { InputError } from "@shadowfield/core";
import { describeValue } from "@shadowfield/core/parts";
import { type EmitterFix, locateEmitter, locateEmitters, trilaterate } from "@shadowfield/localization";
import { regionOf } from "../../places.js";
import { refuseFlags } from "../../refusals.js";
import { counted, fixed, progressBar } from "../../terminal.js";
import { inUsersTerms, rssChannelOf, valuesText } from "../channel.js";
import type { Located } from "../located.js";
import { checkFixOutput, deliverFixes } from "../output.js";
import { heightWarnings } from "../sensors.js";
import { readTruth } from "../truth.js";
import type { EmitterFlags } from "./command.js";
import { EMISSION_ID, type Emissions, readEmissions } from "./emissions.js";

type Found = Pick<Located, "fixes" | "details" | "json" | "warnings">;

function fromRanges({ sensorsM, emissions, origin }: Emissions, flags: EmitterFlags): Found {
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
  const fixes = emissions.map(({ id, values }) => {
    const anchorsM = sensorsM.filter((_, k) => values[k] !== null);
    if (anchorsM.length === 0)
      return { id, positionM: null, covarianceM2: null, ellipse: null, flags: ["weak-data" as const] };
    const rangesM = values.filter((value) => value !== null);
    return {
      id,
      ...inUsersTerms(() => trilaterate({ anchorsM, rangesM, rangeSigmaM: flags.rangeSigma }), origin),
    };
  });
  return { fixes, json: { method: "trilateration" }, warnings: [] };
}

/** A survey in which the sensors were the fixed ends holds a level for each, which is its gain. */
function gainsFromModel(
  { ids }: Emissions,
  transmitters: readonly { id: string | null; powerDbm: number }[],
) {
  const gainsDb = ids?.map((id) => transmitters.find((each) => each.id === id)?.powerDbm);
  if (!ids || !gainsDb?.some((gainDb) => gainDb !== undefined)) return undefined;
  const known = gainsDb.filter((gainDb) => gainDb !== undefined);
  if (known.length === gainsDb.length) return known;
  throw new InputError(
    `The model has a level for some sensors, but none for ${describeValue(ids[gainsDb.indexOf(undefined)])}. Leave that sensor out, or add a column gain_db.`,
  );
}

async function fromLevels(input: Emissions, flags: EmitterFlags): Promise<Found> {
  refuseFlags({ "--range-sigma": flags.rangeSigma }, "the table holds signal strengths, not ranges");
  const { sensorsM, sigmasDb, emissions, ids, projection } = input;
  const { channel, transmitters, warnings } = await rssChannelOf(flags, "it is estimated");
  const setup = {
    sensorsM,
    sigmasDb,
    gainsDb: input.gainsDb ?? gainsFromModel(input, transmitters),
    heightM: flags.height,
    channel,
    region: flags.region && regionOf(flags.region, projection),
    method: flags.method,
    thresholdDbm: flags.threshold,
  };
  const bar = progressBar();
  const { fixes, gainsDb } = inUsersTerms(
    () =>
      input.isSingle
        ? {
            fixes: [locateEmitter({ ...setup, rssDbm: emissions[0].values })],
            gainsDb: setup.gainsDb ?? null,
          }
        : locateEmitters({ ...setup, rssDbm: emissions.map(({ values }) => values), onProgress: bar.update }),
    input.origin,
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
      ...(input.isSingle && { cost: first.cost, converged: first.converged }),
    },
    warnings: [...warnings, ...heightWarnings(sensorsM, flags.height)],
  };
}

export async function runEmitter(path: string, flags: EmitterFlags): Promise<void> {
  await checkFixOutput(flags, [path, flags.readings, flags.model]);
  const input = await readEmissions(path, flags);
  const { emissions, sensorsM, projection, isSingle } = input;
  if (emissions.every(({ values }) => values.every((value) => value === null)))
    throw new InputError(`${input.origin.source} holds no reading.`);
  const truth = await readTruth(
    emissions.map(({ id }) => id),
    projection,
    flags,
    { id: EMISSION_ID },
  );
  const found = input.isRanged ? fromRanges(input, flags) : await fromLevels(input, flags);
  await deliverFixes(flags, {
    ...found,
    title: `${isSingle ? "An emitter" : counted(emissions.length, "emission")} among ${counted(sensorsM.length, "sensor")}`,
    stations: { role: "sensor", pointsM: sensorsM, ids: input.ids },
    truthsM: truth.truthsM,
    projection,
    isSingle,
    warnings: [...input.warnings, ...truth.warnings, ...found.warnings],
  });
}
