import { type Field, functionField, orNone, requireObject } from "./fields.js";

/** How far a long computation has come. */
export interface Progress {
  /** What is being computed. */
  readonly stage: string;
  /** How much of `total` is finished. */
  readonly done: number;
  /** An estimate that may grow, when the computation runs until a target is met. */
  readonly total: number;
}

/** What every long computation accepts. */
export interface LongRunOptions {
  /** Called now and then as the work goes on. */
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the work. */
  readonly signal?: AbortSignal;
}

const signalField: Field<AbortSignal> = {
  read: (value, path) => requireObject(path, value) as unknown as AbortSignal,
  schema: {},
};

/** The fields that read {@link LongRunOptions}. */
export const longRunFields = {
  onProgress: orNone(functionField<(progress: Progress) => void>()),
  signal: orNone(signalField),
};

/** {@link LongRunOptions} as {@link longRunFields} read them. */
export type Watchers = { readonly [Key in keyof LongRunOptions]?: LongRunOptions[Key] | null };
