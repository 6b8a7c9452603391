import type { Field } from "@shadowfield/core";
import { modelField, requireNumber, requireObject } from "@shadowfield/core/parts";
import type { Layout } from "./api.js";

/** Reads a layout of one of these kinds, or a user's own, whose extent nothing else has checked. */
export function layoutFieldOf(kinds: Parameters<typeof modelField<Layout>>[0]): Field<Layout> {
  const anyLayout = modelField<Layout>(kinds, "sample");
  return {
    schema: anyLayout.schema,
    read(value, path) {
      const layout = anyLayout.read(value, path);
      const extent = requireObject(`${path}.extent`, layout.extent);
      const minRadiusM = requireNumber(`${path}.extent.minRadiusM`, extent.minRadiusM, { min: 0 });
      requireNumber(`${path}.extent.maxRadiusM`, extent.maxRadiusM, { min: minRadiusM });
      return layout;
    },
  };
}
