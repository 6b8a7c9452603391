import type * as Plot from "@observablehq/plot";
import { rangeOf } from "./svg.js";

export function padded([low, high]: readonly [number, number]): [number, number] {
  const margin = 0.04 * (high - low) || 1;
  return [low - margin, high + margin];
}

export function logScale(values: readonly (number | null)[]): Plot.ScaleOptions {
  const [low, high] = padded(rangeOf(values.map((value) => Math.log10(value ?? 0))));
  const factors = high - low > 3 ? [1] : high - low > 0.9 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const stride = Math.ceil((high - low) / 8);
  const decades = Array.from({ length: 12 }, (_, k) => stride * (Math.floor(low / stride) + k));
  const ticks = decades.flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)));
  const domain = [10 ** low, 10 ** high];
  // A power this near 0 is a logarithm, without that scale's habit of blanking some of the ticks.
  return {
    type: "pow",
    exponent: 1e-6,
    domain,
    ticks: ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]),
  };
}
