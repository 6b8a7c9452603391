import { InputError } from "@shadowfield/core";
import { listField, numberField, objectField, requireObject, suggestName } from "@shadowfield/core/parts";
import type { ChannelModel, FitDetails } from "./api.js";
import { transmitterFields } from "./rows.js";

/** The version that {@link modelFile} writes. */
export const MODEL_FORMAT_VERSION = 1;

/** What a model file holds. Its parameters are checked where they are used. */
export interface StoredModel extends Partial<ChannelModel> {
  /** The projection of the transmitters' positions, if they came as latitudes and longitudes. */
  readonly epsg?: number | null;
  /** The link method that the parameters were fitted for, normalized. */
  readonly linkMethod?: string;
  /** What lay behind the parameters, if a fit wrote the file. */
  readonly fit?: Partial<FitDetails>;
}

const KEYS = [
  "formatVersion",
  "description",
  "pathLoss",
  "sigmaDb",
  "nuggetDb",
  "correlation",
  "transmitters",
  "epsg",
  "linkMethod",
  "fit",
  "warnings",
];

/** The JSON of a model file. `pathLoss.exponent` and `correlation.decorrelationM` are always there, as `null` if unknown. */
export function modelFile(
  model: StoredModel & { readonly warnings?: readonly string[] },
): Record<string, unknown> {
  const {
    pathLoss,
    sigmaDb = null,
    nuggetDb = null,
    correlation,
    transmitters,
    epsg,
    linkMethod,
    fit,
    warnings,
  } = model;
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    pathLoss: { kind: "log-distance", exponent: null, ...pathLoss },
    sigmaDb,
    nuggetDb,
    correlation: { kind: "exponential", decorrelationM: fit?.decorrelationM ?? null, ...correlation },
    ...{ transmitters, epsg, linkMethod, fit, warnings },
  };
}

/** Undoes what {@link modelFile} adds: a part whose `key` is unknown is unknown, and a kind that lacks that key does not get it. */
function partOf(value: unknown, key: string, kindWithout: string): unknown {
  if (typeof value !== "object" || value === null || !(key in value)) return value;
  const { [key]: given, ...rest } = value as Record<string, unknown>;
  return rest.kind === kindWithout ? rest : given === null ? null : value;
}

/**
 * Reads the JSON of a model file. A part that the file leaves out is absent, and one that it leaves open is `null`.
 * @example
 * parseModel({ formatVersion: 1, sigmaDb: 7, correlation: { kind: "exponential", decorrelationM: 40 } }).sigmaDb; // 7
 */
export function parseModel(json: unknown): StoredModel {
  const file = requireObject("", json);
  const unknown = Object.keys(file).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw new InputError(`Unknown key "${unknown}". ${suggestName(unknown, KEYS)}`);
  numberField({
    integer: true,
    min: 1,
    max: MODEL_FORMAT_VERSION,
    remedy: "A newer file needs a newer release.",
  }).read(file.formatVersion ?? 1, "formatVersion");
  const { sigmaDb, nuggetDb, epsg, linkMethod } = file;
  const model = {
    pathLoss: partOf(file.pathLoss, "exponent", "multi-slope"),
    correlation: partOf(file.correlation, "decorrelationM", "double-exponential"),
    transmitters:
      file.transmitters &&
      listField(objectField({ ...transmitterFields, powerDbm: numberField() })).read(
        file.transmitters,
        "transmitters",
      ),
    fit: file.fit && requireObject("fit", file.fit),
    ...{ sigmaDb, nuggetDb, epsg, linkMethod },
  };
  return Object.fromEntries(Object.entries(model).filter(([, value]) => value !== undefined));
}
