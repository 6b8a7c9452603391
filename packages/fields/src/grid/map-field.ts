import {
  booleanField,
  choiceField,
  InputError,
  type LongRunOptions,
  numberField,
  orNone,
  withDefault,
} from "@shadowfield/core";
import { fieldError, longRunFields, objectField } from "@shadowfield/core/parts";
import type { ShadowField } from "../api.js";
import type { FieldSet } from "../field-set.js";
import { latticeField } from "../interpolation.js";
import { publicField } from "../shadow-field.js";
import { type Grid, gridFields, type ShadowMap } from "./map-sampler.js";

/** How to read a map between its cells. */
export interface MapReading {
  /** `linear`, the default, is smooth, and too smooth within a step. `nearest` is stepwise. */
  readonly interpolation?: "nearest" | "linear";
  /** Scales every value to the map's variance. Linear interpolation alone loses a third of it at a step of D/2. Default true. */
  readonly keepVariance?: boolean;
}

const readingField = objectField({
  interpolation: withDefault(choiceField(["nearest", "linear"]), "linear"),
  keepVariance: withDefault(booleanField(), true),
});

/** A map as a function of position. It refuses a point more than half a step outside the outermost cells. */
export function mapField(
  { seed, size, stepM, originM, valuesDb, covariance }: ShadowMap,
  options: MapReading = {},
): ShadowField {
  const { interpolation, keepVariance } = readingField.read(options, "");
  function positionOf(coordinateM: number, axis: number): number {
    const position = (coordinateM - originM[axis]) / stepM;
    if (position >= -0.5 && position <= size[axis] - 0.5)
      return Math.max(0, Math.min(size[axis] - 1, position));
    throw new InputError(
      `${"xy"[axis]} = ${coordinateM} m is outside the map, which runs from ${originM[axis]} to ${originM[axis] + (size[axis] - 1) * stepM} m. Draw a larger one, or use shadowField.`,
    );
  }
  const field = latticeField({
    dimensions: 2,
    positionOf,
    valueAt: (i, j) => valuesDb[j * size[0] + i],
    covarianceAt: covariance,
    interpolation,
    variance: keepVariance ? covariance(0, 0) : null,
  });
  return publicField({ ...field, warnings: [] }, 2, seed);
}

/** 800 MB. */
const MAX_GRID_CELLS = 1e8;
/** Cells along a side of the blocks in which a grid is read, so that a tiled field finds its tiles cached. */
const BLOCK = 128;

/**
 * Any field's values on a grid, laid out as those of a {@link ShadowMap}. A {@link FieldSet} gives a map after another.
 * @param grid - `heightM` is that of the slice through a field in space. Default 0.
 */
export function sampleGrid(
  field: Pick<FieldSet, "dimensions" | "sample"> & { readonly count?: number },
  grid: Grid & LongRunOptions & { readonly heightM?: number },
): Float64Array {
  const { count = 1 } = field;
  const { size, stepM, originM, heightM, onProgress, signal } = objectField({
    ...gridFields,
    ...longRunFields,
    heightM: orNone(numberField()),
  }).read(grid, "");
  const [nx, ny] = size;
  if (count * nx * ny > MAX_GRID_CELLS)
    throw new InputError(
      `A grid may have ${MAX_GRID_CELLS} values, not ${count > 1 ? `${count} × ` : ""}${nx} × ${ny}. Read it in parts, each with its own origin: they join without a seam.`,
    );
  if (heightM && field.dimensions === 2)
    throw fieldError("heightM", "needs a field in space. Set its dimensions to 3.");
  const axes = field.dimensions;
  const values = new Float64Array(count * nx * ny);
  for (let top = 0; top < ny; top += BLOCK) {
    for (let left = 0; left < nx; left += BLOCK) {
      onProgress?.({ stage: "rows", done: top, total: ny });
      signal?.throwIfAborted();
      const [width, height] = [Math.min(BLOCK, nx - left), Math.min(BLOCK, ny - top)];
      const coordinates = new Float64Array(axes * width * height).fill(heightM ?? 0);
      for (let k = 0; k < width * height; k++) {
        coordinates[axes * k] = originM[0] + (left + (k % width)) * stepM;
        coordinates[axes * k + 1] = originM[1] + (top + Math.floor(k / width)) * stepM;
      }
      const block = field.sample(coordinates);
      for (let k = 0; k < width * height; k++) {
        const cell = (top + Math.floor(k / width)) * nx + left + (k % width);
        for (let member = 0; member < count; member++)
          values[member * nx * ny + cell] = block[k * count + member];
      }
    }
  }
  return values;
}
