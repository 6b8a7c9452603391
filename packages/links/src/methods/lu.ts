// Lu et al. (2014), equation 8.
import { InputError, numberField, withDefault } from "@shadowfield/core";
import { type Ends, lengthOf } from "../ends.js";
import { defineMethod } from "../method.js";
import { mapOptions, sumOfEnds } from "./maps.js";

/** The paper says only that the near field lies aδ from a node. Moving each end inward by that much gives the trends that it reports. */
function inward(link: Ends, reachM: number): [Float64Array, Float64Array] {
  const { from, to } = link;
  if (reachM === 0) return [from, to];
  const lengthM = lengthOf(link);
  if (lengthM <= 2 * reachM)
    throw new InputError(
      `A link of ${Number(lengthM.toPrecision(4))} m is no longer than its two near fields of ${Number(reachM.toPrecision(4))} m. Lower nearField.`,
    );
  const toward = (start: Float64Array, end: Float64Array) =>
    start.map((x, axis) => x + ((end[axis] - x) * reachM) / lengthM);
  return [toward(from, to), toward(to, from)];
}

export const lu = defineMethod({
  name: "lu",
  reciprocal: true,
  options: { ...mapOptions, nearField: withDefault(numberField({ min: 0 }), 0) },
  build(context, { maps, nearField }) {
    const reachM = nearField > 0 ? nearField * context.stationary.scalesM()[0] : 0;
    const process = sumOfEnds(context, maps, (link) => {
      const [from, to] = inward(link, reachM);
      return [
        ["map", from],
        ["map", to],
      ];
    });
    const { covariance } = process.anyMap;
    return {
      ...process,
      publishedScale(link) {
        // The map's own correlation, which differs from the model's if it snaps to a grid.
        const [from, to] = inward(link, reachM);
        const rho = covariance(from, to) / Math.sqrt(covariance(from, from) * covariance(to, to));
        return (1 - rho) / Math.sqrt(1 + rho);
      },
    };
  },
});
