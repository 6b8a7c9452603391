// A sum of sinusoids over the positions of both ends, whose two frequencies are drawn independently.
import { randomStreams } from "@shadowfield/core";
import { drawWaves, shuffled, sinusoidFields, sumOfWaves, type WaveOptions } from "@shadowfield/fields/parts";
import { coordinatesOf, reversed } from "../ends.js";
import { type Context, defineMethod, type LinkProcess } from "../method.js";

function directedProcess({ stationary, dimensions, seed }: Context, options: WaveOptions): LinkProcess {
  const random = randomStreams(seed, "link sinusoids").at(0);
  const [ofFrom, ofTo] = [0, 1].map(() =>
    drawWaves(stationary, dimensions, { ...options, equalPower: true }, random),
  );
  const partners = shuffled(ofTo.waves, random);
  const sum = sumOfWaves(
    ofFrom.waves.map(({ frequency, power }, n) => ({
      frequency: [...frequency, ...partners[n].frequency],
      power,
    })),
    random,
  );
  return {
    sample: (links) => sum.at(coordinatesOf(links, "from", "to")),
    covariance: (first, second) =>
      stationary.between(first.from, second.from) * stationary.between(first.to, second.to),
    warnings: ofFrom.warnings,
  };
}

/** The two directions of a process, added. Sorting the ends instead would make it jump where their order flips. */
export function bothWays({ sample, covariance, warnings }: LinkProcess): LinkProcess {
  return {
    sample(links) {
      const back = sample(links.map(reversed));
      return sample(links).map((value, i) => Math.SQRT1_2 * (value + back[i]));
    },
    covariance: (first, second) => covariance(first, second) + covariance(first, reversed(second)),
    warnings,
  };
}

export const sinusoids = defineMethod({
  name: "sinusoids",
  reciprocal: true,
  normalizes: true,
  options: sinusoidFields,
  build: (context, options) => bothWays(directedProcess(context, options)),
});

export const sinusoidsDirected = defineMethod({
  name: "sinusoids-directed",
  reciprocal: false,
  options: sinusoidFields,
  build: directedProcess,
});
