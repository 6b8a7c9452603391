// Helmle et al., equation 6, and the variants of their section II-D. Their proof of the variance takes the two ends
// as independent, which they are only on long links.
import { defineMethod } from "../method.js";
import { mapOptions, sumOfEnds } from "./maps.js";

export const helmle = defineMethod({
  name: "helmle",
  reciprocal: true,
  options: mapOptions,
  build: (context, { maps }) =>
    sumOfEnds(context, maps, ({ from, to }) => [
      ["map", from],
      ["map", to],
    ]),
});

export const helmlePerNode = defineMethod({
  name: "helmle-per-node",
  reciprocal: true,
  needsIds: true,
  options: mapOptions,
  build: (context, { maps }) =>
    sumOfEnds(context, maps, ({ from, to, fromId, toId }) => [
      [`node ${fromId}`, from],
      [`node ${toId}`, to],
    ]),
});

/** Node 9 comes before node 10. */
const isBefore = (first: string, second: string) =>
  first.length === second.length ? first < second : first.length < second.length;

export const helmlePerDirection = defineMethod({
  name: "helmle-per-direction",
  reciprocal: false,
  needsIds: true,
  options: mapOptions,
  build: (context, { maps }) =>
    sumOfEnds(context, maps, ({ from, to, fromId, toId }) => {
      const direction = isBefore(fromId, toId) ? "down" : "up";
      return [
        [direction, from],
        [direction, to],
      ];
    }),
});
