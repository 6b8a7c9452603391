import type { InputErrorOptions } from "../errors.js";

/** What a thread can be asked to do, by name. Inputs and outputs must survive a structured clone. */
export type TaskSet<Tasks> = { readonly [Name in keyof Tasks]: (input: never) => unknown };

export interface Request {
  readonly name: PropertyKey;
  readonly input: unknown;
}

/** A thread answers its requests in order. `refusal` marks an input error. */
export type Reply =
  | { readonly output: unknown }
  | { readonly failure: string; readonly refusal?: Pick<InputErrorOptions, "path" | "problem"> };
