// What shadowfield's other packages and its command are built from, in Node. Users should not import it.
export { fileError, makeFolder, readInput, sourceName, writeAtomically } from "./files.js";
