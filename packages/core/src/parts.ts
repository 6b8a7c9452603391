// What shadowfield's other packages and its command are built from. Users should not import it.
export { describeValue, unlessRefused } from "./errors.js";
export { functionField, isList, requireObject } from "./fields.js";
export { isModelOf, modelField } from "./kinds.js";
export { longRunFields, type Watchers } from "./progress.js";
export { avalanche } from "./random.js";
export { type HashedNoise, hashedNoise } from "./hashed-noise.js";
export { lazyWasm, sharedKernel, type SharedKernel } from "./wasm.js";
export { suggestName } from "./suggest.js";
