import { InputError, isInputError } from "@shadowfield/core";

/** Puts the input's name before the library's message. */
export function naming<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isInputError(error) ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** Refuses the flags among `named` that are set, since they would be silently ignored. */
export function refuseFlags(named: Readonly<Record<string, unknown>>, reason: string): void {
  const [flag] = Object.entries(named).find(([, value]) => value !== undefined) ?? [];
  if (flag) throw new InputError(`${flag} does not apply: ${reason}. Leave it out.`);
}

/** Runs `work`, and puts a flag in place of the library's option that a message starts with. */
export function withFlagNames<T>(flagOf: Readonly<Record<string, string>>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw renamedError(error, flagOf);
  }
}

export function renamedError(error: unknown, flagOf: Readonly<Record<string, string>>): unknown {
  if (!isInputError(error)) return error;
  return new InputError(
    error.message.replace(/^([\w.]+)(\[\d+\])?/, (whole, name) =>
      Object.hasOwn(flagOf, name) ? flagOf[name] : whole,
    ),
  );
}

const MOST_LISTED = 40;

/** A refusal with several causes, which are printed a line each under its message. */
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
