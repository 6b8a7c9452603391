import type { OutputFlags } from "../kit/flags.js";

export interface ModelsFlags extends OutputFlags {
  readonly presets?: boolean;
}
