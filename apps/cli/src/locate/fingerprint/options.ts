import { InputError } from "@shadowfield/core";
import { describeValue, suggestName } from "@shadowfield/core/parts";
import type { FingerprintOptions } from "@shadowfield/localization";
import type { Fingerprints } from "@shadowfield/readings";
import { feasibleModel, loadModel, requireParts, setsShadowing } from "../../kit/channel.js";
import { refuseFlags } from "../../kit/refusals.js";
import { regionOf } from "../../kit/tables.js";
import type { FingerprintFlags } from "./flags.js";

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

export async function optionsOf(
  flags: FingerprintFlags,
  { transmitterIds, projection }: Fingerprints,
): Promise<FingerprintOptions> {
  const hasModel = (flags.model ?? flags.repair) !== undefined || setsShadowing(flags);
  return {
    method: flags.method,
    k: flags.neighbours,
    metric: flags.metric,
    widthDb: flags.width,
    subset: subsetOf(flags, transmitterIds),
    floorDbm: flags.floorLevel,
    selfDbm: flags.selfLevel,
    gainSigmaDb: flags.gainSigma,
    region: flags.region && regionOf(flags.region, projection),
    shadowing: hasModel ? feasibleModel(requireParts(await loadModel(flags), "spread"), flags) : undefined,
  };
}
