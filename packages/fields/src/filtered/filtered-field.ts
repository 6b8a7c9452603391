import type { Seed } from "@shadowfield/core";
import { cached, hashedNoise } from "@shadowfield/core/parts";
import { latticeField } from "../interpolation.js";
import type { FilteredSettings } from "../options.js";
import type { Stationary } from "../stationary.js";
import type { UnitField } from "../unit-field.js";
import { latticeFilter, type LatticeFilter } from "./filter.js";

/** What one field may keep in tiles. */
const CACHE_BYTES = 4e6;

/** Its noise has a margin of half the filter. Both arrays hold NaN until a cell is first needed. */
interface Tile {
  readonly corner: readonly number[];
  readonly noise: Float64Array;
  readonly values: Float64Array;
}

/** The filtered noise at a lattice point. Each sum runs in one order over noise that depends on the coordinates alone, so tiles leave no trace. */
function filteredNoise({ taps, weights }: LatticeFilter, dimensions: number, side: number, seed: Seed) {
  const white = hashedNoise(seed, "lattice");
  const [half, wide, layers] = [(taps - 1) / 2, side + taps - 1, dimensions === 3 ? taps : 1];
  const limit = Math.max(2 ** dimensions, CACHE_BYTES / (8 * (wide ** dimensions + side ** dimensions)));
  const tiles = new Map<string, Tile>();
  const place = new Float64Array(dimensions);
  let tile: Tile | undefined;

  function tileAround(i: number, j: number, k: number): Tile {
    const corner = [i, j, k].map((index) => side * Math.floor(index / side));
    const blank = (cells: number) => new Float64Array(cells ** dimensions).fill(NaN);
    return cached(tiles, corner.join(), limit, () => ({ corner, noise: blank(wide), values: blank(side) }));
  }

  function convolve({ corner, noise }: Tile, x: number, y: number, z: number): number {
    let sum = 0;
    for (let c = 0, tap = 0; c < layers; c++) {
      for (let b = 0; b < taps; b++) {
        const row = ((z + c) * wide + y + b) * wide + x;
        for (let a = 0; a < taps; a++, tap++) {
          if (Number.isNaN(noise[row + a])) {
            place[0] = corner[0] + x + a - half;
            place[1] = corner[1] + y + b - half;
            if (dimensions === 3) place[2] = corner[2] + z + c - half;
            noise[row + a] = white.normalAt(place);
          }
          sum += weights[tap] * noise[row + a];
        }
      }
    }
    return sum;
  }

  const isInside = (offset: number) => offset >= 0 && offset < side;
  return (i: number, j: number, k: number): number => {
    if (
      !tile ||
      !isInside(i - tile.corner[0]) ||
      !isInside(j - tile.corner[1]) ||
      !isInside(k - tile.corner[2])
    )
      tile = tileAround(i, j, k);
    const [x, y, z] = [(i - tile.corner[0]) | 0, (j - tile.corner[1]) | 0, (k - tile.corner[2]) | 0];
    const cell = (z * side + y) * side + x;
    if (Number.isNaN(tile.values[cell])) tile.values[cell] = convolve(tile, x, y, z);
    return tile.values[cell];
  };
}

export function filteredField(
  stationary: Stationary,
  dimensions: 2 | 3,
  settings: FilteredSettings,
  seed: Seed,
): UnitField {
  const filter = latticeFilter(stationary, dimensions, settings);
  const { stepM, floor, covarianceAt, warnings } = filter;
  const noiseAt = filteredNoise(filter, dimensions, settings.tileCells ?? (dimensions === 2 ? 32 : 12), seed);
  const common = Math.sqrt(floor) * hashedNoise(seed, "floor").normalAt([0]);
  const field = latticeField({
    dimensions,
    positionOf: (coordinate) => coordinate / stepM,
    valueAt: (i, j, k) => noiseAt(i, j, k) + common,
    covarianceAt: (i, j, k) => covarianceAt(i, j, k) + floor,
    interpolation: settings.interpolation,
    variance: settings.keepVariance ? 1 : null,
  });
  return { ...field, warnings };
}
