import { InputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import { requireFeasible } from "@shadowfield/correlation";
import type { FingerprintOptions } from "@shadowfield/localization";
import { loadChannel } from "../../channel.js";
import { regionOf, requireDistinct } from "../../places.js";
import { refuseFlags } from "../../refusals.js";
import { SENSOR_COLUMNS } from "../sensors.js";
import { readPlacesBeside } from "../truth.js";
import type { FingerprintFlags } from "./command.js";
import type { Scans } from "./scans.js";

/** The flag that stands for each option of the library, in its messages. */
export const FLAG_OF = {
  method: "--method",
  k: "--neighbours",
  metric: "--metric",
  widthDb: "--width",
  subset: "--subset",
  "subset.size": "--subset-size",
  floorDbm: "--floor-level",
  selfDbm: "--self-level",
  gainSigmaDb: "--gain-sigma",
  region: "--region",
  shadowing: "The shadowing of --model or its flags",
  "shadowing.sigmaDb": "--sigma",
  "shadowing.nuggetDb": "--nugget",
};

function subsetOf(
  { subset, subsetSize, divergence }: FingerprintFlags,
  names: readonly string[],
): FingerprintOptions["subset"] {
  if (subsetSize !== undefined) return { size: subsetSize, divergence: divergence ?? "greatest" };
  refuseFlags({ "--divergence": divergence }, "it chooses the subset of --subset-size");
  return subset?.map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(
      `--subset: the survey has no transmitter ${describeValue(name)}. ${suggestName(name, names.slice(0, 40))}`,
    );
  });
}

async function shadowingOf(flags: FingerprintFlags) {
  const { model, preset, sigma, nugget, decorrelation, halfDistance, correlation, set, repair } = flags;
  if (
    (model ?? preset ?? sigma ?? nugget ?? decorrelation ?? halfDistance ?? correlation ?? set ?? repair) ===
    undefined
  )
    return { warnings: [] };
  const { shadowing, nuggetDb, warnings } = await loadChannel(flags, true);
  const feasible = requireFeasible(shadowing.correlation, { repair });
  return {
    shadowing: { sigmaDb: shadowing.sigmaDb, nuggetDb, correlation: feasible.model },
    warnings: [...warnings, ...feasible.warnings],
  };
}

export async function optionsOf(
  flags: FingerprintFlags,
  survey: Scans,
): Promise<{ options: FingerprintOptions; warnings: readonly string[] }> {
  const { shadowing, warnings } = await shadowingOf(flags);
  return {
    options: {
      method: flags.method,
      k: flags.neighbours,
      metric: flags.metric,
      widthDb: flags.width,
      subset: subsetOf(flags, [...survey.levels.keys()]),
      floorDbm: flags.floorLevel,
      selfDbm: flags.selfLevel,
      gainSigmaDb: flags.gainSigma,
      region: flags.region && regionOf(flags.region, survey.projection),
      shadowing,
    },
    warnings,
  };
}

/** The places of `--transmitters`, in the order of the survey's. */
export async function transmittersOf({ levels, projection }: Scans, flags: FingerprintFlags) {
  if (flags.transmitters === undefined) return { warnings: [] };
  if (flags.method !== "auto" && flags.method !== "kriged")
    refuseFlags({ "--transmitters": flags.transmitters }, `the method ${flags.method} makes no maps`);
  const id = {
    ...SENSOR_COLUMNS.id,
    names: [...SENSOR_COLUMNS.id.names, "transmitter", "ap", "beacon"],
    optional: false,
  };
  const { texts, pointsM, lines, source, warnings } = await readPlacesBeside(
    flags.transmitters,
    { id },
    projection,
    flags,
  );
  const ids = texts.id ?? [];
  requireDistinct(ids, lines, source);
  const transmittersM = [...levels.keys()].map((name) => pointsM[ids.indexOf(name)] ?? null);
  if (transmittersM.some(Boolean)) return { transmittersM, warnings };
  throw new InputError(
    `${source} names none of the survey's transmitters, such as ${describeValue([...levels.keys()][0])}.`,
  );
}
