import { avalanche, sharedKernel } from "@shadowfield/core/parts";
import { FIRST_FREE_ADDRESS, KERNEL_BASE64 } from "./binary.generated.js";

/** The cells that one end of a link draws on: two hashes and a weight for each. */
export interface HashedWindow {
  readonly sizeHashes: Int32Array;
  readonly angleHashes: Int32Array;
  readonly weights: Float64Array;
}

const instance = sharedKernel<{ sumPairs(first: number, second: number, count: number): number }>(
  KERNEL_BASE64,
);

/** The twin of assembly/index.ts. */
export function plainPairSum(first: HashedWindow, second: HashedWindow): number {
  let total = 0;
  first.weights.forEach((weight, p) => {
    for (let q = 0; q < second.weights.length; q++) {
      const uniform = ((avalanche((first.sizeHashes[p] + second.sizeHashes[q]) | 0) >>> 1) + 0.5) / 2 ** 31;
      const turns = avalanche((first.angleHashes[p] + second.angleHashes[q]) | 0) / 2 ** 32;
      total += weight * second.weights[q] * Math.sqrt(-2 * Math.log(uniform)) * Math.cos(2 * Math.PI * turns);
    }
  });
  return total;
}

/** The weighted sum of a normal for each pair of cells. That normal comes from the sum of the two cells' hashes. */
export function pairSum(first: HashedWindow, second: HashedWindow): number {
  const count = 4 * Math.ceil(Math.max(first.weights.length, second.weights.length) / 4);
  const kernel = instance(FIRST_FREE_ADDRESS + 24 * count);
  if (!kernel) return plainPairSum(first, second);
  const start = FIRST_FREE_ADDRESS / 4;
  kernel.words.fill(0, start, start + 6 * count);
  [first, second].forEach(({ sizeHashes, angleHashes, weights }, i) => {
    kernel.words.set(sizeHashes, start + 3 * i * count);
    kernel.words.set(angleHashes, start + (3 * i + 1) * count);
    kernel.floats.set(weights, start + (3 * i + 2) * count);
  });
  return kernel.functions.sumPairs(4 * start, 4 * (start + 3 * count), count);
}
