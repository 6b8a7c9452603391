import { logDistance, type PathLoss } from "@shadowfield/channel";
import { pathLossField } from "@shadowfield/channel/parts";
import {
  booleanField,
  choiceField,
  type Field,
  NEPERS_PER_DB,
  numberField,
  orNone,
  withDefault,
} from "@shadowfield/core";
import { fieldError, isModelOf, objectField, requireObject } from "@shadowfield/core/parts";
import type { CorrelationModel } from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import { type LinkMethod, linkMethods } from "@shadowfield/links";
import type { ChannelModel } from "@shadowfield/model";
import { channelModelField } from "@shadowfield/model/parts";
import { findCrossing } from "@shadowfield/numerics/parts";

/**
 * What is known of the channel: any `ChannelModel`, such as a fit or a model file. For an emitter its correlation is
 * between the sensors; for a network, between the links.
 */
export interface RssChannel extends ChannelModel {
  /** For a network: how that correlates two links. Default `"sinusoids"`. */
  readonly linkMethod?: LinkMethod | (string & {});
}

/** The loss and its slope, in dB and in dB per neper of distance. */
export interface Loss {
  at(distanceM: number): number;
  slopeAt(distanceM: number): number;
  /** The least distance with that loss. */
  distanceAt(lossDb: number): number;
}

export interface Channel {
  readonly loss: Loss | null;
  /** Of a loss with one slope. */
  readonly exponent: number | null;
  readonly powerDbm: number | null;
  readonly sigmaDb: number | null;
  readonly nuggetDb: number;
  readonly correlation: CorrelationModel | null;
  readonly linkMethod: LinkMethod;
  readonly normalize: boolean;
  readonly transmitters: ChannelModel["transmitters"];
}

export function powerLaw(exponent: number, atOneMetreDb = 0, minDistanceM = 0): Loss {
  const slope = exponent / NEPERS_PER_DB;
  return {
    at: (distanceM) => atOneMetreDb + slope * Math.log(Math.max(distanceM, minDistanceM)),
    slopeAt: (distanceM) => (distanceM < minDistanceM ? 0 : slope),
    distanceAt: (lossDb) => Math.exp((lossDb - atOneMetreDb) / slope),
  };
}

function lossOf(model: PathLoss): Loss {
  if (isModelOf(model, logDistance)) {
    const { exponent, referenceLossDb, referenceM, minDistanceM } = model;
    return powerLaw(exponent, referenceLossDb - 10 * exponent * Math.log10(referenceM), minDistanceM);
  }
  const at = (distanceM: number) => model.lossDb(distanceM);
  const step = 1e-5;
  return {
    at,
    slopeAt: (distanceM) => (at(distanceM * Math.exp(step)) - at(distanceM * Math.exp(-step))) / (2 * step),
    distanceAt: (lossDb) => Math.exp(findCrossing((log) => at(Math.exp(log)) - lossDb, -10, 20)),
  };
}

const spread = numberField({ min: 0, max: 100 });

const fields = objectField({
  pathLoss: orNone(pathLossField),
  exponent: orNone(numberField({ above: 0, max: 10, remedy: "It is 2 in free space, and 3 to 5 in towns." })),
  powerDbm: orNone(numberField({ min: -300, max: 300 })),
  sigmaDb: orNone(spread),
  nuggetDb: orNone(spread),
  correlation: orNone(correlationField),
  linkMethod: withDefault(choiceField(linkMethods), "sinusoids"),
  normalize: withDefault(booleanField(), true),
});

const ESTIMATED_FROM = Object.keys(fields.schema.properties as object);

export const channelField: Field<Channel> = {
  schema: fields.schema,
  read(value, path) {
    const entries = Object.entries(requireObject(path, value)).filter(([key]) =>
      ESTIMATED_FROM.includes(key),
    );
    const { pathLoss, exponent, nuggetDb, ...rest } = fields.read(Object.fromEntries(entries), path);
    const { transmitters } = channelModelField.read(value, path);
    const loss = pathLoss ? lossOf(pathLoss) : exponent === null ? null : powerLaw(exponent);
    if (loss && !(loss.at(1e6) > loss.at(1e-3)))
      throw fieldError(`${path}.pathLoss`, `does not grow with distance, so readings say nothing of it.`);
    const sigmaDb = rest.sigmaDb ?? (nuggetDb && !rest.correlation ? 0 : null);
    if (sigmaDb === 0 && !nuggetDb)
      throw fieldError(
        `${path}.sigmaDb`,
        `must be above 0 where there is no nugget. For exact readings leave it out.`,
      );
    return {
      ...rest,
      transmitters,
      loss,
      sigmaDb,
      exponent: pathLoss && isModelOf(pathLoss, logDistance) ? pathLoss.exponent : exponent,
      nuggetDb: nuggetDb ?? 0,
    };
  },
};

export const UNKNOWN_CHANNEL = channelField.read({}, "channel");

/** The spread of one reading, or `null` if that is not known. */
export const totalSpreadDb = ({ sigmaDb, nuggetDb }: Channel) =>
  sigmaDb === null ? null : Math.hypot(sigmaDb, nuggetDb);

/** Returns a part of the channel that `user` cannot do without. */
export function needed<T>(value: T | null, name: keyof RssChannel, user: string): T {
  if (value !== null) return value;
  throw fieldError(`channel.${name}`, `is missing, and ${user} needs it.`);
}
