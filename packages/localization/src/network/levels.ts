// What a network's signal strengths mean: the law that they follow, and which pairs were missed.
import { InputError, NEPERS_PER_DB } from "@shadowfield/core";
import { powerOf } from "@shadowfield/model/parts";
import { sampleQuantile } from "@shadowfield/numerics";
import { needed, totalSpreadDb } from "../channel.js";
import type { Pair } from "../link-covariance.js";
import { type Network, pairKey } from "./network.js";
import type { Law } from "./terms.js";

/** A floor shows only among this many readings. */
const LEVELS_TO_SEE_FLOOR = 60;

export function knownLaw(network: Network): Law {
  const { channel, method } = network.options;
  const loss = needed(channel.loss, "exponent", method);
  // The default method fits the level instead, since the nodes need not send as a survey's transmitter did.
  const powerDbm = channel.transmitters?.length
    ? powerOf(channel)
    : needed(channel.powerDbm, "powerDbm", method);
  return { loss, slope: 1, powerDbm };
}

/** Of a method whose cost is written in ranges. */
export function knownExponent({ options: { channel, method } }: Network): number {
  if (channel.exponent !== null) return channel.exponent;
  needed(channel.loss, "exponent", method);
  throw new InputError(
    `The method "${method}" is defined for a path loss with one slope. Use "hybrid" or "auto".`,
  );
}

/** The mean of a range from signal strength over the true one: Patwari et al. (2003), equation 16. */
export function rangeBias(network: Network): number {
  const { channel, method } = network.options;
  const sigmaDb = needed(totalSpreadDb(channel), "sigmaDb", method);
  return Math.exp(((sigmaDb * NEPERS_PER_DB) / knownExponent(network)) ** 2 / 2);
}

export const sensitivityOf = ({ options, levels }: Network) =>
  options.sensitivityDbm ?? levels.reduce((least, { value }) => Math.min(least, value), Infinity);

/** Levels cut off by a sensitivity crowd toward the lowest; those of links chosen in any other way thin out. */
function endAtFloor({ levels }: Network): boolean {
  if (levels.length < LEVELS_TO_SEE_FLOOR) return false;
  const [lowest, low, higher] = [0, 0.15, 0.5].map((p) =>
    sampleQuantile(
      levels.map(({ value }) => value),
      p,
    ),
  );
  return low - lowest < 0.6 * (higher - low);
}

/** Calls `visit` for each pair with no reading, if such pairs count as missed. Returns how many there were. */
export function forAbsentPairs(network: Network, isSeen: boolean, visit: (pair: Pair) => void): number {
  const { size, unknown, rates, options } = network;
  if (options.absent === "untried" || (options.absent === "auto" && !isSeen)) return 0;
  const listed = new Set(rates.map(pairKey));
  // Tags that talk only to anchors never tried each other, and the same goes for anchors.
  const classOf = (a: number, b: number) => Number(a < unknown) + Number(b < unknown);
  const tried = new Set(options.absent === "missed" ? [0, 1, 2] : rates.map(({ a, b }) => classOf(a, b)));
  let count = 0;
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) {
      if (!tried.has(classOf(a, b)) || listed.has(pairKey({ a, b }))) continue;
      visit({ a, b });
      count++;
    }
  }
  return count;
}

/** Whether the levels say that absent pairs were missed. A list of missed links says that the others were not tried. */
export const showsSensitivity = (network: Network) =>
  network.missed.length === 0 && (network.options.sensitivityDbm !== null || endAtFloor(network));

export const absentWarning = (count: number, levelDbm: number, { options }: Network) =>
  `The ${count} pairs without a reading are taken as tried and weaker than ${Number(levelDbm.toFixed(1))} dBm. If they were not tried, pass ${options.describeOption("absent", "untried")}.`;
