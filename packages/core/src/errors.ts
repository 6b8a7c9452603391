const INPUT_ERROR_CODE = "ERR_SHADOWFIELD_INPUT";

/** A value that cannot be used. The message names the field, the cause and the remedy. */
export class InputError extends RangeError {
  readonly code = INPUT_ERROR_CODE;
}

/** A value of the wrong kind, such as text where a number belongs. */
export class InputTypeError extends TypeError {
  readonly code = INPUT_ERROR_CODE;
}

/** Tells the caller's mistakes from faults of the library, also across copies of this package. */
export function isInputError(error: unknown): error is InputError | InputTypeError {
  return error instanceof Error && "code" in error && error.code === INPUT_ERROR_CODE;
}

/** A short rendering of any value for an error message, with control characters escaped. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  return value !== null && typeof value === "object" ? "an object" : String(value);
}

/** The result, or `null` where the input is refused. */
export function unlessRefused<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return null;
    throw error;
  }
}
