// What `links` and `connectivity` share.
import { freeSpaceLossDb, type PathLoss } from "@shadowfield/channel";
import { pathLossField } from "@shadowfield/channel/parts";
import { InputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import type { LinkMethod, LinkOptions } from "@shadowfield/links";
import { isObject } from "../assign.js";
import type { Channel } from "../channel.js";
import { namingModel } from "../model-file.js";
import type { NetworkFlags } from "./commands.js";
import type { Movers } from "./movers.js";

/** `null` if neither the flags nor the model file have one. It is constant below its reference distance, unless the file or the caller says otherwise. */
export function pathLossOf(
  { pathLoss: stored }: Pick<Channel, "pathLoss">,
  {
    model,
    exponent,
    referenceLoss,
    frequency,
  }: Pick<NetworkFlags, "model" | "exponent" | "referenceLoss" | "frequency">,
  minDistanceM?: number,
): PathLoss | null {
  const referenceLossDb =
    frequency === undefined
      ? referenceLoss
      : freeSpaceLossDb({
          distanceM: 1,
          frequencyHz: 1e6 * requireNumber("--frequency", frequency, { above: 0 }),
        });
  if (stored === undefined && exponent === undefined) {
    if (referenceLossDb === undefined) return null;
    throw new InputError("A path loss needs its exponent. Give --exponent.");
  }
  if (stored === undefined && referenceLossDb === undefined)
    throw new InputError("A path loss needs its value at 1 m. Give --frequency or --reference-loss.");
  const json = {
    ...(isObject(stored) ? stored : { kind: stored ?? "log-distance" }),
    ...(exponent !== undefined && { exponent }),
    ...(referenceLossDb !== undefined && { referenceLossDb, referenceM: 1 }),
  };
  return namingModel(
    stored === undefined ? undefined : model,
    (exponent ?? referenceLossDb) !== undefined,
    () => pathLossField.read({ minDistanceM: minDistanceM ?? json.referenceM ?? 1, ...json }, "pathLoss"),
  );
}

/** Nodes at one height lie in a plane, which every method takes. */
export function isLevel({ movers }: Movers): boolean {
  const heightM = movers[0].pointsM[0][2];
  return movers.every(({ pointsM }) => pointsM.every((point) => point[2] === heightM));
}

export function linkOptionsOf(
  { shadowing, nuggetDb, linkMethod }: Channel,
  flags: NetworkFlags,
  input: Movers,
): LinkOptions {
  if (input.movers.length < 2)
    throw new InputError(`${input.source} has only one node, and a link needs two.`);
  const {
    method = linkMethod,
    normalize = linkMethod && method === linkMethod ? true : undefined,
    nearField,
    sinusoids,
  } = flags;
  const usesMaps = /^(mendo|helmle|lu)/.test(method ?? "") && sinusoids !== undefined;
  return {
    ...shadowing,
    nuggetDb,
    method: method as LinkMethod,
    normalize,
    nearField,
    dimensions: isLevel(input) ? 2 : 3,
    ...(usesMaps ? { maps: { sinusoids } } : { sinusoids }),
  };
}
