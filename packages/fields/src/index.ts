export type { BoxAxis } from "./box-axis.js";
export { drawGridFree, gridFreeSampler, MAX_GRID_FREE_POINTS } from "./grid-free.js";
export type { GridFreeSampler, PolarPoint } from "./grid-free.js";
export { drawPolarField, MAX_POLAR_NOISE, polarCellAt, polarGrid, polarGridSize } from "./polar-field.js";
export type { PolarGrid, PolarGridOptions, PolarGridSize } from "./polar-field.js";
export type { TriangleWidths } from "./widths.js";
