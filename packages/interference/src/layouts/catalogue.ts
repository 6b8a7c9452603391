import { type Field, modelField, type ModelJson, requireNumber, requireObject } from "@shadowfield/core";
import type { Layout } from "./api.js";
import { clustered } from "./clustered.js";
import { fixed } from "./fixed.js";
import { regionKinds } from "./regions.js";

export const layoutKinds = [...regionKinds, clustered, fixed] as const;

/** The JSON of a built-in layout. */
export type LayoutJson = ModelJson<(typeof layoutKinds)[number]>;

const anyLayout = modelField<Layout>(layoutKinds, "sample");

export const layoutField: Field<Layout> = {
  schema: anyLayout.schema,
  read(value, path) {
    const layout = anyLayout.read(value, path);
    const extent = requireObject(`${path}.extent`, layout.extent);
    const minRadiusM = requireNumber(`${path}.extent.minRadiusM`, extent.minRadiusM, { min: 0 });
    requireNumber(`${path}.extent.maxRadiusM`, extent.maxRadiusM, { min: minRadiusM });
    return layout;
  },
};
