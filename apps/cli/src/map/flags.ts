import type { SiteFlags } from "../kit/generator-flags.js";

export interface MapFlags extends SiteFlags {
  readonly size?: number[];
  readonly step?: number;
  readonly origin?: number[];
  readonly center?: number[];
  readonly height?: number;
  readonly at?: string;
  readonly given?: string;
  readonly clip?: boolean;
  readonly long?: boolean;
}
