import { InputError, numberField, toDegrees, withDefault } from "@shadowfield/core";
import { objectField, requireNumber } from "@shadowfield/core/parts";
import { besselJ } from "@shadowfield/numerics";
import { panelRule, smoothPanels } from "@shadowfield/numerics/parts";
import type { CorrelationInput, CorrelationModel, Dimensions } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { includes } from "../combinators/parts.js";
import { polarPair } from "../path-pair.js";
import { positiveField } from "../shapes.js";
import { dependenceOf } from "./dependence.js";
import { evenly, geometric, lengthScales, profileAlong, valueOf } from "./probe.js";
import { dimensionsField } from "./search.js";

/** A function of one distance, ratio or lag. */
export type Profile = (x: number) => number;

/** A plane wave averaged over all directions. */
const WAVES: Readonly<Record<Dimensions, Profile>> = {
  1: Math.cos,
  2: (x) => besselJ(0, x),
  3: (x) => (x === 0 ? 1 : Math.sin(x) / x),
};

/** ∫ h(x) wave(ωx) x^(dimensions − 1) dx from 0 to the last cut, for any ω up to `highest`. */
export function transformOver(
  h: Profile,
  cuts: readonly number[],
  dimensions: Dimensions,
  highest: number,
): Profile {
  const integrand = (x: number) => h(x) * x ** (dimensions - 1);
  const rough = panelRule(cuts);
  const size = rough.nodes.reduce((sum, x, i) => sum + rough.weights[i] * Math.abs(integrand(x)), 0);
  const { nodes, weights } = panelRule(smoothPanels(integrand, cuts, 1e-13 * size), 5 / highest);
  const masses = nodes.map((x, i) => weights[i] * integrand(x));
  const wave = WAVES[dimensions];
  return (omega) => {
    let sum = 0;
    for (let i = 0; i < nodes.length; i++) if (masses[i] !== 0) sum += masses[i] * wave(omega * nodes[i]);
    return sum;
  };
}

export const gradedCuts = (scale: number, reach: number) => [0, ...geometric(scale / 64, reach, 24)];

/**
 * The spectrum of a model of distance: ∫ h(x) J₀(ωx) x dx in the plane. On a line cos(ωx) takes the place of
 * J₀(ωx) x, and in space x sin(ωx) / ω. The model is feasible exactly if this is never negative.
 * @example
 * hankelTransform({ kind: "powered-exponential", decorrelationM: 20, nu: 3 }, 0.25); // -5.239
 */
export function hankelTransform(
  input: CorrelationInput,
  omegaRadPerM: number,
  options: { readonly dimensions?: Dimensions } = {},
): number {
  const model = correlationModel(input);
  const dimensions = objectField({ dimensions: dimensionsField }).read(options, "").dimensions as Dimensions;
  if (!includes("distance", dependenceOf(model)))
    throw new InputError(`A Hankel transform needs a model of distance alone, which "${model.kind}" is not.`);
  const h = profileAlong(model);
  const [scaleM] = lengthScales(model);
  const isFelt = (x: number) => !(Math.abs(h(x)) * (x / scaleM) ** dimensions < 1e-11);
  const lengths = geometric(scaleM, 1e5 * scaleM, 100);
  const reachM = lengths[lengths.findLastIndex(isFelt) + 1];
  if (reachM === undefined)
    throw new InputError(
      `The model "${model.kind}" does not fall to zero fast enough to have a transform. checkTheorems tests it all the same.`,
    );
  requireNumber("omegaRadPerM", omegaRadPerM, { min: 0, max: Number((5e5 / reachM).toPrecision(1)) });
  return transformOver(h, gradedCuts(scaleM, reachM), dimensions, omegaRadPerM)(omegaRadPerM);
}

export function cosineSeriesOn(model: CorrelationModel, count: number, radiusM: number): number[] {
  const h = (angleRad: number) => valueOf(model, polarPair(radiusM, radiusM, toDegrees(angleRad)));
  const transform = transformOver(h, [0, ...geometric(1e-5, 0.1, 8), ...evenly(0.15, Math.PI, 60)], 1, count);
  return Array.from({ length: count }, (_, n) => ((n === 0 ? 1 : 2) * transform(n)) / Math.PI);
}

/**
 * The coefficients aₙ of h(θ) = Σ aₙ cos nθ, for paths of equal length. A negative one disproves the model, and a
 * model of angle alone is feasible if there is none.
 * @param options - `count` coefficients from a₀ on, by default 200, for paths of `lengthM`, by default 100 m.
 * @example
 * cosineCoefficients({ kind: "angle-stepwise" })[7]; // -0.01198
 */
export function cosineCoefficients(
  input: CorrelationInput,
  options: { readonly count?: number; readonly lengthM?: number } = {},
): number[] {
  const model = correlationModel(input);
  const { count, lengthM } = objectField({
    count: withDefault(numberField({ integer: true, min: 1, max: 5000 }), 200),
    lengthM: withDefault(positiveField, 100),
  }).read(options, "");
  const coefficients = cosineSeriesOn(model, count, lengthM);
  if (!coefficients.some(Number.isNaN)) return coefficients;
  throw new InputError(
    `The model "${model.kind}" is undefined for some paths of ${lengthM} m. Try another lengthM.`,
  );
}
