import { sharedKernel } from "@shadowfield/core/parts";
import { FIRST_FREE_ADDRESS, KERNEL_BASE64 } from "./binary.generated.js";

/** The functions of assembly/index.ts. */
type Functions = Record<
  "sumAtPoints" | "meanOnSegments" | "seedStreams" | "fillNormals" | "fourierTransform",
  (...parameters: number[]) => number
>;

export const START = FIRST_FREE_ADDRESS;

const instance = sharedKernel<Functions>(KERNEL_BASE64);
let holder: object | undefined;

/** The kernel with room up to `end`, and whether `user` was the last to use it, so that its data is still there. */
export function kernelFor(user: object, end: number) {
  const kernel = instance(end);
  const isLoaded = holder === user;
  holder = user;
  return kernel && { kernel, isLoaded };
}
