// The streams of @shadowfield/core, word for word, one stream per lane. A state is eight vectors.
import { direction, f, log2, storePolar, uniform, VECTOR } from "./math";

export function avalanche(word: v128): v128 {
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), i32x4.splat(0x85ebca6b));
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(word, i32x4.shr_u(word, 16));
}

/** Starts the four streams from number `index` on, of the family with this key. */
export function seedStreams(state: usize, key: usize, index: f64): void {
  const first = i32x4.splat(<i32>(<u64>index));
  const low = i32x4.add(first, i32x4(0, 1, 2, 3));
  const high = i32x4.sub(i32x4.splat(<i32>((<u64>index) >> 32)), i32x4.lt_u(low, first));
  for (let i: usize = 0; i < 8; i++) {
    const mixed = avalanche(v128.xor(v128.load32_splat(key + 4 * i), low));
    v128.store(
      state + VECTOR * i,
      avalanche(i32x4.add(i32x4.add(mixed, v128.load32_splat(key + 4 * ((i + 1) & 7))), high)),
    );
  }
}

function rotate11(word: v128): v128 {
  return v128.or(i32x4.shl(word, 11), i32x4.shr_u(word, 21));
}

/**
 * Both generators stay in registers throughout. They wait on their own latency, which leaves time to turn each pair
 * of words into a uniform and a direction if `isPolar`. Callers inline this, so that the flag costs nothing.
 */
function generate(state: usize, words: usize, count: usize, isPolar: bool): void {
  let a0 = v128.load(state);
  let a1 = v128.load(state, 16);
  let a2 = v128.load(state, 32);
  let a3 = v128.load(state, 48);
  let b0 = v128.load(state, 64);
  let b1 = v128.load(state, 80);
  let b2 = v128.load(state, 96);
  let b3 = v128.load(state, 112);
  for (const end = words + VECTOR * count; words < end; words += 2 * VECTOR) {
    const first = i32x4.add(a0, a3);
    const second = i32x4.add(b0, b3);
    v128.store(words, isPolar ? uniform(first) : first);
    v128.store(words, isPolar ? direction(second) : second, 16);
    const shiftedA = i32x4.shl(a1, 9);
    const shiftedB = i32x4.shl(b1, 9);
    a2 = v128.xor(a2, a0);
    b2 = v128.xor(b2, b0);
    a3 = v128.xor(a3, a1);
    b3 = v128.xor(b3, b1);
    a1 = v128.xor(a1, a2);
    b1 = v128.xor(b1, b2);
    a0 = v128.xor(a0, a3);
    b0 = v128.xor(b0, b3);
    a2 = v128.xor(a2, shiftedA);
    b2 = v128.xor(b2, shiftedB);
    a3 = rotate11(a3);
    b3 = rotate11(b3);
  }
  v128.store(state, a0);
  v128.store(state, a1, 16);
  v128.store(state, a2, 32);
  v128.store(state, a3, 48);
  v128.store(state, b0, 64);
  v128.store(state, b1, 80);
  v128.store(state, b2, 96);
  v128.store(state, b3, 112);
}

/** Draws `count` words, rounded up to an even number. */
export function fillWords(state: usize, words: usize, count: usize): void {
  inline.always(generate(state, words, count, false));
}

/** √(−2 ln u), given log2 u. */
export function rayleighRadius(logOfUniform: v128): v128 {
  return f32x4.sqrt(f32x4.mul(logOfUniform, f(-1.38629436)));
}

/** Draws `count` standard normals, rounded up to an even number, by Box-Muller. */
export function fillNormals(state: usize, normals: usize, count: usize): void {
  inline.always(generate(state, normals, count, true));
  const end = normals + VECTOR * count;
  // Short loops keep more iterations in flight than one long one.
  for (let at = normals; at < end; at += 2 * VECTOR) v128.store(at, log2(v128.load(at)));
  for (let at = normals; at < end; at += 2 * VECTOR)
    storePolar(at, at + VECTOR, rayleighRadius(v128.load(at)), v128.load(at, 16));
}
