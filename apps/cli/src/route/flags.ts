import type { SiteFlags, TimeFlags } from "../kit/generator-flags.js";

export interface RouteFlags extends SiteFlags, TimeFlags {
  readonly step?: number;
  readonly decorrelationTime?: number;
}
