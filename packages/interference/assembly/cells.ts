// The field of the method `cells`. Values are in nepers. src/cells/trial/plain-kernel.ts is the twin of these stages.
import { exp2, f, mulAdd, VECTOR } from "../../core/assembly/math";

function exp(x: v128): v128 {
  return exp2(f32x4.pmin(f32x4.mul(x, f(1.44269504)), f(110)));
}

/**
 * Multiplies `inputs` by a matrix in blocks of eight rows, whose sums stay in registers. A block is the number of
 * columns in which it has an entry, then for each the byte offset of its input and eight floats.
 */
export function multiplyBlocks(outputs: usize, inputs: usize, matrix: usize, blocks: usize): void {
  for (const last = outputs + 8 * VECTOR * blocks; outputs < last; outputs += 8 * VECTOR) {
    const end = matrix + 4 + 36 * load<usize>(matrix);
    let sum0 = f(0);
    let sum1 = f(0);
    let sum2 = f(0);
    let sum3 = f(0);
    let sum4 = f(0);
    let sum5 = f(0);
    let sum6 = f(0);
    let sum7 = f(0);
    for (matrix += 4; matrix < end; matrix += 36) {
      const input = v128.load(inputs + load<usize>(matrix));
      sum0 = mulAdd(v128.load32_splat(matrix, 4), input, sum0);
      sum1 = mulAdd(v128.load32_splat(matrix, 8), input, sum1);
      sum2 = mulAdd(v128.load32_splat(matrix, 12), input, sum2);
      sum3 = mulAdd(v128.load32_splat(matrix, 16), input, sum3);
      sum4 = mulAdd(v128.load32_splat(matrix, 20), input, sum4);
      sum5 = mulAdd(v128.load32_splat(matrix, 24), input, sum5);
      sum6 = mulAdd(v128.load32_splat(matrix, 28), input, sum6);
      sum7 = mulAdd(v128.load32_splat(matrix, 32), input, sum7);
    }
    v128.store(outputs, sum0);
    v128.store(outputs, sum1, 16);
    v128.store(outputs, sum2, 32);
    v128.store(outputs, sum3, 48);
    v128.store(outputs, sum4, 64);
    v128.store(outputs, sum5, 80);
    v128.store(outputs, sum6, 96);
    v128.store(outputs, sum7, 112);
  }
}

export function exponentiate(outputs: usize, inputs: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    v128.store(outputs + at, exp(v128.load(inputs + at)));
}

/** Stores Σ exp(offset + slope × value), where `table` has the two floats for each value. */
export function sumTilted(total: usize, values: usize, count: usize, table: usize): void {
  let sum = f(0);
  for (const end = values + VECTOR * count; values < end; values += VECTOR, table += 8)
    sum = f32x4.add(sum, exp(mulAdd(v128.load(values), v128.load32_splat(table, 4), v128.load32_splat(table))));
  v128.store(total, sum);
}
