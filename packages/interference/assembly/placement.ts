// Every layout turns two random words into one point, in the same way as its `draw` in src/layouts/.
import {
  bearingTurns,
  direction,
  f,
  log2,
  mulAdd,
  storePolar,
  tangentFromAxis,
  turnsOfTangent,
  uniform,
  uniformOn,
  VECTOR,
} from "../../core/assembly/math";
import { rayleighRadius } from "../../core/assembly/random";

const LANE: usize = 4;
const WORD_STEP: f64 = 1.0 / 4294967296.0;

export function fillVectors(target: usize, count: usize, value: f32): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) v128.store(target + at, f(value));
}

export function placeInAnnulus(
  words: usize,
  squareRadii: usize,
  turns: usize,
  count: usize,
  innerSquare: f32,
  squareSpan: f32,
): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    v128.store(squareRadii + at, uniformOn(v128.load(words + 2 * at), innerSquare, squareSpan));
    v128.store(turns + at, uniform(v128.load(words + 2 * at, 16)));
  }
}

export function placeInRectangle(
  words: usize,
  xs: usize,
  ys: usize,
  count: usize,
  left: f32,
  width: f32,
  bottom: f32,
  height: f32,
): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    v128.store(xs + at, uniformOn(v128.load(words + 2 * at), left, width));
    v128.store(ys + at, uniformOn(v128.load(words + 2 * at, 16), bottom, height));
  }
}

/**
 * A row of `triangles` is eight doubles: from, to, x, y, ax, ay, bx, by. `guide` holds the address of the first
 * row to try for each value of a word's top 12 bits.
 */
export function placeInTriangles(words: usize, xs: usize, ys: usize, count: usize, guide: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    for (let lane: usize = 0; lane < VECTOR; lane += LANE) {
      const word = load<u32>(words + 2 * at + lane);
      const share = (<f64>word + 0.5) * WORD_STEP;
      let row = <usize>load<u32>(guide + LANE * (word >>> 20));
      while (share >= load<f64>(row, 8)) row += 64;
      const reach = sqrt((share - load<f64>(row)) / (load<f64>(row, 8) - load<f64>(row)));
      const across = f64x2.splat((<f64>load<u32>(words + 2 * at + lane, 16) + 0.5) * WORD_STEP);
      const a = v128.load(row, 32);
      const side = f64x2.add(a, f64x2.mul(across, f64x2.sub(v128.load(row, 48), a)));
      const point = f32x4.demote_f64x2_zero(
        f64x2.add(v128.load(row, 16), f64x2.mul(f64x2.splat(reach), side)),
      );
      v128.store32_lane(xs + at + lane, point, 0);
      v128.store32_lane(ys + at + lane, point, 1);
    }
  }
}

/** Puts each point on a random one of its lane's centres, and leaves the rest of the word for `scatter`. */
export function pickCenters(
  words: usize,
  xs: usize,
  ys: usize,
  count: usize,
  centerXs: usize,
  centerYs: usize,
  centers: u32,
): void {
  const factor = i32x4.splat(centers);
  const half = i64x2.splat(centers >> 1);
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const word = v128.load(words + 2 * at);
    const front = i64x2.add(i64x2.extmul_low_i32x4_u(word, factor), half);
    const back = i64x2.add(i64x2.extmul_high_i32x4_u(word, factor), half);
    v128.store(words + 2 * at, v128.shuffle<i32>(front, back, 0, 2, 4, 6));
    v128.store(
      xs + at,
      i32x4.add(i32x4.shl(v128.shuffle<i32>(front, back, 1, 3, 5, 7), 4), i32x4(0, 4, 8, 12)),
    );
  }
  for (let at: usize = 0; at < VECTOR * count; at += LANE) {
    const center = load<u32>(xs + at);
    store<u32>(xs + at, load<u32>(centerXs + center));
    store<u32>(ys + at, load<u32>(centerYs + center));
  }
}

/** Moves each point by a normal offset, cut where the share `cut` of an uncut one lies beyond. */
export function scatter(words: usize, xs: usize, ys: usize, count: usize, sd: f32, cut: f32): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const pair = words + 2 * at;
    const share = f32x4.pmin(uniformOn(v128.load(pair, 16), cut, 1 - cut), f(1));
    v128.store(pair, log2(share), 16);
  }
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const pair = words + 2 * at;
    storePolar(
      pair,
      pair + VECTOR,
      f32x4.mul(rayleighRadius(v128.load(pair, 16)), f(sd)),
      direction(v128.load(pair)),
    );
    v128.store(xs + at, f32x4.add(v128.load(xs + at), v128.load(pair)));
    v128.store(ys + at, f32x4.add(v128.load(ys + at), v128.load(pair, 16)));
  }
}

function squareRadius(x: v128, y: v128): v128 {
  return mulAdd(x, x, f32x4.mul(y, y));
}

/** The first index from `start` on at which some lane is inside the exclusion zone, or `count`. */
export function nextExcluded(xs: usize, ys: usize, start: usize, count: usize, squareLimit: f32): usize {
  for (; start < count; start++) {
    const at = VECTOR * start;
    if (v128.any_true(f32x4.lt(squareRadius(v128.load(xs + at), v128.load(ys + at)), f(squareLimit)))) break;
  }
  return start;
}

/** Overwrites the lanes of one point that are inside the exclusion zone with those of a spare point. */
export function replaceExcluded(x: usize, y: usize, spareX: usize, spareY: usize, squareLimit: f32): void {
  const excluded = f32x4.lt(squareRadius(v128.load(x), v128.load(y)), f(squareLimit));
  v128.store(x, v128.bitselect(v128.load(spareX), v128.load(x), excluded));
  v128.store(y, v128.bitselect(v128.load(spareY), v128.load(y), excluded));
}

export function toSquareRadii(xs: usize, ys: usize, squareRadii: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    v128.store(squareRadii + at, squareRadius(v128.load(xs + at), v128.load(ys + at)));
}

/** Bearings are counted from the direction (cos, sin). `scratch` takes two vectors a point. Short loops overlap better than one long one. */
export function toPolar(
  xs: usize,
  ys: usize,
  squareRadii: usize,
  turns: usize,
  scratch: usize,
  count: usize,
  cos: f32,
  sin: f32,
): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const x = v128.load(xs + at);
    const y = v128.load(ys + at);
    const along = mulAdd(x, f(cos), f32x4.mul(y, f(sin)));
    const across = mulAdd(y, f(cos), f32x4.mul(x, f(-sin)));
    v128.store(squareRadii + at, squareRadius(x, y));
    v128.store(scratch + 2 * at, along);
    v128.store(scratch + 2 * at, across, 16);
    v128.store(turns + at, tangentFromAxis(along, across));
  }
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    v128.store(turns + at, turnsOfTangent(v128.load(turns + at)));
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    v128.store(
      turns + at,
      bearingTurns(v128.load(scratch + 2 * at), v128.load(scratch + 2 * at, 16), v128.load(turns + at)),
    );
  }
}

export function toCartesian(squareRadii: usize, turns: usize, xs: usize, ys: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    // Half a turn back and a negative radius give the same point, with the angle in the range of the series.
    storePolar(
      xs + at,
      ys + at,
      f32x4.neg(f32x4.sqrt(v128.load(squareRadii + at))),
      f32x4.sub(v128.load(turns + at), f(0.5)),
    );
  }
}
