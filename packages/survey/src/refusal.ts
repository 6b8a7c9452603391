import { isInputError } from "@shadowfield/core";

/** The result, or `null` where the data are too few for it. */
export function orRefused<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return null;
    throw error;
  }
}
