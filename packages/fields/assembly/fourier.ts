// A complex Fourier transform in double precision, one number to a vector. Stockham's passes go back and forth between
// two buffers and need no reordering. src/kernel/fourier.ts lays the memory out, and fft.js is the twin.
import { VECTOR } from "../../core/assembly/math";

function swapped(z: v128): v128 {
  return f64x2.shuffle(z, z, 1, 0);
}

/** z × w, given w as (re, re) and (−im, im). */
function times(z: v128, real: v128, imaginary: v128): v128 {
  return f64x2.add(f64x2.mul(z, real), f64x2.mul(swapped(z), imaginary));
}

/** Splits each of the transforms that are interleaved over `stride` bytes into four of a quarter of the length. */
function passOfFour(source: usize, target: usize, twiddles: usize, quarter: usize, stride: usize): void {
  const flipSecond = f64x2(0, -0.0);
  const flipFirst = f64x2(-0.0, 0);
  for (let done: usize = 0; done < quarter; done += stride, target += 3 * stride) {
    const real1 = v128.load64_splat(twiddles + done);
    const real2 = v128.load64_splat(twiddles + 2 * done);
    const real3 = v128.load64_splat(twiddles + 3 * done);
    const imaginary1 = v128.xor(v128.load64_splat(twiddles + done, 8), flipFirst);
    const imaginary2 = v128.xor(v128.load64_splat(twiddles + 2 * done, 8), flipFirst);
    const imaginary3 = v128.xor(v128.load64_splat(twiddles + 3 * done, 8), flipFirst);
    for (const end = source + stride; source < end; source += VECTOR, target += VECTOR) {
      const a = v128.load(source);
      const b = v128.load(source + quarter);
      const c = v128.load(source + 2 * quarter);
      const d = v128.load(source + 3 * quarter);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      // −i (b − d)
      const oddGap = v128.xor(swapped(f64x2.sub(b, d)), flipSecond);
      v128.store(target, f64x2.add(evenSum, oddSum));
      v128.store(target + stride, times(f64x2.add(evenGap, oddGap), real1, imaginary1));
      v128.store(target + 2 * stride, times(f64x2.sub(evenSum, oddSum), real2, imaginary2));
      v128.store(target + 3 * stride, times(f64x2.sub(evenGap, oddGap), real3, imaginary3));
    }
  }
}

/**
 * Transforms `size` numbers, a power of two, and returns the buffer that holds the result.
 * `twiddles` holds exp(−2πi k / size) for k below ¾ of the size.
 */
export function fourierTransform(values: usize, scratch: usize, twiddles: usize, size: usize): usize {
  const bytes = VECTOR * size;
  let stride = VECTOR;
  for (; stride <= bytes / 4; stride *= 4) {
    passOfFour(values, scratch, twiddles, bytes / 4, stride);
    const result = scratch;
    scratch = values;
    values = result;
  }
  if (stride === bytes) return values;
  for (let at = values; at < values + stride; at += VECTOR) {
    const a = v128.load(at);
    const b = v128.load(at + stride);
    v128.store(at, f64x2.add(a, b));
    v128.store(at + stride, f64x2.sub(a, b));
  }
  return values;
}
