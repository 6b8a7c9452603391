export type { SheetOptions, SourceOptions } from "./api.js";
export { type ColumnSpec, LENGTH_UNITS, POWER_UNITS, TIME_UNITS } from "./columns.js";
export { encodeCsv, encodeJson, encodeNpy } from "./encode.js";
export { type MatrixFile, readMatrix } from "./matrix.js";
export { type FixFeatures, fixesGeoJson } from "./geojson.js";
export { encodeGeoTiff, type Raster } from "./geotiff.js";
export { type CellGrid, gridCells, type GridChoice, gridOver } from "./grid.js";
export { type MobileNode, readMobility } from "./mobility.js";
export type { DecimalMark } from "./numbers.js";
export { readTable, type Table, type TableOptions } from "./table.js";
export {
  type FileFormat,
  type JsonObject,
  readJson,
  readVersionedJson,
  type VersionedJsonOptions,
} from "./versioned-json.js";
