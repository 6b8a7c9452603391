import { listField, numberField, type NumberRange } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";

export const numbersField = (range: NumberRange = {}, min = 1) => listField(numberField(range), { min });

export const total = (values: ArrayLike<number>) => Array.from(values).reduce((sum, value) => sum + value, 0);

/** Refuses lists that go together and differ in length. */
export function requireSameLength(lists: Readonly<Record<string, ArrayLike<unknown>>>): void {
  const [[first, { length }], ...others] = Object.entries(lists);
  for (const [name, list] of others)
    if (list.length !== length)
      throw fieldError(name, `must hold as many values as ${first}, ${length}, but holds ${list.length}.`);
}

/** A straight line by least squares. */
export interface Line {
  /** Its value at 0. */
  readonly intercept: number;
  /** Its rise for each unit. */
  readonly slope: number;
  /** Pearson's, of the points. */
  readonly correlation: number;
  /** The root of the mean squared residual. */
  readonly rmsResidual: number;
}

export function fitLine(lists: Readonly<Record<string, readonly number[]>>): Line {
  requireSameLength(lists);
  const [[name, xs], [, ys]] = Object.entries(lists);
  const [meanX, meanY] = [total(xs) / xs.length, total(ys) / ys.length];
  const product = (a: readonly number[], meanA: number, b: readonly number[], meanB: number) =>
    total(a.map((value, i) => (value - meanA) * (b[i] - meanB)));
  const [xx, xy, yy] = [
    product(xs, meanX, xs, meanX),
    product(xs, meanX, ys, meanY),
    product(ys, meanY, ys, meanY),
  ];
  if (xs.every((x) => x === xs[0])) throw fieldError(name, `must hold at least two different values.`);
  const slope = xy / xx;
  return {
    intercept: meanY - slope * meanX,
    slope,
    correlation: yy > 0 ? xy / Math.sqrt(xx * yy) : 0,
    rmsResidual: Math.sqrt(Math.max(0, yy - slope * xy) / xs.length),
  };
}
