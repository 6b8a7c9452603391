// What shadowfield's other packages and its command are built from. Users should not import it.
export { type SuspectValue, suspectValues } from "./audit/values.js";
