// What each kind of caller takes from a model, and what it does where a part is not known.
import type { PathLoss } from "@shadowfield/channel";
import { pathLossField } from "@shadowfield/channel/parts";
import { InputError, type Point } from "@shadowfield/core";
import { describeValue, fieldError, requireObject, withoutUndefined } from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import type { ChannelModel } from "./api.js";
import { channelModelField } from "./checks.js";

/** The correlation model of independent shadowing. */
export const NO_CORRELATION = { kind: "constant", rho: 0 } as const;

function known<T>(value: T | null | undefined, key: keyof ChannelModel, remedy: string): T {
  if (value !== null && value !== undefined) return value;
  throw fieldError(`model.${key}`, `is not known. ${remedy}`);
}

const sigmaOf = ({ sigmaDb }: ChannelModel) => known(sigmaDb, "sigmaDb", "Give it with applyOverrides.");

/**
 * The spread of one reading: that of the correlated shadowing and of the nugget together.
 * @example
 * wholeSpreadDb({ sigmaDb: 4, nuggetDb: 3 }); // 5
 */
export const wholeSpreadDb = (model: ChannelModel) =>
  Math.hypot(sigmaOf(channelModelField.read(model, "model")), model.nuggetDb ?? 0);

/** @param mayBeIndependent - Takes an unknown correlation for none. A map or a link cannot do without one. */
export function shadowingOf(model: ChannelModel, mayBeIndependent = false) {
  const sigmaDb = sigmaOf(model);
  const correlation = known(
    model.correlation ?? (mayBeIndependent ? NO_CORRELATION : null),
    "correlation",
    "Give a decorrelationM with applyOverrides.",
  );
  return {
    correlation: correlationField.read(correlation, "correlation"),
    sigmaDb,
    nuggetDb: model.nuggetDb ?? 0,
  };
}

/** A generator's options, with the shadowing of their `model`, if they have one, where they do not give it themselves. */
export function withModelShadowing<Options extends object>(options: Options, withNugget = true) {
  const { model, ...own } = withoutUndefined(requireObject("", options));
  if (model === undefined) return own;
  const { sigmaDb, correlation } = own;
  const shadowing = shadowingOf({
    ...channelModelField.read(model, "model"),
    // The generator checks those of its own, which may take other forms.
    ...(sigmaDb !== undefined && { sigmaDb: 0 }),
    ...(correlation !== undefined && { correlation: NO_CORRELATION }),
  });
  return { ...shadowing, ...(!withNugget && { nuggetDb: 0 }), ...own };
}

/** The parameters that a model knows, which are those that replace a scenario's. */
export function knownParts({ pathLoss, sigmaDb, nuggetDb, correlation }: ChannelModel) {
  const parts = Object.entries({ pathLoss, sigmaDb, nuggetDb, correlation });
  return Object.fromEntries(parts.filter(([, value]) => (value ?? null) !== null)) as {
    readonly [Key in "pathLoss" | "sigmaDb" | "nuggetDb" | "correlation"]?: NonNullable<ChannelModel[Key]>;
  };
}

/** The loss of a link, which may have any length: it is constant below the reference distance, unless the model says otherwise. */
export function linkLossOf({ pathLoss }: ChannelModel): PathLoss {
  const given = known(
    pathLoss,
    "pathLoss",
    "Give an exponent, and a frequencyHz or a referenceLossDb, with applyOverrides.",
  );
  return pathLossField.read(
    "lossDb" in given ? given : { minDistanceM: given.referenceM ?? 1, ...given },
    "pathLoss",
  );
}

/** The exponent of a path loss with one slope, or `undefined` if the model has no path loss. */
export function exponentOf({ pathLoss, exponent }: ChannelModel): number | undefined {
  if (!pathLoss) return exponent ?? undefined;
  if (pathLoss.kind === "log-distance" && "exponent" in pathLoss) return Number(pathLoss.exponent);
  throw fieldError("model.pathLoss", `is "${pathLoss.kind}", where one slope is needed. Fit one slope.`);
}

/** The transmit level: the one given, or else that of the survey's only transmitter, or else the 0 dBm of a fit. */
export const powerOf = ({ powerDbm, transmitters = [] }: ChannelModel) =>
  powerDbm ?? (transmitters?.length === 1 ? transmitters[0].powerDbm : 0);

/** Positions this near are one and the same. */
const SAME_PLACE_M = 0.01;

/**
 * The gains of sensors that were the fixed ends of the model's survey, or `null` if they were not. They are known by
 * their ids, or else if every one stands where one of those did.
 */
export function gainsOf(
  { transmitters }: Pick<ChannelModel, "transmitters">,
  sensorsM: readonly Point[],
  ids?: readonly string[] | null,
): number[] | null {
  if (!transmitters?.length) return null;
  const byId = ids?.map((id) => transmitters.find((each) => each.id === id)?.powerDbm);
  const isAt = (sensorM: Point, positionM: Point | null) =>
    positionM?.every((x, axis) => Math.abs(x - (sensorM[axis] ?? x)) < SAME_PLACE_M);
  const atOnePlace = sensorsM.map((sensorM) =>
    transmitters.filter(({ positionM }) => isAt(sensorM, positionM)),
  );
  if (!ids || !byId?.some((gainDb) => gainDb !== undefined))
    return atOnePlace.every(({ length }) => length === 1)
      ? atOnePlace.map(([{ powerDbm }]) => powerDbm)
      : null;
  if (!byId.includes(undefined)) return byId as number[];
  throw new InputError(
    `The model has a level for some sensors, but none for ${describeValue(ids[byId.indexOf(undefined)])}. Leave that sensor out, or give every sensor's gain.`,
  );
}
