import { logDistance, type PathLoss, type PathLossJson } from "@shadowfield/channel";
import { pathLossField } from "@shadowfield/channel/parts";
import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import {
  booleanField,
  choiceField,
  type Field,
  isModelOf,
  numberField,
  objectField,
  orNone,
  requireObject,
  withDefault,
} from "@shadowfield/core/parts";
import type { CorrelationInput, CorrelationModel } from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import { type LinkMethod, linkMethods } from "@shadowfield/links";
import { findCrossing } from "@shadowfield/numerics/parts";

/**
 * What is known of the channel. The result of `fitSurvey` or `parseModel` will do. A reading is `powerDbm` less the
 * path loss, plus shadowing. What is absent or `null` is unknown.
 */
export interface RssChannel {
  /** Loss against distance. */
  readonly pathLoss?: PathLoss | PathLossJson | null;
  /** Instead of `pathLoss`: a loss of 10 `exponent` log10(d / 1 m). */
  readonly exponent?: number | null;
  /** The transmit level. With `exponent` it is the mean reading at 1 m; with a fitted `pathLoss`, usually 0. */
  readonly powerDbm?: number | null;
  /** The spread of the shadowing: of its correlated part, if there is a `correlation`. */
  readonly sigmaDb?: number | null;
  /** The spread of a further part that is independent between readings. */
  readonly nuggetDb?: number | null;
  /** A model of distance. For an emitter it correlates the sensors; for a network, the links. */
  readonly correlation?: CorrelationInput | null;
  /** For a network: how that correlates two links. Default `"sinusoids"`. */
  readonly linkMethod?: LinkMethod | (string & {});
  /** For a network: whether links of every length have the spread `sigmaDb`. Default true. */
  readonly normalize?: boolean;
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

/** What a fit holds beside the channel. */
const PASSED_OVER = ["transmitters", "epsg", "fit", "residualsDb", "warnings"];

export const channelField: Field<Channel> = {
  schema: fields.schema,
  read(value, path) {
    const entries = Object.entries(requireObject(path, value)).filter(([key]) => !PASSED_OVER.includes(key));
    const { pathLoss, exponent, nuggetDb, ...rest } = fields.read(Object.fromEntries(entries), path);
    if (pathLoss && exponent !== null)
      throw new InputError(`${path} has both a pathLoss and an exponent. Keep one.`);
    const loss = pathLoss ? lossOf(pathLoss) : exponent === null ? null : powerLaw(exponent);
    if (loss && !(loss.at(1e6) > loss.at(1e-3)))
      throw new InputError(`${path}.pathLoss does not grow with distance, so readings say nothing of it.`);
    const sigmaDb = rest.sigmaDb ?? (nuggetDb && !rest.correlation ? 0 : null);
    if (sigmaDb === 0 && !nuggetDb)
      throw new InputError(
        `${path}.sigmaDb must be above 0 where there is no nugget. For exact readings leave it out.`,
      );
    return {
      ...rest,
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
  throw new InputError(`channel.${name} is missing, and ${user} needs it.`);
}
