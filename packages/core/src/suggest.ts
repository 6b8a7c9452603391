function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The remedy for an unknown name: the nearest valid one if any is near, then all of them. */
export function suggestName(name: unknown, valid: readonly string[]): string {
  const typed = typeof name === "string" ? name.slice(0, 80).toLowerCase() : "";
  let nearest: string | undefined;
  let best = 0.6;
  for (const candidate of valid) {
    const lower = candidate.toLowerCase();
    const share = editDistance(typed, lower) / Math.max(typed.length, lower.length);
    // A name typed without its unit, such as "db" for "maxDb", is near however short it is.
    const score = typed.length > 1 && (lower.includes(typed) || typed.includes(lower)) ? share / 2 : share;
    if (score < best) [nearest, best] = [candidate, score];
  }
  const list = valid.length > 0 ? `Use one of: ${valid.join(", ")}.` : "Remove it.";
  return nearest === undefined ? list : `Did you mean "${nearest}"? ${list}`;
}
