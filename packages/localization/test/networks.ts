import { randomStreams } from "@shadowfield/core";
import { gap } from "./helpers.js";

/** Nodes scattered in a square or cube with an anchor on each corner, and exact readings on every pair within reach. */
export function exactNetwork({
  nodes = 8,
  sideM = 20,
  reachM = Infinity,
  dimensions = 2,
  kinds,
  originM = 0,
}) {
  const random = randomStreams(1, "network").at(0);
  const point = (coordinateOf) =>
    Array.from({ length: dimensions }, (_, k) => originM + sideM * coordinateOf(k));
  const corners = Array.from({ length: 2 ** dimensions }, (_, i) => point((k) => (i >> k) & 1));
  const truthsM = [...Array.from({ length: nodes }, () => point(() => random.uniform())), ...corners];
  const readings = truthsM.flatMap((from, a) =>
    truthsM.flatMap((to, b) => {
      const rangeM = gap(from, to);
      if (b <= a || rangeM > reachM) return [];
      return {
        a,
        b,
        ...(kinds.includes("rss") && { rssDbm: -40 - 25 * Math.log10(rangeM) }),
        ...(kinds.includes("range") && { rangeM }),
        ...(kinds.includes("bearing") && {
          bearingDeg: (Math.atan2(from[1] - to[1], from[0] - to[0]) * 180) / Math.PI,
        }),
      };
    }),
  );
  return { truthsM, readings, anchors: corners.map((positionM, k) => ({ id: nodes + k, positionM })) };
}

export const worstError = ({ nodes }, truthsM) =>
  Math.max(...nodes.map(({ id, positionM }) => gap(positionM, truthsM[id])));
