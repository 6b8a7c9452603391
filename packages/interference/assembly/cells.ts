// The stages of the method `cells`. Values are in nepers. src/cells/trial/plain-kernel.ts is the twin of these stages.
import {
  clamp,
  exp2,
  f,
  joinHigh,
  joinLow,
  lane0,
  lane1,
  lane2,
  lane3,
  mulAdd,
  ROUNDER,
  VECTOR,
  zipHigh,
  zipLow,
} from "../../core/assembly/math";

/** Held within 2^±110, so that sums cannot overflow, and no result is a subnormal number, which would be slow. */
function exp(x: v128): v128 {
  return exp2(clamp(f32x4.mul(x, f(1.44269504)), f(-110), f(110)));
}

/** A normal in steps of 2⁻¹¹, in the low 16 bits. */
function quantize(normal: v128): v128 {
  return mulAdd(clamp(normal, f(-15.99), f(15.99)), f(2048), f(ROUNDER));
}

/** Packs each two normals into a word. The product of 16-bit numbers is three times as fast as that of floats. */
export function packNormals(packed: usize, normals: usize, count: usize): void {
  for (const end = normals + VECTOR * count; normals < end; normals += 2 * VECTOR, packed += VECTOR) {
    const low = v128.and(quantize(v128.load(normals)), i32x4.splat(0xffff));
    v128.store(packed, v128.or(low, i32x4.shl(quantize(v128.load(normals, 16)), 16)));
  }
}

function addProducts(sum: v128, entries: v128, input: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(entries, input));
}

function scaled(sum: v128, scale: usize): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(sum), v128.load32_splat(scale));
}

/**
 * Multiplies packed normals by a matrix in blocks of eight rows, whose sums stay in registers. A block is the number
 * of pairs of columns in which it has an entry, and a float to scale each row by. Then each pair has the byte offset
 * of its input, and for each row a word of two 16-bit entries.
 */
export function multiplyBlocks(outputs: usize, inputs: usize, matrix: usize, blocks: usize): void {
  for (const last = outputs + 8 * VECTOR * blocks; outputs < last; outputs += 8 * VECTOR) {
    const head = matrix;
    const end = head + 36 + 36 * load<usize>(head);
    let sum0 = i32x4.splat(0);
    let sum1 = i32x4.splat(0);
    let sum2 = i32x4.splat(0);
    let sum3 = i32x4.splat(0);
    let sum4 = i32x4.splat(0);
    let sum5 = i32x4.splat(0);
    let sum6 = i32x4.splat(0);
    let sum7 = i32x4.splat(0);
    for (matrix += 36; matrix < end; matrix += 36) {
      const input = v128.load(inputs + load<usize>(matrix));
      sum0 = addProducts(sum0, v128.load32_splat(matrix, 4), input);
      sum1 = addProducts(sum1, v128.load32_splat(matrix, 8), input);
      sum2 = addProducts(sum2, v128.load32_splat(matrix, 12), input);
      sum3 = addProducts(sum3, v128.load32_splat(matrix, 16), input);
      sum4 = addProducts(sum4, v128.load32_splat(matrix, 20), input);
      sum5 = addProducts(sum5, v128.load32_splat(matrix, 24), input);
      sum6 = addProducts(sum6, v128.load32_splat(matrix, 28), input);
      sum7 = addProducts(sum7, v128.load32_splat(matrix, 32), input);
    }
    v128.store(outputs, scaled(sum0, head + 4), 0);
    v128.store(outputs, scaled(sum1, head + 8), 16);
    v128.store(outputs, scaled(sum2, head + 12), 32);
    v128.store(outputs, scaled(sum3, head + 16), 48);
    v128.store(outputs, scaled(sum4, head + 20), 64);
    v128.store(outputs, scaled(sum5, head + 24), 80);
    v128.store(outputs, scaled(sum6, head + 28), 96);
    v128.store(outputs, scaled(sum7, head + 32), 112);
  }
}

export function exponentiate(outputs: usize, inputs: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    v128.store(outputs + at, exp(v128.load(inputs + at)));
}

/** Stores the sums of the gains, of their squares, and of their squares again, each times a double of a row of `table`. */
export function sumPools(totals: usize, gains: usize, count: usize, table: usize): void {
  for (let half: usize = 0; half < VECTOR; half += 8) {
    let first = f64x2.splat(0);
    let second = f64x2.splat(0);
    let third = f64x2.splat(0);
    for (let c: usize = 0, row = table; c < count; c++, row += 24) {
      const gain = f64x2.promote_low_f32x4(v128.load64_zero(gains + VECTOR * c + half));
      const square = f64x2.mul(gain, gain);
      first = f64x2.add(first, f64x2.mul(gain, v128.load64_splat(row)));
      second = f64x2.add(second, f64x2.mul(square, v128.load64_splat(row, 8)));
      third = f64x2.add(third, f64x2.mul(square, v128.load64_splat(row, 16)));
    }
    v128.store(totals + 2 * half, first);
    v128.store(totals + 2 * half, second, 32);
    v128.store(totals + 2 * half, third, 64);
  }
}

/** Stores Σ exp(offset + slope × value), where `table` has the two floats for each value. */
export function sumTilted(total: usize, values: usize, count: usize, table: usize): void {
  let sum = f(0);
  for (const end = values + VECTOR * count; values < end; values += VECTOR, table += 8)
    sum = f32x4.add(
      sum,
      exp(mulAdd(v128.load(values), v128.load32_splat(table, 4), v128.load32_splat(table))),
    );
  v128.store(total, sum);
}

// From here on a stage works on one trial, and `count` is its number of interferers.

/** Walker's alias method, from two words each. A row of the table is a threshold and an alias. */
export function pickSites(sites: usize, words: usize, count: usize, table: usize, rows: u32): void {
  for (const end = sites + 4 * count; sites < end; sites += 4, words += 8) {
    const site = <u32>((<u64>load<u32>(words) * <u64>rows) >> 32);
    const row = table + 8 * site;
    // A mask, since a branch here could not be predicted.
    const keeps = -(<u32>(load<u32>(words, 4) < load<u32>(row)));
    store<u32>(sites, (site & keeps) | (load<u32>(row, 4) & ~keeps));
  }
}

/**
 * A row of the table is a site's level, loading, deviation, and the byte offset of its cell among `values`. Adds the
 * field's part to `shared`, turns the normals in `own` into the site's own part under `slopes`, and stores the levels.
 */
export function shadeSites(
  levels: usize,
  shared: usize,
  own: usize,
  slopes: usize,
  sites: usize,
  count: usize,
  table: usize,
  values: usize,
): void {
  for (let at: usize = 0; at < 4 * count; at += VECTOR) {
    const rows = i32x4.add(i32x4.shl(v128.load(sites + at), 4), i32x4.splat(<i32>table));
    const row0 = v128.load(lane0(rows));
    const row1 = v128.load(lane1(rows));
    const row2 = v128.load(lane2(rows));
    const row3 = v128.load(lane3(rows));
    const front01 = zipLow(row0, row1);
    const front23 = zipLow(row2, row3);
    const back01 = zipHigh(row0, row1);
    const back23 = zipHigh(row2, row3);
    const cells = i32x4.add(joinHigh(back01, back23), i32x4.splat(<i32>values));
    const field = joinLow(
      zipLow(v128.load32_zero(lane0(cells)), v128.load32_zero(lane1(cells))),
      zipLow(v128.load32_zero(lane2(cells)), v128.load32_zero(lane3(cells))),
    );
    const sd = joinLow(back01, back23);
    const common = mulAdd(joinHigh(front01, front23), field, v128.load(shared + at));
    const apart = f32x4.mul(sd, mulAdd(v128.load(slopes + at), sd, v128.load(own + at)));
    v128.store(shared + at, common);
    v128.store(own + at, apart);
    v128.store(levels + at, f32x4.add(joinLow(front01, front23), f32x4.add(common, apart)));
  }
}

// In these two the lanes are four pushes. A row of the table is their offsets, then their slopes.

/** Stores Σ exp(offset + slope × (shared + own + gains)). */
export function sumFocused(
  total: usize,
  sites: usize,
  shared: usize,
  own: usize,
  gains: usize,
  count: usize,
  table: usize,
): void {
  let sum = f(0);
  for (let at: usize = 0; at < 4 * count; at += 4) {
    const row = table + 32 * load<usize>(sites + at);
    const deviation = f(load<f32>(shared + at) + load<f32>(own + at) + load<f32>(gains + at));
    sum = f32x4.add(sum, exp(mulAdd(v128.load(row, 16), deviation, v128.load(row))));
  }
  v128.store(total, sum);
}

/** Stores Σ offset + slope × (own + scale × gains), with the four scales at `scales`. */
export function sumCollective(
  total: usize,
  sites: usize,
  scales: usize,
  own: usize,
  gains: usize,
  count: usize,
  table: usize,
): void {
  const scale = v128.load(scales);
  let sum = f(0);
  for (let at: usize = 0; at < 4 * count; at += 4) {
    const row = table + 32 * load<usize>(sites + at);
    const deviation = mulAdd(v128.load32_splat(gains + at), scale, v128.load32_splat(own + at));
    sum = f32x4.add(sum, mulAdd(v128.load(row, 16), deviation, v128.load(row)));
  }
  v128.store(total, sum);
}
