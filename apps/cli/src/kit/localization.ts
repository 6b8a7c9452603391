import { InputError, isInputError } from "@shadowfield/core";
import { significant } from "@shadowfield/core/parts";
import { readStations } from "@shadowfield/readings";
import { feasibleModel, loadModel } from "./channel.js";
import type { NetworkFlags, RssFlags } from "./localization-flags.js";
import { renamedError } from "./refusals.js";
import type { TableFlags } from "./table-flags.js";
import { tableAt } from "./tables.js";

/** As much of a channel as the flags, the model file and the preset give. */
export const loadRssModel = async (flags: RssFlags, instead?: string) =>
  feasibleModel(await loadModel(flags, instead), flags);

/** The table of `--anchors`, or the rows of it that `--anchor-ids` names. */
export const readAnchors = async (flags: NetworkFlags, table: TableFlags, needsIds: boolean) =>
  readStations(...(await tableAt(flags.anchors, table, { needsIds, ids: flags.anchorIds })));

/** The heights of sensors count only against that of the emitter. */
export const heightWarnings = (pointsM: readonly (readonly number[])[], height: number | undefined) =>
  height === undefined && pointsM.some((point) => point[2] !== pointsM[0][2])
    ? ["The sensors' heights were not used. Give the emitter's with --height."]
    : [];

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

/** The options whose items are the rows of a table. */
const LISTS = ["readings", "rssDbm", "gainsDb", "sigmasDb", "sensorsM", "rangesM"];

/** Runs the library, and has its refusals name a flag, or the line of the table that a list's item came from. */
export function inUsersTerms<T>(work: () => T, table?: { source: string; lines: readonly number[] }): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    const [list, row, ...inner] = error.path;
    if (!table || typeof row !== "number" || error.problem === null || !LISTS.includes(String(list)))
      throw renamedError(error, FLAG_OF);
    const key = inner.find((part) => typeof part === "string");
    const subject = key ?? (list === "readings" ? "the link" : "a value");
    const marker = (key ?? list) === "rssDbm" ? " If it marks no reading, pass it to --missing." : "";
    throw new InputError(`${table.source}, line ${table.lines[row]}: ${subject} ${error.problem}${marker}`);
  }
}

/** A list of the values that are there, each as `name value unit`. */
export const valuesText = (values: readonly (readonly [string, number | null | undefined, string])[]) =>
  values
    .flatMap(([name, value, unit]) =>
      typeof value === "number" ? [`${name} ${significant(value, 3)} ${unit}`.trim()] : [],
    )
    .join(", ");
