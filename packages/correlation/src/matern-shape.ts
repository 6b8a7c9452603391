import { numberField } from "@shadowfield/core/parts";
import { logBesselK, logGamma } from "@shadowfield/numerics";
import { findCrossing } from "@shadowfield/numerics/parts";

export const smoothnessField = numberField({
  min: 0.05,
  max: 100,
  remedy: "Below that range use a nugget, and above it the gaussian model.",
});

const CLOSED_FORMS: Readonly<Record<number, (x: number) => number>> = {
  0.5: (x) => Math.exp(-x),
  1.5: (x) => (1 + x) * Math.exp(-x),
  2.5: (x) => (1 + x + (x * x) / 3) * Math.exp(-x),
};

/** 2^(1−ν) x^ν K_ν(x) / Γ(ν), and the x at which it is 1/e. */
export function maternShape(nu: number): { shape: (x: number) => number; decorrelation: number } {
  const logScale = (1 - nu) * Math.LN2 - logGamma(nu);
  const general = (x: number) =>
    x < 1e-140 ? 1 : x > 1e4 ? 0 : Math.min(1, Math.exp(logScale + nu * Math.log(x) + logBesselK(nu, x)));
  const shape = CLOSED_FORMS[nu] ?? general;
  return { shape, decorrelation: findCrossing((x) => 1 / Math.E - shape(x), 0, 40) };
}
