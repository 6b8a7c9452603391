import type { LinkModelFlags, TimeFlags } from "../kit/generator-flags.js";

export interface LinksFlags extends LinkModelFlags, TimeFlags {
  readonly maxLength?: number;
}
