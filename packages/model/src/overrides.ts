import { freeSpaceLossDb, type PathLossJson } from "@shadowfield/channel";
import { booleanField, choiceField, type Field, type Fields, numberField } from "@shadowfield/core";
import {
  asJson,
  fieldError,
  recordField,
  requireKeys,
  textField,
  uncheckedField,
  withoutUndefined,
} from "@shadowfield/core/parts";
import { standardPreset, type StandardPresetId, standardPresetIds } from "@shadowfield/correlation";
import type { ChannelModel } from "./api.js";
import { withoutFittedCovariances } from "./as-fitted.js";
import { channelModelField } from "./checks.js";
import {
  type CorrelationOverrides,
  keepsCorrelation,
  overriddenCorrelation,
} from "./correlation-overrides.js";

/** What to change in a model. These are the flags of the command. */
export interface ModelOverrides extends CorrelationOverrides {
  /** A standard's scenario, which gives the spread and the correlation where the model has none. */
  readonly preset?: StandardPresetId;
  /** The spread of the correlated shadowing. */
  readonly sigmaDb?: number;
  /** The spread of the independent shadowing. */
  readonly nuggetDb?: number;
  /** Of the path loss. */
  readonly exponent?: number;
  /** The path loss at 1 m. */
  readonly referenceLossDb?: number;
  /** Instead: takes that loss from free space. */
  readonly frequencyHz?: number;
  /** The transmit level. */
  readonly powerDbm?: number;
  /** A method of `@shadowfield/links`. */
  readonly linkMethod?: string;
  /** Whether links of every length have the spread `sigmaDb`. */
  readonly normalize?: boolean;
}

const distanceField = numberField({ above: 0 });
const FIELDS: Fields<ModelOverrides> = {
  preset: choiceField(standardPresetIds),
  sigmaDb: numberField({ min: 0 }),
  nuggetDb: numberField({ min: 0 }),
  correlation: uncheckedField(),
  correlationParameters: recordField(uncheckedField()),
  decorrelationM: distanceField,
  halfDistanceM: distanceField,
  exponent: numberField(),
  referenceLossDb: numberField(),
  frequencyHz: numberField({ above: 0 }),
  powerDbm: numberField(),
  linkMethod: textField(),
  normalize: booleanField(),
};

function checkOverrides(overrides: ModelOverrides): void {
  const given = withoutUndefined(requireKeys("", overrides, Object.keys(FIELDS)));
  for (const [key, field] of Object.entries<Field<unknown>>(FIELDS))
    if (key in given) field.read(given[key], key);
  for (const [one, other] of [
    ["halfDistanceM", "decorrelationM"],
    ["frequencyHz", "referenceLossDb"],
  ])
    if (one in given && other in given) throw fieldError(one, `stands in for ${other}. Give one of the two.`);
}

function withPreset(model: ChannelModel, id: StandardPresetId, isSpreadGiven: boolean): ChannelModel {
  const { sigmaDb, correlation, sigmaBeyondBreakpointDb } = standardPreset(id);
  const warning = `${id} has ${sigmaBeyondBreakpointDb} dB beyond the breakpoint. The ${sigmaDb} dB before it is used everywhere.`;
  const isUsed = !isSpreadGiven && (model.sigmaDb ?? null) === null;
  return {
    ...model,
    sigmaDb: model.sigmaDb ?? sigmaDb,
    correlation: model.correlation ?? asJson(correlation),
    ...(isUsed && sigmaBeyondBreakpointDb && { warnings: [...(model.warnings ?? []), warning] }),
  };
}

function overriddenLoss(
  model: ChannelModel,
  overrides: ModelOverrides,
): Pick<ChannelModel, "pathLoss" | "exponent"> {
  const { frequencyHz, exponent = model.exponent ?? undefined } = overrides;
  const referenceLossDb =
    frequencyHz === undefined ? overrides.referenceLossDb : freeSpaceLossDb({ distanceM: 1, frequencyHz });
  if ((overrides.exponent ?? referenceLossDb) === undefined) return {};
  if (!model.pathLoss && exponent === undefined)
    throw fieldError("exponent", "is missing, and a path loss needs it.");
  if (!model.pathLoss && referenceLossDb === undefined) return { exponent };
  const pathLoss = {
    ...asJson(model.pathLoss ?? { kind: "log-distance" }),
    ...(exponent !== undefined && { exponent }),
    ...(referenceLossDb !== undefined && { referenceLossDb, referenceM: 1 }),
  };
  return { pathLoss: pathLoss as PathLossJson, exponent: undefined };
}

/**
 * A checked copy of a model, with some of its parameters changed. To build one from nothing, start from `{}`.
 * @example
 * const model = applyOverrides({}, { preset: "tr38901-uma-nlos", exponent: 3.5, frequencyHz: 3.5e9 });
 * applyOverrides(model, { correlation: "matern", correlationParameters: { nu: 1.5 } }).sigmaDb; // 6
 */
export function applyOverrides(model: ChannelModel, overrides: ModelOverrides): ChannelModel {
  checkOverrides(overrides);
  const { preset, sigmaDb, nuggetDb, powerDbm, linkMethod, normalize } = overrides;
  const given = channelModelField.read(model, "model");
  const base = preset === undefined ? given : withPreset(given, preset, sigmaDb !== undefined);
  const changed = withoutUndefined({
    ...base,
    ...withoutUndefined({ sigmaDb, nuggetDb, powerDbm, linkMethod, normalize }),
    ...overriddenLoss(base, overrides),
    correlation: overriddenCorrelation(base.correlation, overrides),
  });
  const keepsCovariance = keepsCorrelation(overrides) && (preset ?? sigmaDb ?? nuggetDb) === undefined;
  return channelModelField.read(keepsCovariance ? changed : withoutFittedCovariances(changed), "");
}
