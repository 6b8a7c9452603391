import type { JsonSchema } from "@shadowfield/core";
import { isObject } from "@shadowfield/core/parts";
import { KIND_NAMES, loadKind } from "./kinds/index.js";
import { shardSchema } from "./shard-file.js";
import { studyField } from "./study-format.js";

const DRAFT = "http://json-schema.org/draft-07/schema#";

/**
 * A study's scenario may leave any field to the preset, the model, the table or `vary`. A part with a name, which
 * may stand only once in a schema, moves to `named`.
 */
const partial = (schema: JsonSchema, named: Record<string, unknown>): JsonSchema =>
  JSON.parse(JSON.stringify({ ...schema, $schema: undefined, title: undefined }), (key, value) => {
    if (key === "required" && Array.isArray(value)) return value.filter((name) => name === "kind");
    if (!isObject(value)) return value;
    const { oneOf, ...rest } = value;
    const relaxed = oneOf ? { ...rest, anyOf: oneOf } : value;
    if (typeof value.$id !== "string") return relaxed;
    named[value.$id.replace("#", "")] = relaxed;
    return { $ref: value.$id };
  });

/** The published JSON Schemas, by their files' names. */
export async function studySchemas(): Promise<Record<string, JsonSchema>> {
  const definitions = {};
  const byKind = KIND_NAMES.map(async (name) => {
    const {
      scenarioSchema,
      optionsSchema = { type: "object", maxProperties: 0 },
      presets = {},
    } = await loadKind(name);
    const properties = {
      scenario: { anyOf: [{ type: ["string", "null"] }, partial(scenarioSchema, definitions)] },
      options: optionsSchema,
      preset: { enum: [...Object.keys(presets), null] },
    };
    return { if: { properties: { kind: { const: name } } }, then: { properties } };
  });
  return {
    "study.schema.json": {
      $schema: DRAFT,
      title: "shadowfield study",
      ...studyField.schema,
      allOf: await Promise.all(byKind),
      definitions,
    },
    "shard.schema.json": { $schema: DRAFT, title: "shadowfield shard", ...shardSchema },
  };
}
