// What shadowfield's other packages and its command are built from. Users should not import it.
export { normalized, unitInHeader } from "./columns.js";
export { looksLikeMobility } from "./mobility.js";
export { placeFields } from "./place-fields.js";
export { MAX_INPUT_BYTES } from "./text.js";
export { looksLikeJson } from "./versioned-json.js";
