import { defineMethod } from "../method.js";
import { mapOptions, sumOfEnds } from "./maps.js";

/** Two bases differ by the same amount at every mobile position, so it is unfit for handover studies. */
export const mendo = defineMethod({
  name: "mendo",
  reciprocal: false,
  options: mapOptions,
  build: (context, { maps }) =>
    sumOfEnds(context, maps, ({ from, to }) => [
      ["bases", from],
      ["mobiles", to],
    ]),
});
