export const VECTOR: usize = 16;

export function f(value: f32): v128 {
  return f32x4.splat(value);
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** a + b x + c x² + d x³ in two halves that run side by side (Estrin). These loops wait on latency, not on arithmetic. */
function cubic(x: v128, a: f32, b: f32, c: f32, d: f32): v128 {
  return mulAdd(mulAdd(x, f(d), f(c)), f32x4.mul(x, x), mulAdd(x, f(b), f(a)));
}

export function clamp(x: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(x, low), high);
}

/** Adding 1.5 × 2²³ rounds to a whole number and leaves it in the low bits, several times cheaper than a conversion. */
export const ROUNDER: f32 = 12582912;
export const ROUNDER_BITS: i32 = 0x4b400000;

/** The level whose power is exactly 0. */
export const SILENT: f32 = -127;

/** 2^x for x below 128, to a relative 4e-6; exactly 0 from `SILENT` down. It interpolates at Chebyshev points on [−½, ½]. */
export function exp2(x: v128): v128 {
  const held = f32x4.pmax(x, f(SILENT));
  const rounded = f32x4.add(held, f(ROUNDER + 127));
  const rest = f32x4.sub(held, f32x4.sub(rounded, f(ROUNDER + 127)));
  const series = cubic(rest, 0.693121045, 0.24022349, 0.0559219758, 0.00966636852);
  return f32x4.mul(mulAdd(series, rest, f(1)), i32x4.shl(rounded, 23));
}

/** log2(x) for x > 0, by the series of atanh on a mantissa between √½ and √2. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, f(1)), f32x4.add(mantissa, f(1)));
  const series = cubic(f32x4.mul(s, s), 2.88539008, 0.961796694, 0.577078016, 0.412198583);
  return mulAdd(series, s, f32x4.convert_i32x4_s(exponent));
}

// Both take |turns| ≤ ½ and interpolate at Chebyshev points, to 1e-6. The double-angle formulas below then
// cover the whole circle with no range reduction.
function sinOfHalf(turns: v128): v128 {
  return f32x4.mul(turns, cubic(f32x4.mul(turns, turns), 3.14159026, -5.16740577, 2.54400022, -0.559435001));
}

function cosOfHalf(turns: v128): v128 {
  const square = f32x4.mul(turns, turns);
  return mulAdd(cubic(square, -4.9347928, 4.05841079, -1.33187297, 0.219682424), square, f(0.999999953));
}

/** Stores radius × (cos, sin) of an angle in turns between −½ and ½. */
export function storePolar(x: usize, y: usize, radius: v128, turns: v128): void {
  const sine = sinOfHalf(turns);
  const chord = f32x4.mul(f32x4.add(radius, radius), sine);
  v128.store(x, f32x4.sub(radius, f32x4.mul(chord, sine)));
  v128.store(y, f32x4.mul(chord, cosOfHalf(turns)));
}

/** The tangent of the angle between (x, y) and the nearest axis. */
export function tangentFromAxis(x: v128, y: v128): v128 {
  const absX = f32x4.abs(x);
  const absY = f32x4.abs(y);
  return f32x4.div(f32x4.pmin(absX, absY), f32x4.pmax(f32x4.pmax(absX, absY), f(1e-30)));
}

/** The angle in turns of a tangent from 0 to 1, to 2e-7. */
export function turnsOfTangent(tangent: v128): v128 {
  const square = f32x4.mul(tangent, tangent);
  const fourth = f32x4.mul(square, square);
  const high = mulAdd(fourth, f(0.00121727333), mulAdd(square, f(-0.0057869423), f(0.0132299859)));
  const low = cubic(square, 0.15915482, -0.0530394639, 0.0316273344, -0.0214029404);
  return f32x4.mul(mulAdd(high, f32x4.mul(fourth, fourth), low), tangent);
}

/** The bearing of (x, y), from 0 to 1 turn, given its angle from the nearest axis. */
export function bearingTurns(x: v128, y: v128, turns: v128): v128 {
  // Each mirror image is |mirror − turns|, where a mirror of 0 changes nothing.
  turns = f32x4.abs(f32x4.sub(v128.and(f32x4.lt(f32x4.abs(x), f32x4.abs(y)), f(0.25)), turns));
  turns = f32x4.abs(f32x4.sub(v128.and(i32x4.shr_s(x, 31), f(0.5)), turns));
  return f32x4.abs(f32x4.sub(v128.and(i32x4.shr_s(y, 31), f(1)), turns));
}

/** A random word as a uniform from `from` to `from` + `width`. Near `from`, where tails come from, it keeps 31 bits. */
export function uniformOn(word: v128, from: f32, width: f32): v128 {
  return mulAdd(
    f32x4.convert_i32x4_s(i32x4.shr_u(word, 1)),
    f(width * 4.656612873e-10),
    f(from + width * 2.328306437e-10),
  );
}

/** A random word as a uniform on (0, 1]. */
export function uniform(word: v128): v128 {
  return uniformOn(word, 0, 1);
}

/** The same word as a direction in turns, from −½ to ½. */
export function direction(word: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(word), f(2.328306437e-10));
}

export function lane0(addresses: v128): usize {
  return <usize>i32x4.extract_lane(addresses, 0);
}
export function lane1(addresses: v128): usize {
  return <usize>i32x4.extract_lane(addresses, 1);
}
export function lane2(addresses: v128): usize {
  return <usize>i32x4.extract_lane(addresses, 2);
}
export function lane3(addresses: v128): usize {
  return <usize>i32x4.extract_lane(addresses, 3);
}

// Steps of a transposition, which turns four table rows into one vector per column.
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}
export function joinLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 1, 4, 5);
}
export function joinHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 3, 6, 7);
}
