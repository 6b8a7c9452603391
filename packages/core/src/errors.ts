const INPUT_ERROR_CODE = "ERR_SHADOWFIELD_INPUT";

/** The keys and indices that lead from a function's options to one value, such as `["layout", "radiusM"]`. */
export type FieldPath = readonly (string | number)[];

/** What an input error says of its place, beside its message. */
export interface InputErrorOptions extends ErrorOptions {
  /** The error that led to this one. */
  readonly cause?: unknown;
  /** The field at fault. Default: none. */
  readonly path?: FieldPath;
  /** If the message starts with that field's name, the rest of it. */
  readonly problem?: string | null;
}

/** A value that cannot be used. The message names the field, the cause and the remedy. */
export class InputError extends RangeError {
  readonly code = INPUT_ERROR_CODE;
  /** The field at fault. It is empty where no single one is. */
  readonly path: FieldPath;
  /** The message after the field's name, to put behind a label of your own; `null` if it starts otherwise. */
  readonly problem: string | null;

  constructor(message?: string, options?: InputErrorOptions) {
    super(message, options);
    this.path = options?.path ?? [];
    this.problem = options?.problem ?? null;
  }
}

/** A value of the wrong kind, such as text where a number belongs. */
export class InputTypeError extends TypeError {
  readonly code = INPUT_ERROR_CODE;
  /** The field at fault. It is empty where no single one is. */
  readonly path: FieldPath;
  /** The message after the field's name, to put behind a label of your own; `null` if it starts otherwise. */
  readonly problem: string | null;

  constructor(message?: string, options?: InputErrorOptions) {
    super(message, options);
    this.path = options?.path ?? [];
    this.problem = options?.problem ?? null;
  }
}

/** The path of a field that is written as `layout.positionsM[2]`. A phrase, such as "The latitude", has none. */
export const fieldPathOf = (name: string): FieldPath =>
  /^[\w$]+(\.[\w$-]+|\[\d+\])*$/.test(name)
    ? [...name.matchAll(/\[(\d+)\]|[^.[]+/g)].map(([key, index]) =>
        index === undefined ? key : Number(index),
      )
    : [];

const about = (name: string, problem: string): InputErrorOptions => {
  const path = fieldPathOf(name);
  return { path, problem: path.length > 0 ? problem : null };
};

/** The refusal of one field: its name, and then what is wrong with it. */
export const fieldError = (name: string, problem: string) =>
  new InputError(`${name} ${problem}`, about(name, problem));

/** The same for a value of the wrong kind. */
export const fieldTypeError = (name: string, problem: string) =>
  new InputTypeError(`${name} ${problem}`, about(name, problem));

/** An input error with `context`, such as a file's name, before its message. Any other error stays as it is. */
export const inContext = (context: string, error: unknown) =>
  isInputError(error) ? new InputError(`${context}: ${error.message}`, { path: error.path }) : error;

/** Runs `work`, and puts `context` before the message of a refusal. */
export function naming<T>(context: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inContext(context, error);
  }
}

const MOST_LISTED = 40;

/** A refusal with several causes, which are shown a line each under its message. */
export class ListedError extends InputError {
  readonly items: readonly string[];

  /** @param lists - Each is cut short by itself, so that a long one hides no other. */
  constructor(message: string, lists: readonly (readonly string[])[]) {
    super(message);
    this.items = lists.flatMap((list) =>
      list.length > MOST_LISTED
        ? [...list.slice(0, MOST_LISTED), `… and ${list.length - MOST_LISTED} more.`]
        : list,
    );
  }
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
