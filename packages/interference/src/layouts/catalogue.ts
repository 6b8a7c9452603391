import type { ModelJson } from "@shadowfield/core";
import { clustered } from "./clustered.js";
import { fixed } from "./fixed.js";
import { layoutFieldOf } from "./layout-field.js";
import { regionKinds } from "./regions.js";

export const layoutKinds = [...regionKinds, clustered, fixed] as const;

/**
 * A built-in layout as JSON. Its `kind` is `annulus`, `rectangle`, `gaussian-cluster`, `polygon`, `clustered` or `fixed`,
 * with the parameters of {@link AnnulusOptions}, {@link RectangleOptions}, {@link GaussianClusterOptions},
 * {@link PolygonOptions}, {@link ClusteredOptions} or {@link FixedOptions}.
 */
export type LayoutJson = ModelJson<(typeof layoutKinds)[number]>;

export const layoutField = layoutFieldOf(layoutKinds);
