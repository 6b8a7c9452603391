import type { JsonObject } from "@shadowfield/io";

export const isObject = (value: unknown): value is JsonObject =>
  value !== null && typeof value === "object" && !Array.isArray(value);

/** A copy with one field replaced. A model whose kind changes loses the parameters of the old kind. */
export function withValue(current: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(current) && /^\d+$/.test(key) && Number(key) <= current.length)
    return current.toSpliced(Number(key), 1, withValue(current[Number(key)], rest, value));
  const kept = isObject(current) && (key !== "kind" || current.kind === value) ? current : {};
  return { ...kept, [key]: withValue(kept[key], rest, value) };
}

/** The value of a `--set`. */
export function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
  }
}
