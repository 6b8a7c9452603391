/** Looks a key up, and drops the entry that was added first when there are too many. */
export function cached<Key, T>(cache: Map<Key, T>, key: Key, limit: number, compute: () => T): T {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const value = compute();
  if (cache.set(key, value).size > limit) cache.delete(cache.keys().next().value as Key);
  return value;
}
