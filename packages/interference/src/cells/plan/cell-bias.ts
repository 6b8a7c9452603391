// How far a model's levels are from the scenario's. Cells and pools both keep the sum's mean and variance, and lose some
// of its skew, which moves low levels most. Each has a figure for that loss; a pilot checks what it does to the levels.
import { normalCdf, normalQuantile } from "@shadowfield/numerics";
import type { CellBuilder, CellRecipe, Grain } from "../builder.js";
import type { Pilot } from "./pilot.js";

/** The shift of the median in nepers, for each unit of a partition's error over the variance of the shadowing. */
const CELL_WEIGHT = 2;
/** It is up to this much more, times itself, where the sum has in effect fewer terms than that. */
const FEW_TERMS_WEIGHT = 2.5;
const FEW_TERMS = 12;
/** The same for each unit of pooling risk times the deviation of the sum. */
const POOL_WEIGHT = 0.2;
/** A shift below this is no more than the rounding of the trials. */
const ROUNDING = 1e-5;
/** Of the gaps between two pilots, the greatest is often this many standard errors by chance. */
const CHANCE_GAP = 2.5;

/** How many times the median's shift the level at this probability moves, at most. */
export function growthAt(p: number): number {
  const deviate = normalQuantile(p);
  return 1 + (deviate < 0 ? 0.41 * deviate ** 2 - 0.35 * deviate : 0.1 * deviate ** 2);
}

/** The shifts, in nepers, for each unit of a partition's error and of pooling risk. */
export function shiftRates({ ground: { nodes, shares } }: CellBuilder, { outline }: Pick<Grain, "outline">) {
  const variance = shares.reduce((sum, share, i) => sum + share * nodes.sds[i] ** 2, 1e-12);
  const terms =
    1 / shares.reduce((sum, share, i) => sum + (share ** 2 / (nodes.size * nodes.probabilities[i]) || 0), 0);
  const fewness = 1 + FEW_TERMS_WEIGHT / (1 + terms / FEW_TERMS);
  return { ofCells: (fewness * CELL_WEIGHT) / variance, ofPool: POOL_WEIGHT * outline.body[0].deviation };
}

/** The shift of the median that a grain should cause. */
export function shiftOf(builder: CellBuilder, grain: Grain): number {
  const { ofCells, ofPool } = shiftRates(builder, grain);
  const shift =
    ofCells * builder.ground.partition.errorAfter(grain.cuts) +
    ofPool * builder.pooling(grain.outline).riskAt(grain.rank) +
    builder.field(grain.cuts).varianceError / (2 * grain.outline.body[0].deviation);
  return shift > ROUNDING ? shift : 0;
}

/**
 * By how much the shifts understate the bias, from the gap between the levels of a coarse model and a fine one, whose
 * shifts differ by `difference`. It is 1 unless the gap is too great for that difference and for chance.
 */
export function understatement(
  coarse: Pilot,
  fine: Pilot,
  difference: number,
  probabilities: readonly number[],
): number {
  const factors = probabilities.map((p) => {
    const [one, other] = [coarse, fine].map(({ law }) => law.quantile(p));
    const noise = Math.hypot(...[one, other].map(({ low, high }) => Math.log(high / low) / 3.92));
    const gap = Math.abs(Math.log(one.value / other.value));
    return (gap - CHANCE_GAP * noise) / Math.max(noise, difference * growthAt(p));
  });
  return Math.max(1, ...factors.filter(Number.isFinite));
}

/** The levels at which pilots are compared, besides those asked for. */
export const BODY = [-1.3, 0, 1.3].map(normalCdf);

/** No interval's half-width is less than this many times the bound on its bias, so that it covers at least 90 %. */
export const BIAS_MARGIN = 3;

/** The bound on the bias of the level at `p`, in nepers. */
export const biasAt = ({ shift }: CellRecipe, p: number) =>
  shift * growthAt(Math.max(1e-15, Math.min(1 - 1e-15, p)));
