// The seven criteria of Szyszkowicz et al. (2010), section VII. The paper gives them in words; the probes and the
// thresholds are ours.
import { orNone } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import type { CorrelationInput } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { polarPair } from "../path-pair.js";
import { positiveField } from "../shapes.js";
import { lengthScales, valueOf } from "./probe.js";

/** One criterion, and whether the model meets it. */
export interface Criterion {
  /** From 1 to 7, as in the paper's Table I. */
  readonly number: number;
  /** What it asks of a model, in words. */
  readonly meaning: string;
  /** A criterion holds where the model is undefined. */
  readonly holds: boolean;
}

/** Two lengths in units of the model's scale, and the angle in degrees. */
type Probe = readonly [number, number, number];

const SLACK = 1e-9;
const JUMP = 1e-4;

function* gridPoints(): Generator<Probe> {
  for (const near of [0.25, 0.52, 1, 3, 100])
    for (let k = 0; k <= 40; k++)
      for (let angleDeg = 0; angleDeg <= 180; angleDeg++) yield [near, near * 1.1 ** k, angleDeg];
}

const stepsFrom = ([near, far, angleDeg]: Probe): Probe[] => [
  [near / 1.1, far, angleDeg],
  [near, far * 1.1, angleDeg],
  [near, far, Math.min(180, angleDeg + 1)],
];

/** Halves the step 36 times, keeping the half that changes more. What is left of the change is a jump. */
function hasJump(h: (probe: Probe) => number, from: Probe, to: Probe, first: number, last: number): boolean {
  for (let k = 0; k < 36 && Math.abs(last - first) > JUMP; k++) {
    const middle: Probe = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, (from[2] + to[2]) / 2];
    const value = h(middle);
    if (Math.abs(value - first) >= Math.abs(last - value)) [to, last] = [middle, value];
    else [from, first] = [middle, value];
  }
  return Math.abs(last - first) > JUMP;
}

/**
 * Tests whether a model behaves as physical shadowing should. This is apart from feasibility: a model can have
 * either without the other.
 * @param options - `scaleM` is the length in which the probes are measured. Default: the model's own, or 20 m.
 * @example
 * checkPlausibility({ kind: "exponential", decorrelationM: 20 }).filter(({ holds }) => !holds); // criterion 7
 */
export function checkPlausibility(
  input: CorrelationInput,
  options: { readonly scaleM?: number } = {},
): Criterion[] {
  const model = correlationModel(input);
  const scaleM =
    objectField({ scaleM: orNone(positiveField) }).read(options, "").scaleM ?? lengthScales(model)[0];
  const pairAt = (probe: Probe) => polarPair(scaleM * probe[0], scaleM * probe[1], probe[2]);
  const h = (probe: Probe) => valueOf(model, pairAt(probe));
  let [rises, isNegative, jumps] = [false, false, false];
  for (const probe of gridPoints()) {
    const pair = pairAt(probe);
    const value = valueOf(model, pair);
    if (Number.isNaN(value)) continue;
    isNegative ||= value < -SLACK;
    for (const step of stepsFrom(probe)) {
      const next = pairAt(step);
      const nextValue = valueOf(model, next);
      rises ||= next.distanceM >= pair.distanceM && nextValue > value + SLACK;
      jumps ||= hasJump(h, probe, step, value, nextValue);
    }
  }
  const side = 1 / Math.sqrt(3);
  const violations: Readonly<Record<string, boolean>> = {
    "Neighbouring paths correlate fully": h([100, 100, 0]) < 0.99,
    "Paths of very different length decorrelate": Math.abs(h([100, 1e6, 0])) > 0.1,
    "Correlation never rises with angle, ratio or distance": rises,
    "Correlation is never negative": isNegative,
    "Long opposite paths decorrelate": Math.abs(h([1000, 1000, 180])) > 0.1,
    "Correlation is continuous": jumps,
    "Correlation depends on more than the distance": Math.abs(h([side, side, 120]) - h([100, 101, 0])) < 1e-6,
  };
  return Object.entries(violations).map(([meaning, isViolated], i) => ({
    number: i + 1,
    meaning,
    holds: !isViolated,
  }));
}
