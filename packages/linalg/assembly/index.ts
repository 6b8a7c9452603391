// The loops that take the time in every factorisation. src/kernel/operations.ts says what each does and is its twin.
// Positions count doubles from the start of memory. A width of 0 marks a packed lower triangle.

/** Rows that meet each pair of columns in turn: few enough to stay in the second-level cache. */
const PANEL = 24;
/** Where `tile` leaves its eight sums, between the constants and the first free address. */
const SUMS: usize = 960;

function rowAddress(start: i32, width: i32, row: i32): usize {
  return (<usize>(start + (width > 0 ? row * width : (row * (row + 1)) >>> 1))) << 3;
}

function laneSums(first: v128, second: v128): v128 {
  return f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
}

function addProduct(sum: v128, first: v128, second: v128): v128 {
  return f64x2.add(sum, f64x2.mul(first, second));
}

/** The dot products of four rows with two, which loads six vectors for eight products. */
function tile(a0: usize, a1: usize, a2: usize, a3: usize, b0: usize, b1: usize, depth: i32): void {
  const zero = f64x2.splat(0);
  let s00 = zero,
    s01 = zero,
    s10 = zero,
    s11 = zero,
    s20 = zero,
    s21 = zero,
    s30 = zero,
    s31 = zero;
  const end = (<usize>(depth & ~1)) << 3;
  for (let k: usize = 0; k < end; k += 16) {
    const first = v128.load(b0 + k);
    const second = v128.load(b1 + k);
    let row = v128.load(a0 + k);
    s00 = addProduct(s00, row, first);
    s01 = addProduct(s01, row, second);
    row = v128.load(a1 + k);
    s10 = addProduct(s10, row, first);
    s11 = addProduct(s11, row, second);
    row = v128.load(a2 + k);
    s20 = addProduct(s20, row, first);
    s21 = addProduct(s21, row, second);
    row = v128.load(a3 + k);
    s30 = addProduct(s30, row, first);
    s31 = addProduct(s31, row, second);
  }
  let t0 = laneSums(s00, s01),
    t1 = laneSums(s10, s11),
    t2 = laneSums(s20, s21),
    t3 = laneSums(s30, s31);
  if (depth & 1) {
    const last = f64x2(load<f64>(b0 + end), load<f64>(b1 + end));
    t0 = addProduct(t0, f64x2.splat(load<f64>(a0 + end)), last);
    t1 = addProduct(t1, f64x2.splat(load<f64>(a1 + end)), last);
    t2 = addProduct(t2, f64x2.splat(load<f64>(a2 + end)), last);
    t3 = addProduct(t3, f64x2.splat(load<f64>(a3 + end)), last);
  }
  v128.store(SUMS, t0);
  v128.store(SUMS, t1, 16);
  v128.store(SUMS, t2, 32);
  v128.store(SUMS, t3, 48);
}

/** A tile that runs past `lastRow` repeats that row, so that edges need no code of their own. */
function tileAt(a: i32, width: i32, row: i32, lastRow: i32, b0: usize, b1: usize, depth: i32): void {
  tile(
    rowAddress(a, width, row),
    rowAddress(a, width, min(row + 1, lastRow)),
    rowAddress(a, width, min(row + 2, lastRow)),
    rowAddress(a, width, min(row + 3, lastRow)),
    b0,
    b1,
    depth,
  );
}

export function subtractProducts(
  c: i32,
  cWidth: i32,
  a: i32,
  b: i32,
  width: i32,
  from: i32,
  rows: i32,
  columns: i32,
  depth: i32,
): void {
  for (let top = from; top < rows; top += PANEL) {
    const bottom = min(rows, top + PANEL);
    const right = cWidth > 0 ? columns : bottom;
    for (let column = from; column < right; column += 2) {
      const b0 = rowAddress(b, width, column);
      const b1 = rowAddress(b, width, min(column + 1, right - 1));
      for (let row = top; row < bottom; row += 4) {
        tileAt(a, width, row, bottom - 1, b0, b1, depth);
        for (let i = row; i < min(row + 4, bottom); i++) {
          const target = rowAddress(c + column, cWidth, i);
          const sums = SUMS + ((<usize>(i - row)) << 4);
          const room = (cWidth > 0 ? columns : i + 1) - column;
          if (room > 1) v128.store(target, f64x2.sub(v128.load(target), v128.load(sums)));
          else if (room > 0) store<f64>(target, load<f64>(target) - load<f64>(sums));
        }
      }
    }
  }
}

export function solveRows(
  x: i32,
  width: i32,
  fromRow: i32,
  toRow: i32,
  lower: i32,
  fromColumn: i32,
  toColumn: i32,
): void {
  for (let top = fromRow; top < toRow; top += PANEL) {
    const bottom = min(toRow, top + PANEL);
    for (let column = fromColumn; column < toColumn; column += 2) {
      const offset = (<usize>column) << 3;
      const isPair = column + 1 < toColumn;
      const b0 = rowAddress(lower, 0, column);
      const b1 = isPair ? rowAddress(lower, 0, column + 1) : b0;
      const firstInverse = 1 / load<f64>(b0 + offset);
      const coupling = load<f64>(b1 + offset);
      const secondInverse = isPair ? 1 / load<f64>(b1 + offset, 8) : 0;
      for (let row = top; row < bottom; row += 4) {
        tileAt(x, width, row, bottom - 1, b0, b1, column);
        for (let i = row; i < min(row + 4, bottom); i++) {
          const target = rowAddress(x + column, width, i);
          const sums = SUMS + ((<usize>(i - row)) << 4);
          const first = (load<f64>(target) - load<f64>(sums)) * firstInverse;
          store<f64>(target, first);
          if (isPair)
            store<f64>(
              target,
              (load<f64>(target, 8) - load<f64>(sums, 8) - first * coupling) * secondInverse,
              8,
            );
        }
      }
    }
  }
}

export function dot(first: i32, second: i32, length: i32): f64 {
  let x = (<usize>first) << 3;
  let y = (<usize>second) << 3;
  let even = f64x2.splat(0);
  let odd = even;
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    even = addProduct(even, v128.load(x), v128.load(y));
    odd = addProduct(odd, v128.load(x, 16), v128.load(y, 16));
  }
  const both = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; length > 0; length--, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

export function addScaled(target: i32, source: i32, scale: f64, length: i32): void {
  let x = (<usize>target) << 3;
  let y = (<usize>source) << 3;
  const scales = f64x2.splat(scale);
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    v128.store(x, addProduct(v128.load(x), v128.load(y), scales));
    v128.store(x, addProduct(v128.load(x, 16), v128.load(y, 16), scales), 16);
  }
  for (; length > 0; length--, x += 8, y += 8) store<f64>(x, load<f64>(x) + scale * load<f64>(y));
}

export function rotate(first: i32, second: i32, cosine: f64, sine: f64, length: i32): void {
  let x = (<usize>first) << 3;
  let y = (<usize>second) << 3;
  const cosines = f64x2.splat(cosine);
  const sines = f64x2.splat(sine);
  for (; length >= 2; length -= 2, x += 16, y += 16) {
    const u = v128.load(x);
    const v = v128.load(y);
    v128.store(x, addProduct(f64x2.mul(cosines, u), sines, v));
    v128.store(y, f64x2.sub(f64x2.mul(cosines, v), f64x2.mul(sines, u)));
  }
  if (length === 0) return;
  const u = load<f64>(x);
  const v = load<f64>(y);
  store<f64>(x, cosine * u + sine * v);
  store<f64>(y, cosine * v - sine * u);
}
