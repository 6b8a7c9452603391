// Levels and spreads are in doublings of power (log2), which is what exp2 takes.
import {
  clamp,
  f,
  joinHigh,
  joinLow,
  mulAdd,
  ROUNDER,
  ROUNDER_BITS,
  VECTOR,
  zipHigh,
  zipLow,
} from "../../core/assembly/math";
import { fillNormals } from "../../core/assembly/random";

// A box axis, as src/kernel/field-stage.ts lays it out: four words.
function pieceCount(axis: usize): usize {
  return load<u32>(axis);
}
function nodeCount(axis: usize): usize {
  return load<u32>(axis, 4);
}
function noiseScales(axis: usize): usize {
  return load<u32>(axis, 8);
}
/** Pairs of words: each box's first piece and end piece. */
function boxes(axis: usize): usize {
  return load<u32>(axis, 12);
}

/**
 * `drawPolarField` of @shadowfield/fields. `alongRadius` must start with two vectors of zeros, and `alongCircle` with a
 * row of them; it also needs a spare row at its end.
 */
export function filterField(
  state: usize,
  field: usize,
  angular: usize,
  radial: usize,
  noise: usize,
  alongRadius: usize,
  alongCircle: usize,
): void {
  const rows = pieceCount(angular);
  const pieces = pieceCount(radial);
  const rowBytes = VECTOR * nodeCount(radial);
  const pieceScales = noiseScales(radial);
  // Two rows at a time waste no normal of a pair, and their running sums overlap.
  for (let row: usize = 0; row < rows; row += 2) {
    fillNormals(state, noise, 2 * pieces);
    const nextNoise = noise + VECTOR * pieces;
    let sum = f(0);
    let nextSum = f(0);
    for (let piece: usize = 0; piece < pieces; piece++) {
      const pieceScale = v128.load32_splat(pieceScales + 4 * piece);
      sum = mulAdd(v128.load(noise + VECTOR * piece), pieceScale, sum);
      nextSum = mulAdd(v128.load(nextNoise + VECTOR * piece), pieceScale, nextSum);
      v128.store(alongRadius + 2 * VECTOR * piece, sum, 32);
      v128.store(alongRadius + 2 * VECTOR * piece, nextSum, 48);
    }
    const scale = v128.load32_splat(noiseScales(angular) + 4 * row);
    const nextScale = v128.load32_splat(noiseScales(angular) + 4 * min(row + 1, rows - 1));
    let box = boxes(radial);
    for (let at = alongCircle + row * rowBytes, end = at + rowBytes; at < end; at += VECTOR, box += 8) {
      const from = alongRadius + 2 * VECTOR * load<u32>(box);
      const to = alongRadius + 2 * VECTOR * load<u32>(box, 4);
      const total = mulAdd(f32x4.sub(v128.load(to), v128.load(from)), scale, v128.load(at));
      const nextTotal = mulAdd(f32x4.sub(v128.load(to, 16), v128.load(from, 16)), nextScale, total);
      v128.store(at + rowBytes, total);
      v128.store(at + 2 * rowBytes, nextTotal);
    }
  }
  const lap = alongCircle + rows * rowBytes;
  for (let sector: usize = 0; sector < nodeCount(angular); sector++, field += rowBytes) {
    const first = alongCircle + rowBytes * load<u32>(boxes(angular) + 8 * sector);
    const end = alongCircle + rowBytes * load<u32>(boxes(angular) + 8 * sector, 4);
    for (let at: usize = 0; at < rowBytes; at += VECTOR)
      v128.store(field + at, f32x4.sub(v128.load(end + at), v128.load(first + at)));
    if (end > first) continue;
    for (let at: usize = 0; at < rowBytes; at += VECTOR)
      v128.store(field + at, f32x4.add(v128.load(field + at), v128.load(lap + at)));
  }
}

/** Blends each node with the next along both axes. `nodes` has one more ring than `field`. */
export function blendField(
  nodes: usize,
  field: usize,
  nextNodes: usize,
  sectors: usize,
  rings: usize,
  share: f32,
): void {
  const rowBytes = VECTOR * (rings + 1);
  for (let sector: usize = 0; sector < sectors; sector++) {
    const own = nodes + rowBytes * sector;
    const next = nodes + rowBytes * load<u32>(nextNodes + 4 * sector);
    let inner = blend(v128.load(own), v128.load(next), share);
    for (let at = VECTOR; at < rowBytes; at += VECTOR, field += VECTOR) {
      const outer = blend(v128.load(own + at), v128.load(next + at), share);
      v128.store(field, blend(inner, outer, share));
      inner = outer;
    }
  }
}

function blend(own: v128, next: v128, share: f32): v128 {
  return mulAdd(f32x4.sub(next, own), f(share), own);
}

/** The radial table has 64 rows for each doubling of r², picked by the top bits of its float. */
const RADIAL_SHIFT = 17;

/**
 * Looks up each point's level, spread and ring. With x the square radius over that of its row, a row holds
 * (a, b, spread, c): the level is a + b x, and the ring is c + `ringSlope` x, rounded.
 */
export function readRadialTable(
  squareRadii: usize,
  levels: usize,
  spreads: usize,
  rings: usize,
  count: usize,
  table: usize,
  least: f32,
  greatest: f32,
  ringSlope: f32,
): void {
  const rowZero = i32x4.splat(<i32>(table - VECTOR * (reinterpret<u32>(least) >>> RADIAL_SHIFT)));
  // Addresses go through memory: loading a word is cheaper than extracting a lane, and spares the vector units.
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const square = clamp(v128.load(squareRadii + at), f(least), f(greatest));
    const index = i32x4.shr_u(square, RADIAL_SHIFT);
    v128.store(levels + at, f32x4.div(square, i32x4.shl(index, RADIAL_SHIFT)));
    v128.store(rings + at, i32x4.add(i32x4.shl(index, 4), rowZero));
  }
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const x = v128.load(levels + at);
    const row0 = v128.load(load<u32>(rings + at));
    const row1 = v128.load(load<u32>(rings + at, 4));
    const row2 = v128.load(load<u32>(rings + at, 8));
    const row3 = v128.load(load<u32>(rings + at, 12));
    const front01 = zipLow(row0, row1);
    const front23 = zipLow(row2, row3);
    const back01 = zipHigh(row0, row1);
    const back23 = zipHigh(row2, row3);
    v128.store(levels + at, mulAdd(joinHigh(front01, front23), x, joinLow(front01, front23)));
    v128.store(spreads + at, joinLow(back01, back23));
    v128.store(rings + at, mulAdd(x, f(ringSlope), joinHigh(back01, back23)));
  }
}

/** Finds the address of each lane's own field at that lane's ring and bearing. */
export function locateCells(
  rings: usize,
  turns: usize,
  cells: usize,
  count: usize,
  field: usize,
  ringCount: f32,
  sectorCount: f32,
  sectorsPerTurn: f32,
): void {
  const cellZero = i32x4.add(i32x4.splat(<i32>field - (ROUNDER_BITS << 4)), i32x4(0, 4, 8, 12));
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    const sector = f32x4.pmin(
      f32x4.floor(f32x4.mul(v128.load(turns + at), f(sectorsPerTurn))),
      f(sectorCount - 1),
    );
    const ring = f32x4.add(clamp(v128.load(rings + at), f(0), f(ringCount - 1)), f(ROUNDER));
    v128.store(cells + at, i32x4.add(i32x4.shl(mulAdd(sector, f(ringCount), ring), 4), cellZero));
  }
}

function gather(cells: usize): v128 {
  const first = v128.load32_lane(load<u32>(cells, 4), v128.load32_zero(load<u32>(cells)), 1);
  return v128.load32_lane(load<u32>(cells, 12), v128.load32_lane(load<u32>(cells, 8), first, 2), 3);
}

/** levels += spreads × the field at `cells`. */
export function shadeCells(levels: usize, spreads: usize, cells: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR)
    v128.store(levels + at, mulAdd(v128.load(spreads + at), gather(cells + at), v128.load(levels + at)));
}

/** Replaces addresses with the values there. */
export function gatherCells(cells: usize, count: usize): void {
  for (const end = cells + VECTOR * count; cells < end; cells += VECTOR) v128.store(cells, gather(cells));
}

/** Gives each point the variance that a blended field lacks. `normals` is scratch. */
export function addResidual(state: usize, units: usize, normals: usize, count: usize, sd: f32): void {
  fillNormals(state, normals, count);
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    v128.store(units + at, mulAdd(v128.load(normals + at), f(sd), v128.load(units + at)));
  }
}

/** levels += spreads × units, where every lane has its own spreads. */
export function shadeLanes(levels: usize, spreads: usize, units: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR) {
    v128.store(levels + at, mulAdd(v128.load(spreads + at), v128.load(units + at), v128.load(levels + at)));
  }
}

/** levels = median + spread × units, where the lanes share one layout: `terms` holds (median, spread) pairs. */
export function shadeShared(levels: usize, terms: usize, units: usize, count: usize): void {
  for (let at: usize = 0; at < VECTOR * count; at += VECTOR, terms += 8) {
    v128.store(
      levels + at,
      mulAdd(v128.load32_splat(terms, 4), v128.load(units + at), v128.load32_splat(terms)),
    );
  }
}

/** Reads the fields at cells that all lanes share. */
export function readCells(field: usize, cells: usize, units: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++)
    v128.store(units + VECTOR * i, v128.load(field + VECTOR * load<u32>(cells + 4 * i)));
}

/** `correlate` of @shadowfield/linalg. */
export function multiplyLower(
  lower: usize,
  order: usize,
  normals: usize,
  units: usize,
  size: usize,
  rank: usize,
): void {
  for (let row: usize = 0; row < size; lower += 4 * ++row) {
    const length = min(row + 1, rank);
    let sum0 = f(0);
    let sum1 = f(0);
    let sum2 = f(0);
    let sum3 = f(0);
    let k: usize = 0;
    for (; k + 4 <= length; k += 4) {
      const entries = lower + 4 * k;
      const draws = normals + VECTOR * k;
      sum0 = mulAdd(v128.load32_splat(entries), v128.load(draws), sum0);
      sum1 = mulAdd(v128.load32_splat(entries, 4), v128.load(draws, 16), sum1);
      sum2 = mulAdd(v128.load32_splat(entries, 8), v128.load(draws, 32), sum2);
      sum3 = mulAdd(v128.load32_splat(entries, 12), v128.load(draws, 48), sum3);
    }
    for (; k < length; k++)
      sum0 = mulAdd(v128.load32_splat(lower + 4 * k), v128.load(normals + VECTOR * k), sum0);
    v128.store(
      units + VECTOR * load<u32>(order + 4 * row),
      f32x4.add(f32x4.add(sum0, sum1), f32x4.add(sum2, sum3)),
    );
  }
}

/** Normals that `readMotions` draws at a time. Its buffer must hold as many. */
const NORMAL_BATCH: usize = 128;

/** `drawGridFree` of @shadowfield/fields. A motion takes 32 bytes: its value, and where it was last read. */
export function readMotions(
  state: usize,
  units: usize,
  points: usize,
  firstRead: usize,
  readMotions: usize,
  readWeights: usize,
  edgePoints: usize,
  edgesDb: usize,
  motions: usize,
  motionCount: usize,
  normals: usize,
): void {
  memory.fill(motions, 0, 32 * motionCount);
  const normalsEnd = normals + VECTOR * NORMAL_BATCH;
  let normal = normalsEnd;
  for (let edge: usize = 0; edge < 2 * points; edge++) {
    const signed = load<i32>(edgePoints + 4 * edge);
    const point = <usize>(signed < 0 ? -1 - signed : signed);
    const edgeDb = load<f64>(edgesDb + 8 * edge);
    let sum = f(0);
    for (
      let read = 4 * load<u32>(firstRead + 4 * point), end = 4 * load<u32>(firstRead + 4 * point, 4);
      read < end;
      read += 4
    ) {
      if (normal === normalsEnd) fillNormals(state, (normal = normals), NORMAL_BATCH);
      const motion = motions + 32 * load<u32>(readMotions + read);
      const value = mulAdd(
        f(sqrt(<f32>(edgeDb - load<f64>(motion, 16)))),
        v128.load(normal),
        v128.load(motion),
      );
      v128.store(motion, value);
      store<f64>(motion, edgeDb, 16);
      sum = mulAdd(v128.load32_splat(readWeights + read), value, sum);
      normal += VECTOR;
    }
    const unit = units + VECTOR * point;
    v128.store(unit, signed < 0 ? sum : f32x4.sub(sum, v128.load(unit)));
  }
}

/** `drawFromNeighbours` of @shadowfield/fields, for a `width` that is a multiple of 4. `steps` holds the normals, and is overwritten. */
export function recurseNeighbours(
  order: usize,
  parents: usize,
  weights: usize,
  sds: usize,
  steps: usize,
  units: usize,
  count: usize,
  width: usize,
): void {
  for (let step: usize = 0; step < count; step++) {
    let sum0 = f32x4.mul(v128.load32_splat(sds + 4 * step), v128.load(steps + VECTOR * step));
    let sum1 = f(0);
    for (const end = weights + 4 * width; weights < end; weights += 16, parents += 16) {
      sum0 = mulAdd(v128.load32_splat(weights), v128.load(steps + VECTOR * load<u32>(parents)), sum0);
      sum1 = mulAdd(v128.load32_splat(weights, 4), v128.load(steps + VECTOR * load<u32>(parents, 4)), sum1);
      sum0 = mulAdd(v128.load32_splat(weights, 8), v128.load(steps + VECTOR * load<u32>(parents, 8)), sum0);
      sum1 = mulAdd(v128.load32_splat(weights, 12), v128.load(steps + VECTOR * load<u32>(parents, 12)), sum1);
    }
    const value = f32x4.add(sum0, sum1);
    v128.store(steps + VECTOR * step, value);
    v128.store(units + VECTOR * load<u32>(order + 4 * step), value);
  }
}
