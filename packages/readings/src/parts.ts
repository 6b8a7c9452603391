// What shadowfield's other packages and its command are built from. Users should not import it.
export { projectionFor } from "./places/coordinates.js";
export { ENDS, LEVEL } from "./table/headers.js";
export { readPlainTable } from "./table/read-columns.js";
