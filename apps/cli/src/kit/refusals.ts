import { InputError, isInputError } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";

/** Refuses the flags among `named` that are set, since they would be silently ignored. */
export function refuseFlags(named: Readonly<Record<string, unknown>>, reason: string): void {
  const [flag] = Object.entries(named).find(([, value]) => value !== undefined) ?? [];
  if (flag) throw new InputError(`${flag} does not apply: ${reason}. Leave it out.`);
}

/** The flag that stands for each of a library's options, by its path. */
export type FlagNames = Readonly<Record<string, string>>;

/** Runs `work`, and has a refusal of an option name its flag. */
export function withFlagNames<T>(flagOf: FlagNames, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw renamedError(error, flagOf);
  }
}

export function renamedError(error: unknown, flagOf: FlagNames): unknown {
  if (!isInputError(error) || error.problem === null) return error;
  const option = error.path.filter((key) => typeof key === "string").join(".");
  return Object.hasOwn(flagOf, option) ? fieldError(flagOf[option], error.problem) : error;
}
