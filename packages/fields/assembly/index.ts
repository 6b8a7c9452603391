// Sums of sinusoids, four terms to a vector. A phase is reduced to one turn in double precision, so that coordinates
// in the millions lose nothing; its cosine is taken in single. src/kernel/sinusoids.ts lays the terms out and is the twin.
import { f, mulAdd, VECTOR } from "../../core/assembly/math";

export { fillNormals, seedStreams } from "../../core/assembly/random";
export { fourierTransform } from "./fourier";

/** Bytes of four doubles. A group holds the phases, the frequencies along each axis, and then four single amplitudes. */
const QUAD: usize = 32;

function addProduct(sum: v128, first: v128, second: v128): v128 {
  return f64x2.add(sum, f64x2.mul(first, second));
}

function toSingle(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
}

function withinTurn(low: v128, high: v128): v128 {
  return toSingle(f64x2.sub(low, f64x2.nearest(low)), f64x2.sub(high, f64x2.nearest(high)));
}

function quintic(x: v128, a: f32, b: f32, c: f32, d: f32, e: f32, g: f32): v128 {
  const square = f32x4.mul(x, x);
  return mulAdd(mulAdd(mulAdd(x, f(g), f(e)), square, mulAdd(x, f(d), f(c))), square, mulAdd(x, f(b), f(a)));
}

// Both take |turns| ≤ ½ and interpolate at Chebyshev points, to 1e-6.
function cosOfTurns(turns: v128): v128 {
  return quintic(
    f32x4.mul(turns, turns),
    0.9999992,
    -19.7389782,
    64.9285878,
    -85.2708436,
    58.7869408,
    -21.0654294,
  );
}

function sincOfTurns(turns: v128): v128 {
  return quintic(
    f32x4.mul(turns, turns),
    0.999999937,
    -6.57971813,
    12.9870296,
    -12.1935191,
    6.57968266,
    -1.98447412,
  );
}

function total(sums: v128): f64 {
  const pairs = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}

function phasesInPlane(terms: usize, end: usize, point: usize, phases: usize): void {
  const x = v128.load64_splat(point);
  const y = v128.load64_splat(point, 8);
  for (; terms < end; terms += 3 * QUAD + 16, phases += VECTOR) {
    const low = addProduct(addProduct(v128.load(terms), v128.load(terms, 32), x), v128.load(terms, 64), y);
    const high = addProduct(
      addProduct(v128.load(terms, 16), v128.load(terms, 48), x),
      v128.load(terms, 80),
      y,
    );
    v128.store(phases, withinTurn(low, high));
  }
}

function phasesInSpace(terms: usize, end: usize, point: usize, axes: usize, phases: usize): void {
  for (; terms < end; terms += QUAD + 16, phases += VECTOR) {
    let low = v128.load(terms);
    let high = v128.load(terms, 16);
    for (let axis: usize = 0; axis < axes; axis++) {
      terms += QUAD;
      const coordinate = v128.load64_splat(point + 8 * axis);
      low = addProduct(low, v128.load(terms), coordinate);
      high = addProduct(high, v128.load(terms, 16), coordinate);
    }
    v128.store(phases, withinTurn(low, high));
  }
}

/** `phases` is scratch, with a vector for each group. Two short loops keep more terms in flight than one long one. */
export function sumAtPoints(
  terms: usize,
  end: usize,
  axes: usize,
  points: usize,
  values: usize,
  count: usize,
  phases: usize,
): void {
  const termBytes = QUAD * (axes + 1);
  for (; count > 0; count--, points += 8 * axes, values += 8) {
    if (axes === 2) phasesInPlane(terms, end, points, phases);
    else phasesInSpace(terms, end, points, axes, phases);
    let sums = f(0);
    for (
      let amplitudes = terms + termBytes, at = phases;
      amplitudes < end;
      amplitudes += termBytes + 16, at += VECTOR
    )
      sums = mulAdd(cosOfTurns(v128.load(at)), v128.load(amplitudes), sums);
    store<f64>(values, total(sums));
  }
}

/** A segment is its midpoint and half its span. Averaging along it scales each term by the sinc of that half's phase. */
export function meanOnSegments(
  first: usize,
  end: usize,
  axes: usize,
  segments: usize,
  values: usize,
  count: usize,
): void {
  for (; count > 0; count--, segments += 16 * axes, values += 8) {
    let sums = f(0);
    for (let terms = first; terms < end; terms += QUAD + 16) {
      let low = v128.load(terms);
      let high = v128.load(terms, 16);
      let spanLow = f64x2.splat(0);
      let spanHigh = spanLow;
      for (let axis: usize = 0; axis < axes; axis++) {
        terms += QUAD;
        const middle = v128.load64_splat(segments + 8 * axis);
        const half = v128.load64_splat(segments + 8 * (axes + axis));
        low = addProduct(low, v128.load(terms), middle);
        high = addProduct(high, v128.load(terms, 16), middle);
        spanLow = addProduct(spanLow, v128.load(terms), half);
        spanHigh = addProduct(spanHigh, v128.load(terms, 16), half);
      }
      const reduced = withinTurn(spanLow, spanHigh);
      const whole = toSingle(spanLow, spanHigh);
      const share = v128.bitselect(f(1), f32x4.div(reduced, whole), f32x4.eq(reduced, whole));
      const sinc = f32x4.mul(sincOfTurns(reduced), share);
      sums = mulAdd(f32x4.mul(cosOfTurns(withinTurn(low, high)), sinc), v128.load(terms, 32), sums);
    }
    store<f64>(values, total(sums));
  }
}
