// What shadowfield's other packages and its command are built from, in Node. Users should not import it.
export { addressSpaceBytes } from "./address-space.js";
export { serveTasks } from "./serve-tasks.js";
export { type Thread, threadCount, ThreadPool } from "./thread-pool.js";
