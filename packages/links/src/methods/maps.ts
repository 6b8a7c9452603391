// The models that add a value for each end, read from maps.
import { childSeed, type Field, type Seed, withDefault } from "@shadowfield/core";
import { cached, fieldError } from "@shadowfield/core/parts";
import type { ShadowField } from "@shadowfield/fields";
import {
  fastCovarianceOf,
  methodField,
  type MethodSettings,
  unitField,
  type UnitField,
} from "@shadowfield/fields/parts";
import type { Ends } from "../ends.js";
import type { Context, LinkProcess } from "../method.js";

export type MapSource = MethodSettings | ((seed: Seed) => ShadowField);

const sourceField: Field<MapSource> = {
  read: (value, path) => (typeof value === "function" ? (value as MapSource) : methodField.read(value, path)),
  schema: {},
};

export const mapOptions = { maps: withDefault(sourceField, methodField.read({}, "maps")) };

function mapNamed(label: string, { stationary, dimensions, seed }: Context, source: MapSource): UnitField {
  if (typeof source !== "function") return unitField(stationary, dimensions, source, childSeed(seed, label));
  const field = source(childSeed(seed, label));
  if (field?.dimensions !== dimensions)
    throw fieldError(
      "maps",
      `must return a field of ${dimensions} dimensions, as shadowField and mapField do.`,
    );
  return { sample: field.sample, covariance: fastCovarianceOf(field), warnings: field.warnings };
}

/** An end as it is read: from which map, and where. */
export type Reading = readonly [map: string, point: Float64Array];

/** A sum of sinusoids takes 60 kB, and a tenth of a millisecond to make again. */
const MAPS_KEPT = 2000;

/** (f(A) + g(B)) / √2, where `readingsOf` says which maps f and g are. */
export function sumOfEnds(
  context: Context,
  source: MapSource,
  readingsOf: (link: Ends) => readonly [Reading, Reading],
): LinkProcess & { readonly anyMap: UnitField } {
  const maps = new Map<string, UnitField>();
  const mapOf = (label: string) =>
    cached(maps, label, typeof source !== "function" && source.method === "filtered" ? 50 : MAPS_KEPT, () =>
      mapNamed(label, context, source),
    );
  // All the maps have one covariance.
  const anyMap = mapOf("map");
  function sample(links: readonly Ends[]): Float64Array {
    const readings = links.flatMap(readingsOf);
    const byMap = new Map<string, number[]>();
    readings.forEach(([label], k) => cached(byMap, label, Infinity, () => []).push(k));
    const values = new Float64Array(readings.length);
    for (const [label, indices] of byMap) {
      const coordinates = new Float64Array(indices.length * context.dimensions);
      indices.forEach((k, i) => coordinates.set(readings[k][1], i * context.dimensions));
      mapOf(label)
        .sample(coordinates)
        .forEach((value, i) => (values[indices[i]] = value));
    }
    return Float64Array.from(links, (_, i) => Math.SQRT1_2 * (values[2 * i] + values[2 * i + 1]));
  }
  function covariance(first: Ends, second: Ends): number {
    let sum = 0;
    for (const [label, point] of readingsOf(first))
      for (const [otherLabel, other] of readingsOf(second))
        if (label === otherLabel) sum += anyMap.covariance(point, other);
    return sum / 2;
  }
  return { sample, covariance, anyMap, warnings: anyMap.warnings };
}
