import type { ModelJson } from "@shadowfield/core";
import { clustered } from "./clustered.js";
import { fixed } from "./fixed.js";
import { layoutFieldOf } from "./layout-field.js";
import { regionKinds } from "./regions.js";

export const layoutKinds = [...regionKinds, clustered, fixed] as const;

/** The JSON of a built-in layout. */
export type LayoutJson = ModelJson<(typeof layoutKinds)[number]>;

export const layoutField = layoutFieldOf(layoutKinds);
