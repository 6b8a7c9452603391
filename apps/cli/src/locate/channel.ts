import { InputError, isInputError } from "@shadowfield/core";
import { requireFeasible } from "@shadowfield/correlation";
import type { RssChannel } from "@shadowfield/localization";
import { correlationOf, loadStored } from "../channel.js";
import { renamedError } from "../refusals.js";
import { pathLossOf } from "../shadowing/network.js";
import { significant } from "../terminal.js";
import type { RssFlags } from "./channel-flags.js";

/** As much of a channel as the flags, the model file and the preset give. */
export async function rssChannelOf(flags: RssFlags, instead: string) {
  const { file, stored, spread, hasCorrelation, warnings } = await loadStored(flags, instead);
  const hasReference = (file?.parameters.pathLoss ?? flags.referenceLoss ?? flags.frequency) !== undefined;
  const feasible = hasCorrelation
    ? requireFeasible(correlationOf(stored.correlation, flags), { repair: flags.repair })
    : null;
  const channel: RssChannel = {
    ...(hasReference
      ? { pathLoss: pathLossOf({ pathLoss: file?.parameters.pathLoss }, flags, 0) }
      : { exponent: flags.exponent }),
    powerDbm: flags.power,
    sigmaDb: (flags.sigma ?? stored.sigmaDb) === undefined ? null : spread("--sigma", flags.sigma, "sigmaDb"),
    nuggetDb: spread("--nugget", flags.nugget, "nuggetDb"),
    correlation: feasible?.model,
    linkMethod: flags.linkMethod ?? file?.model.linkMethod,
    normalize: flags.normalize,
  };
  return {
    channel,
    transmitters: file?.model.transmitters ?? [],
    warnings: [...warnings, ...(feasible?.warnings ?? [])],
  };
}

const FLAG_OF = {
  "channel.exponent": "--exponent",
  "channel.powerDbm": "--power",
  "channel.sigmaDb": "--sigma",
  "channel.correlation": "--decorrelation",
  "channel.linkMethod": "--link-method",
  method: "--method",
  region: "--region",
  heightM: "--height",
  thresholdDbm: "--threshold",
  rangeSigmaM: "--range-sigma",
  bearingSigmaDeg: "--bearing-sigma",
  sensitivityDbm: "--sensitivity",
  neighbourRate: "--neighbour-rate",
  linkRate: "--link-rate",
  maxLengthM: "--max-length",
  reachM: "--reach",
  unknown: "--unknown",
  connectivityOnly: "--connectivity-only",
  covarianceInforms: "--covariance-informs",
};

/** Runs the library, and has its refusals name a flag, or the line of the table that a list's item came from. */
export function inUsersTerms<T>(work: () => T, table?: { source: string; lines: readonly number[] }): T {
  try {
    return work();
  } catch (error) {
    const item =
      isInputError(error) &&
      /^(readings|rssDbm|gainsDb|sigmasDb|sensorsM|rangesM)\[(\d+)\](?:\[\d+\])?(?:\.(\w+))?/.exec(
        error.message,
      );
    if (!item || !table) throw renamedError(error, FLAG_OF);
    const subject = item[3] ?? (item[1] === "readings" ? "the link" : "a value");
    const marker = /^rssDbm/.test(item[3] ?? item[1]) ? " If it marks no reading, pass it to --missing." : "";
    throw new InputError(
      `${table.source}, line ${table.lines[Number(item[2])]}: ${subject}${item.input.slice(item[0].length)}${marker}`,
    );
  }
}

/** A list of the values that are there, each as `name value unit`. */
export const valuesText = (values: readonly (readonly [string, number | null | undefined, string])[]) =>
  values
    .flatMap(([name, value, unit]) =>
      typeof value === "number" ? [`${name} ${significant(value, 3)} ${unit}`.trim()] : [],
    )
    .join(", ");
