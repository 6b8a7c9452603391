// What shadowfield's other packages and its command are built from. Users should not import it.
export { studySchemas } from "./schemas.js";
export { runsText } from "./stretches.js";
