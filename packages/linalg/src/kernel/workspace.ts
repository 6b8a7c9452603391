import { lazyKernel } from "@shadowfield/core/parts";
import { FIRST_FREE_ADDRESS, KERNEL_BASE64 } from "./binary.generated.js";
import { type Operations, PlainOperations } from "./operations.js";

const PAGE_BYTES = 65_536;
/** WebAssembly memory never shrinks, so only an instance of this many doubles is kept between calls. */
const KEPT_DOUBLES = 1 << 20;
const START = FIRST_FREE_ADDRESS / 8;

const newInstance = lazyKernel(KERNEL_BASE64);
let kept: Operations | undefined;

function instantiate(doubles: number): Operations | undefined {
  const instance = newInstance();
  if (!instance) return undefined;
  const { memory, ...functions } = instance;
  (memory as WebAssembly.Memory).grow(Math.ceil((8 * doubles) / PAGE_BYTES));
  return { ...functions, heap: new Float64Array((memory as WebAssembly.Memory).buffer) } as Operations;
}

/**
 * The operations, and the start of `doubles` places in their heap. The places hold anything at first, and are
 * valid until the next call: copy results out, and call none of the user's functions meanwhile.
 */
export function workspace(doubles: number): [operations: Operations, start: number] {
  const operations = doubles > KEPT_DOUBLES ? instantiate(doubles) : (kept ??= instantiate(KEPT_DOUBLES));
  return operations ? [operations, START] : [new PlainOperations(new Float64Array(doubles)), 0];
}
