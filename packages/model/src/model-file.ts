import { numberField } from "@shadowfield/core";
import { asJson, requireObject, withoutUndefined } from "@shadowfield/core/parts";
import type { ChannelModel, StoredModel } from "./api.js";
import { withFittedCovariance } from "./as-fitted.js";
import { channelModelField, transmittersOf } from "./checks.js";

/** The version that {@link modelFile} writes. */
export const MODEL_FORMAT_VERSION = 1;

/**
 * The JSON of a model file. `pathLoss.exponent` and `correlation.decorrelationM` are always there, as `null` if unknown.
 * @example
 * JSON.stringify(modelFile({ sigmaDb: 7, correlation: { kind: "exponential", decorrelationM: 40 } }));
 */
export function modelFile(model: ChannelModel): Record<string, unknown> {
  const { pathLoss, sigmaDb = null, nuggetDb = null, correlation, fit } = channelModelField.read(model, "");
  const { transmitters, epsg, linkMethod, warnings, exponent, powerDbm, normalize } = model;
  return {
    formatVersion: MODEL_FORMAT_VERSION,
    pathLoss: { kind: "log-distance", exponent: null, ...asJson(pathLoss ?? {}) },
    sigmaDb,
    nuggetDb,
    correlation: {
      kind: "exponential",
      decorrelationM: fit?.decorrelationM ?? null,
      ...asJson(correlation ?? {}),
    },
    ...{ transmitters, epsg, linkMethod, fit, warnings },
    ...withoutUndefined({ exponent, powerDbm, normalize }),
  };
}

/** Undoes what {@link modelFile} adds: a part whose `key` is unknown is unknown, and a kind that lacks that key does not get it. */
function partOf(value: unknown, key: string, kindWithout: string): unknown {
  if (typeof value !== "object" || value === null || !(key in value)) return value;
  const { [key]: given, ...rest } = value as Record<string, unknown>;
  return rest.kind === kindWithout ? rest : given === null ? null : value;
}

/**
 * Reads and checks the JSON of a model file. A part that the file leaves out is absent, and one that it leaves open is `null`.
 * @example
 * parseModel({ formatVersion: 1, sigmaDb: 7, correlation: { kind: "exponential", decorrelationM: 40 } }).sigmaDb; // 7
 */
export function parseModel(json: unknown): StoredModel {
  const file = requireObject("", json);
  numberField({
    integer: true,
    min: 1,
    max: MODEL_FORMAT_VERSION,
    remedy: "A newer file needs a newer release.",
  }).read(file.formatVersion ?? 1, "formatVersion");
  const model = channelModelField.read(
    {
      ...file,
      pathLoss: partOf(file.pathLoss, "exponent", "multi-slope"),
      correlation: partOf(file.correlation, "decorrelationM", "double-exponential"),
    },
    "",
  );
  // The warnings of a fit were given when it was made.
  const notes = { formatVersion: undefined, description: undefined, warnings: undefined };
  const transmitters = model.transmitters && transmittersOf(model);
  return withFittedCovariance(withoutUndefined({ ...model, ...notes, transmitters }) as StoredModel);
}

/** The warning for the parameters that a file leaves open. `instead` says what stands in for them. */
export function openPartWarnings(model: StoredModel, source: string, instead: string): string[] {
  const open = (["pathLoss", "sigmaDb", "nuggetDb", "correlation"] as const).filter(
    (key) => model[key] === null,
  );
  return open.length > 0 ? [`${source} leaves ${open.join(" and ")} open, so ${instead}.`] : [];
}

/** What `readVersionedJson` of `@shadowfield/io` is told of a model file. */
export const MODEL_FORMAT = { name: "model", version: MODEL_FORMAT_VERSION };
