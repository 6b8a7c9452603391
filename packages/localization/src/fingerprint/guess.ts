import type { Point } from "@shadowfield/core";
import type { Layer } from "./survey.js";
import type { Guess, Spread } from "./tuning.js";

/** A place, or a distribution about it. */
interface Part {
  readonly at: Point;
  readonly layer: number;
  readonly spread?: Spread;
}

/** The key with the greatest sum of weights; the first of equals. */
export function heaviest<Key>(weights: Iterable<readonly [Key, number]>): Key {
  const sums = new Map<Key, number>();
  for (const [key, weight] of weights) sums.set(key, (sums.get(key) ?? 0) + weight);
  return [...sums].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/** The weighted mean of the parts in the building that has most of the weight. */
export function averageOf(
  parts: readonly Part[],
  weights: readonly number[],
  labels: readonly Layer[],
): Guess {
  const building = heaviest(parts.map(({ layer }, i) => [labels[layer].building, weights[i]] as const));
  const inside = [...parts.keys()].filter((i) => labels[parts[i].layer].building === building);
  const total = inside.reduce((sum, i) => sum + weights[i], 0);
  const meanOf = (term: (part: Part) => number) =>
    inside.reduce((sum, i) => sum + weights[i] * term(parts[i]), 0) / total;
  const at = [0, 1].map((k) => meanOf((part) => part.at[k]));
  const entry = (j: number, k: number) =>
    meanOf((part) => (part.at[j] - at[j]) * (part.at[k] - at[k]) + (part.spread?.[j + k] ?? 0));
  const layers = new Map<number, number>();
  for (const i of inside) layers.set(parts[i].layer, (layers.get(parts[i].layer) ?? 0) + weights[i] / total);
  return { at, spread: [entry(0, 0), entry(0, 1), entry(1, 1)], layers };
}

/** The mixture of two guesses, with `share` of the second. Guesses in different buildings do not mix. */
export function mixtureOf(first: Guess, second: Guess, share: number, labels: readonly Layer[]): Guess {
  const [one, other] = [first, second].map(({ layers }) => labels[heaviest(layers)].building);
  if (one !== other)
    return { ...(share > 0.5 ? second : first), flags: [...(first.flags ?? []), "mirror-ambiguity"] };
  const [dx, dy] = [0, 1].map((k) => second.at[k] - first.at[k]);
  const mixed = (k: number, between: number) =>
    (1 - share) * first.spread[k] + share * second.spread[k] + share * (1 - share) * between;
  const layers = new Map([...first.layers].map(([layer, belief]) => [layer, belief / 2]));
  for (const [layer, belief] of second.layers) layers.set(layer, (layers.get(layer) ?? 0) + belief / 2);
  return {
    at: [first.at[0] + share * dx, first.at[1] + share * dy],
    spread: [mixed(0, dx * dx), mixed(1, dx * dy), mixed(2, dy * dy)],
    layers,
    flags: first.flags,
  };
}
