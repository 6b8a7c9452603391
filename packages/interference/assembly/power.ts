// What changes an interferer's level after shadowing, and the sum. Levels are in doublings of power (log2).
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
  log2,
  mulAdd,
  SILENT,
  uniform,
  VECTOR,
  zipHigh,
  zipLow,
} from "../../core/assembly/math";

function add(levels: usize, gain: v128): void {
  v128.store(levels, f32x4.add(v128.load(levels), gain));
}

/** A row is (jump, slope, before, after) for one bin of bearing: the gain is slope × t plus `before` while t < jump, then plus `after`. */
export function addAntenna(levels: usize, turns: usize, count: usize, table: usize, bins: f32): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const position = f32x4.mul(v128.load(turns + at), f(bins));
    const bin = f32x4.pmin(f32x4.floor(position), f(bins - 1));
    const t = f32x4.sub(position, bin);
    const rows = i32x4.add(i32x4.shl(i32x4.trunc_sat_f32x4_s(bin), 4), i32x4.splat(<i32>table));
    const row0 = v128.load(lane0(rows));
    const row1 = v128.load(lane1(rows));
    const row2 = v128.load(lane2(rows));
    const row3 = v128.load(lane3(rows));
    const front01 = zipLow(row0, row1);
    const front23 = zipLow(row2, row3);
    const back01 = zipHigh(row0, row1);
    const back23 = zipHigh(row2, row3);
    const offset = v128.bitselect(
      joinLow(back01, back23),
      joinHigh(back01, back23),
      f32x4.lt(t, joinLow(front01, front23)),
    );
    add(levels + at, mulAdd(joinHigh(front01, front23), t, offset));
  }
}

/** Adds offset + slope × log2(square distance to the station), held between `least` and 0. */
export function addPowerControl(
  levels: usize,
  xs: usize,
  ys: usize,
  count: usize,
  stationX: f32,
  stationY: f32,
  offset: f32,
  slope: f32,
  least: f32,
): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const dx = f32x4.sub(v128.load(xs + at), f(stationX));
    const dy = f32x4.sub(v128.load(ys + at), f(stationY));
    add(
      levels + at,
      clamp(mulAdd(log2(mulAdd(dx, dx, f32x4.mul(dy, dy))), f(slope), f(offset)), f(least), f(0)),
    );
  }
}

/**
 * Adds a gain drawn by its inverse cdf. With x a word's distance from the nearer end of its range, the table has
 * 32 rows for each doubling of x from ½ on, and a row is (a, b) for the lower tail, then the upper: a + b x.
 */
export function addRandomGain(levels: usize, words: usize, count: usize, table: usize): void {
  const rowZero = i32x4.splat(<i32>(table - VECTOR * (0x3f000000 >>> 18)));
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const word = v128.load(words + at);
    const upper = i32x4.shr_s(word, 31);
    const x = f32x4.add(f32x4.convert_i32x4_s(v128.xor(word, upper)), f(0.5));
    const rows = i32x4.add(
      i32x4.add(i32x4.shl(i32x4.shr_u(x, 18), 4), rowZero),
      v128.and(upper, i32x4.splat(8)),
    );
    const first = zipLow(v128.load64_zero(lane0(rows)), v128.load64_zero(lane1(rows)));
    const second = zipLow(v128.load64_zero(lane2(rows)), v128.load64_zero(lane3(rows)));
    add(levels + at, mulAdd(joinHigh(first, second), x, joinLow(first, second)));
  }
}

function keepIf(levels: usize, keep: v128): void {
  v128.store(levels, v128.bitselect(v128.load(levels), f(SILENT), keep));
}

/** Keeps each level with probability `activity`, times its own float at `factors` unless that address is 0. */
export function silenceInactive(
  levels: usize,
  words: usize,
  count: usize,
  activity: f32,
  factors: usize,
): void {
  if (factors) {
    for (let i: usize = 0; i < count; i++) {
      const own = f32x4.mul(v128.load32_splat(factors + 4 * i), f(activity));
      keepIf(levels + VECTOR * i, f32x4.le(uniform(v128.load(words + VECTOR * i)), own));
    }
    return;
  }
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    keepIf(levels + at, f32x4.le(uniform(v128.load(words + at)), f(activity)));
}

/** Silences each lane beyond its own number of interferers. `first` is the index of the first of these levels. */
export function dropBeyondCount(levels: usize, count: usize, first: i32, counts: usize): void {
  for (let i: usize = 0; i < count; i++)
    keepIf(levels + VECTOR * i, i32x4.lt_s(i32x4.splat(first + <i32>i), v128.load(counts)));
}

/** Adds the powers to four doubles. Only one chunk at a time is summed in single precision. */
export function sumPower(levels: usize, count: usize, totals: usize): void {
  let sum = f(0);
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    sum = f32x4.add(sum, exp2(v128.load(levels + at)));
  v128.store(totals, f64x2.add(v128.load(totals), f64x2.promote_low_f32x4(sum)));
  v128.store(totals, f64x2.add(v128.load(totals, 16), f64x2.promote_low_f32x4(joinHigh(sum, sum))), 16);
}
