import type { LinkModelFlags } from "../kit/generator-flags.js";

export interface ConnectivityFlags extends LinkModelFlags {
  readonly power?: number;
  readonly sensitivity?: number;
  readonly route?: string[];
  readonly trials?: number;
  readonly time?: number;
}
