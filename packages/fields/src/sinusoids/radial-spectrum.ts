// The law of |k|, the length of the wave vector, in rad/m. By Bochner's theorem a correlation is the mean of cos(k · x) over it.
import { isModelOf } from "@shadowfield/core/parts";
import { type Dimensions, exponential } from "@shadowfield/correlation";
import { besselJ, normalCdf } from "@shadowfield/numerics";
import { findCrossing, lastAtMost, panelRule } from "@shadowfield/numerics/parts";
import type { Stationary } from "../stationary.js";

/** A quantile function of |k|. */
export interface RadialSpectrum {
  quantile(share: number): number;
  /** How much negative power was cut from it. Above the error of the quadrature, it shows that the model is infeasible. */
  readonly clipped: number;
}

/** |k| D for the exponential model. */
export function exponentialQuantile(share: number, dimensions: Dimensions): number {
  if (dimensions === 1) return Math.tan((Math.PI * share) / 2);
  if (dimensions === 2) return Math.sqrt(share * (2 - share)) / (1 - share);
  return Math.tan(findCrossing((angle) => 2 * angle - Math.sin(2 * angle) - Math.PI * share, 0, Math.PI / 2));
}

/** The power below k is ∫ ρ(u/k) kernel(u) du. */
const KERNELS: Readonly<Record<Dimensions, (u: number) => number>> = {
  1: (u) => Math.sin(u) / u,
  2: (u) => besselJ(1, u),
  3: (u) => Math.sin(u) / u - Math.cos(u),
};

/** The table's range, in units of the model's own scale, and its steps to a decade. */
const [LOWEST, HIGHEST, STEPS] = [1e-7, 1e7, 30];

/** The kernel never dies down, so it is faded out around u = 80. That blurs only detail finer than a fiftieth of k. */
function tabulated(h: (distanceM: number) => number, scaleM: number, dimensions: Dimensions): RadialSpectrum {
  const { nodes, weights } = panelRule([0, ...Array.from({ length: 32 }, (_, i) => 2 ** (i - 30)), 160], 4);
  const masses = nodes.map((u, i) => weights[i] * KERNELS[dimensions](u) * normalCdf((80 - u) / 12));
  const whole = masses.reduce((sum, mass) => sum + mass);
  const [logits, logWaves]: number[][] = [[], []];
  let [highest, clipped] = [0, 0];
  for (let step = 0; step <= STEPS * Math.log10(HIGHEST / LOWEST); step++) {
    const k = (LOWEST * 10 ** (step / STEPS)) / scaleM;
    const below = masses.reduce((sum, mass, i) => sum + mass * h(nodes[i] / k), 0) / whole;
    clipped = Math.max(clipped, highest - below, -below);
    if (below <= highest + 1e-9) continue;
    highest = below;
    if ((logits.at(-1) ?? 0) > 20) continue;
    logits.push(Math.log(below / Math.max(1e-9, 1 - below)));
    logWaves.push(Math.log(k));
  }
  function quantile(share: number): number {
    const logit = Math.log(share / (1 - share));
    const i = lastAtMost(logits, logit);
    if (i < 0) return 0;
    if (i === logits.length - 1) return Math.exp(logWaves[i]);
    return Math.exp(
      logWaves[i] + ((logit - logits[i]) / (logits[i + 1] - logits[i])) * (logWaves[i + 1] - logWaves[i]),
    );
  }
  return { quantile, clipped };
}

/** For an isotropic model. */
export function radialSpectrum(stationary: Stationary, dimensions: Dimensions): RadialSpectrum {
  const { model, at, scalesM, remember } = stationary;
  if (!isModelOf(model, exponential))
    return remember("spectrum", () => tabulated((distanceM) => at(distanceM, 0), scalesM()[0], dimensions));
  return {
    quantile: (share) => Math.min(HIGHEST, exponentialQuantile(share, dimensions)) / model.decorrelationM,
    clipped: 0,
  };
}
