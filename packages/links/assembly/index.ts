// Wang's 4-D lattice, read without storing it. src/kernel/pair-noise.ts is the twin.
import { direction, f, log2, mulAdd, storePolar, uniform } from "../../core/assembly/math";
import { avalanche, rayleighRadius } from "../../core/assembly/random";

/** Where a cosine and its unused sine land, between the constants and the first free address. */
const POLAR: usize = 960;

/** A window holds three arrays of `count` words, a multiple of 4: its cells' two hashes, and their weights. */
export function sumPairs(first: usize, second: usize, count: usize): f64 {
  const bytes = 4 * count;
  let total: f64 = 0;
  for (const firstEnd = first + bytes; first < firstEnd; first += 4) {
    const weight = load<f32>(first + 2 * bytes);
    if (weight === 0) continue;
    const sizeHash = v128.load32_splat(first);
    const angleHash = v128.load32_splat(first + bytes);
    let sums = f(0);
    for (let at = second; at < second + bytes; at += 16) {
      const radius = rayleighRadius(log2(uniform(avalanche(i32x4.add(sizeHash, v128.load(at))))));
      storePolar(
        POLAR,
        POLAR + 16,
        radius,
        direction(avalanche(i32x4.add(angleHash, v128.load(at + bytes)))),
      );
      sums = mulAdd(v128.load(POLAR), v128.load(at + 2 * bytes), sums);
    }
    const halves = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
    total += <f64>weight * (<f64>f32x4.extract_lane(halves, 0) + <f64>f32x4.extract_lane(halves, 1));
  }
  return total;
}
