import { freshSeed, InputError, type Seed } from "@shadowfield/core";
import { requireNumber, seedField } from "@shadowfield/core/parts";
import {
  type CorrelationModel,
  decorrelationFromHalfDistance,
  type DistanceModel,
  standardPreset,
  type StandardPresetId,
} from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import { isObject, jsonOrText } from "./assign.js";
import { namingModel, readModelFile } from "./model-file.js";
import { exampleOf, withParameters } from "./model-parameters.js";
import { significant } from "./terminal.js";
import type { ChannelFlags } from "./channel-flags.js";

/** The channel's parameters from the flags, over those of the model file, over those of the preset. */
export interface Channel {
  readonly shadowing: {
    readonly correlation: CorrelationModel;
    readonly sigmaDb: number;
    readonly seed: Seed;
    readonly repair?: "neighbour";
  };
  readonly nuggetDb: number;
  readonly isIndependent: boolean;
  /** As the model file has it, unchecked. */
  readonly pathLoss: unknown;
  /** That of the model file's only transmitter. */
  readonly powerDbm?: number;
  readonly linkMethod?: string;
  readonly warnings: readonly string[];
}

/** The library's messages start with the name of its option. */
export const FLAG_OF_OPTION: Readonly<Record<string, string>> = {
  method: "--method",
  sinusoids: "--sinusoids",
  size: "--size",
  stepM: "--step",
  sites: "--sites",
  siteCorrelation: "--site-correlation",
  decorrelationS: "--decorrelation-time",
  nearField: "--near-field",
  trials: "--trials",
};

/** Sets the decorrelation distance, also of a model inside a nugget or a stretch. */
function withScale(json: unknown, decorrelationM: number): unknown {
  if (!isObject(json)) return json;
  if ("model" in json) return { ...json, model: withScale(json.model, decorrelationM) };
  if ("decorrelationM" in { ...exampleOf(json.kind), ...json }) return { ...json, decorrelationM };
  throw new InputError(
    `The model "${json.kind}" has no single decorrelation distance. Give its parameters with --set.`,
  );
}

export function correlationOf(
  stored: unknown,
  { model, correlation, decorrelation, halfDistance, set = [] }: ChannelFlags,
): CorrelationModel {
  const named = correlation === undefined ? undefined : jsonOrText(correlation);
  // A kind alone keeps the stored scale, and takes its other parameters from the typical ones.
  const kept = isObject(stored) && "decorrelationM" in stored ? Number(stored.decorrelationM) : undefined;
  const kind =
    typeof named === "string"
      ? named
      : named === undefined && stored === undefined
        ? "exponential"
        : undefined;
  let json: unknown = kind ? { kind, ...exampleOf(kind) } : (named ?? stored);
  const needsScale = kind !== undefined && JSON.stringify(json).includes("decorrelationM");
  if (
    needsScale &&
    (decorrelation ?? halfDistance ?? kept) === undefined &&
    !set.some(([name]) => name.endsWith("decorrelationM"))
  )
    throw new InputError("The decorrelation distance is missing. Give --decorrelation, --model or --preset.");
  if (needsScale && kept) json = withScale(json, kept);
  json = withParameters(json, set);
  if (decorrelation !== undefined)
    json = withScale(json, requireNumber("--decorrelation", decorrelation, { above: 0 }));
  if (halfDistance !== undefined) {
    let shape = correlationField.read(withScale(json, 1), "correlation");
    while ("model" in shape) shape = shape.model as CorrelationModel;
    json = withScale(
      json,
      decorrelationFromHalfDistance(
        requireNumber("--half-distance", halfDistance, { above: 0 }),
        shape as DistanceModel,
      ),
    );
  }
  const isStored = stored !== undefined && named === undefined;
  return namingModel(isStored ? model : undefined, set.length > 0, () =>
    correlationField.read(json, "correlation"),
  );
}

/** What the preset and the model file hold, the file first. `instead` says what stands in for a value that it leaves open. */
export async function loadStored(flags: ChannelFlags, instead: string) {
  const preset = flags.preset === undefined ? undefined : standardPreset(flags.preset as StandardPresetId);
  const file = flags.model === undefined ? undefined : await readModelFile(flags.model, instead);
  const stored = {
    ...(preset && { sigmaDb: preset.sigmaDb, correlation: JSON.parse(JSON.stringify(preset.correlation)) }),
    ...file?.parameters,
  };
  const spread = (flag: string, given: number | undefined, key: "sigmaDb" | "nuggetDb") =>
    requireNumber(
      given === undefined ? `${flags.model}: ${key}` : flag,
      given ?? (stored as Record<string, unknown>)[key] ?? 0,
      { min: 0 },
    );
  const warnings = [...(file?.warnings ?? [])];
  if (preset?.sigmaBeyondBreakpointDb && flags.sigma === undefined)
    warnings.push(
      `${preset.id} has ${preset.sigmaBeyondBreakpointDb} dB beyond the breakpoint. The ${preset.sigmaDb} dB before it is used everywhere.`,
    );
  const hasCorrelation =
    flags.correlation !== "none" &&
    (stored.correlation ?? flags.correlation ?? flags.decorrelation ?? flags.halfDistance ?? flags.set) !==
      undefined;
  return { file, stored, spread, hasCorrelation, warnings };
}

/** @param mayBeIndependent - Takes no correlation at all for none, instead of asking for one. */
export async function loadChannel(flags: ChannelFlags, mayBeIndependent = false): Promise<Channel> {
  const { file, stored, spread, hasCorrelation, warnings } = await loadStored(
    flags,
    "the flags must give it if it is needed",
  );
  if (flags.sigma === undefined && stored.sigmaDb === undefined)
    throw new InputError("The spread is missing. Give --sigma, --model or --preset.");
  const seed = flags.seed === undefined ? freshSeed() : seedField.read(flags.seed, "--seed");
  const isIndependent = mayBeIndependent && !hasCorrelation;
  return {
    isIndependent,
    shadowing: {
      correlation: isIndependent
        ? correlationField.read({ kind: "constant", rho: 0 }, "")
        : correlationOf(stored.correlation, flags),
      sigmaDb: spread("--sigma", flags.sigma, "sigmaDb"),
      seed,
      repair: flags.repair,
    },
    nuggetDb: spread("--nugget", flags.nugget, "nuggetDb"),
    pathLoss: file?.parameters.pathLoss,
    powerDbm: file?.model.transmitters?.length === 1 ? file.model.transmitters[0].powerDbm : undefined,
    linkMethod: file?.model.linkMethod,
    warnings,
  };
}

/** The path loss exponent of the flag, or else that of the model file. */
export function exponentOf({ pathLoss }: Channel, given: number | undefined): number {
  if (given !== undefined) return given;
  if (isObject(pathLoss) && pathLoss.kind === "log-distance")
    return requireNumber("pathLoss.exponent", pathLoss.exponent);
  throw new InputError(
    "The path loss exponent is missing. Give --exponent, or a --model whose path loss has one slope.",
  );
}

/** What every result says about its channel. */
export const channelJson = ({ shadowing: { seed, correlation, sigmaDb } }: Channel, nuggetDb: number) => ({
  formatVersion: 1,
  seed,
  correlation,
  sigmaDb,
  nuggetDb,
});

export function channelText(
  { shadowing: { seed, correlation, sigmaDb } }: Channel,
  nuggetDb: number,
): string {
  const scale =
    "decorrelationM" in correlation ? ` over ${significant(Number(correlation.decorrelationM))} m` : "";
  return `sigma ${significant(sigmaDb)} dB${nuggetDb > 0 ? `, nugget ${significant(nuggetDb)} dB` : ""}, ${correlation.kind} correlation${scale}, seed ${seed}`;
}

/** The mean, spread and range of values in dB. */
export function summaryOf(parts: readonly ArrayLike<number>[]) {
  let [count, sum, squares, minDb, maxDb] = [0, 0, 0, Infinity, -Infinity];
  for (const values of parts) {
    for (let k = 0; k < values.length; k++, count++) {
      sum += values[k];
      squares += values[k] * values[k];
      minDb = Math.min(minDb, values[k]);
      maxDb = Math.max(maxDb, values[k]);
    }
  }
  return {
    meanDb: sum / count,
    sdDb: Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)),
    minDb,
    maxDb,
  };
}

export const summaryText = ({ meanDb, sdDb, minDb, maxDb }: ReturnType<typeof summaryOf>) =>
  `mean ${meanDb.toFixed(2)} dB, spread ${sdDb.toFixed(2)} dB, from ${minDb.toFixed(1)} to ${maxDb.toFixed(1)} dB`;
