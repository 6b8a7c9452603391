/** An object as JSON has it. */
export type JsonRecord = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is JsonRecord =>
  value !== null && typeof value === "object" && !Array.isArray(value);

/** What is left of a value as JSON. A model becomes its kind and its parameters. */
export const asJson = <T>(value: T): T => JSON.parse(JSON.stringify(value));

/** A copy without the keys whose value is `undefined`. */
export const withoutUndefined = <T extends object>(value: T) =>
  Object.fromEntries(Object.entries(value).filter(([, entry]) => entry !== undefined)) as T;

/** The keys in a path such as `models[1].kind`. */
export const keysOf = (path: string) => path.replace(/\[(\d+)\]/g, ".$1").split(".");

/** A copy with one field replaced. A model whose kind changes loses the parameters of the old kind. */
export function withValue(current: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(current) && /^\d+$/.test(key) && Number(key) <= current.length)
    return current.toSpliced(Number(key), 1, withValue(current[Number(key)], rest, value));
  const kept = isObject(current) && (key !== "kind" || current.kind === value) ? current : {};
  return { ...kept, [key]: withValue(kept[key], rest, value) };
}
