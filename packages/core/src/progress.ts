/** How far a long computation has come. */
export interface Progress {
  /** What is being computed. */
  readonly stage: string;
  readonly done: number;
  /** An estimate that may grow, when the computation runs until a target is met. */
  readonly total: number;
}

/** What every long computation accepts. */
export interface LongRunOptions {
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}
