import { freshSeed, InputError } from "@shadowfield/core";
import { inContext, naming, requireNumber, seedField } from "@shadowfield/core/parts";
import { requireFeasible } from "@shadowfield/correlation";
import { readVersionedJson } from "@shadowfield/io";
import { readInput, sourceName } from "@shadowfield/io/parts/node";
import {
  applyOverrides,
  type ChannelModel,
  type ModelOverrides,
  parseModel,
  type StoredModel,
} from "@shadowfield/model";
import { keepsCorrelation, MODEL_FORMAT, openPartWarnings } from "@shadowfield/model/parts";
import type { ChannelFlags } from "./channel-flags.js";
import { type Assignment, jsonOrText } from "./flags.js";
import { type FlagNames, renamedError } from "./refusals.js";

/** Every flag that changes a model. A command has some of them. */
export type ModelFlags = ChannelFlags &
  Partial<Readonly<Record<"exponent" | "referenceLoss" | "frequency" | "power", number>>> & {
    readonly linkMethod?: string;
    readonly normalize?: boolean;
  };

const FLAG_OF_OVERRIDE: FlagNames = {
  preset: "--preset",
  sigmaDb: "--sigma",
  nuggetDb: "--nugget",
  decorrelationM: "--decorrelation",
  halfDistanceM: "--half-distance",
  exponent: "--exponent",
  frequencyHz: "--frequency",
  powerDbm: "--power",
};

export const parametersOf = (set: readonly Assignment[]) =>
  Object.fromEntries(set.map(([path, text]) => [path, jsonOrText(text)]));

export const overridesOf = (flags: ModelFlags): ModelOverrides => ({
  preset: flags.preset as ModelOverrides["preset"],
  sigmaDb: flags.sigma,
  nuggetDb: flags.nugget,
  correlation: flags.correlation === undefined ? undefined : (jsonOrText(flags.correlation) as string),
  correlationParameters: flags.set && parametersOf(flags.set),
  decorrelationM: flags.decorrelation,
  halfDistanceM: flags.halfDistance,
  exponent: flags.exponent,
  referenceLossDb: flags.referenceLoss,
  frequencyHz:
    flags.frequency === undefined
      ? undefined
      : 1e6 * requireNumber("--frequency", flags.frequency, { above: 0 }),
  powerDbm: flags.power,
  linkMethod: flags.linkMethod,
  normalize: flags.normalize,
});

/** True if a flag sets any part of the shadowing. */
export const setsShadowing = (flags: ChannelFlags) =>
  (flags.preset ?? flags.sigma ?? flags.nugget) !== undefined || !keepsCorrelation(overridesOf(flags));

/** @param instead - What stands in for a value that the file leaves open, for a warning. */
export async function readModelFile(path: string, instead?: string): Promise<StoredModel> {
  const source = sourceName(path);
  const { file, warnings } = readVersionedJson(await readInput(path), { source, format: MODEL_FORMAT });
  const model = naming(source, () => parseModel(file));
  return { ...model, warnings: [...warnings, ...(instead ? openPartWarnings(model, source, instead) : [])] };
}

/** The model under the flags. A refusal names the flag, or else the file that the flags do not suit. */
export function withFlags(model: ChannelModel, flags: ModelFlags): ChannelModel {
  try {
    return applyOverrides(model, overridesOf(flags));
  } catch (error) {
    const renamed = renamedError(error, FLAG_OF_OVERRIDE);
    throw renamed === error && flags.model
      ? inContext(`${sourceName(flags.model)} with the flags`, error)
      : renamed;
  }
}

/** The flags, over the model file, over the preset. */
export const loadModel = async (flags: ModelFlags, instead = "the flags must give it if it is needed") =>
  withFlags(flags.model === undefined ? {} : await readModelFile(flags.model, instead), flags);

/** Refuses a model that lacks a part, by the flags that would give it. */
export function requireParts(
  model: ChannelModel,
  ...parts: ("spread" | "correlation" | "pathLoss")[]
): ChannelModel {
  if (parts.includes("spread") && (model.sigmaDb ?? null) === null)
    throw new InputError("The spread is missing. Give --sigma, --model or --preset.");
  if (parts.includes("correlation") && !model.correlation)
    throw new InputError("The decorrelation distance is missing. Give --decorrelation, --model or --preset.");
  if (!parts.includes("pathLoss") || model.pathLoss) return model;
  throw new InputError(
    typeof model.exponent === "number"
      ? "A path loss needs its value at 1 m. Give --frequency or --reference-loss."
      : "The path loss is missing. Give --exponent with --frequency or --reference-loss, or a --model that has one.",
  );
}

/** The model with a feasible correlation, which `--repair` may have to make. */
export function feasibleModel(model: ChannelModel, { repair }: ChannelFlags): ChannelModel {
  if (!model.correlation) return model;
  const { model: correlation, warnings } = requireFeasible(model.correlation, { repair });
  return { ...model, correlation, warnings: [...(model.warnings ?? []), ...warnings] };
}

export const seedOf = ({ seed }: ChannelFlags) =>
  seed === undefined ? freshSeed() : seedField.read(seed, "--seed");
