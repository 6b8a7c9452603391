/** Prints a Markdown table, ready for the docs. */
export function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const widths = header.map((name, column) =>
    Math.max(name.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells: readonly string[]) =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(
    [
      `## ${title}`,
      "",
      line(header),
      line(widths.map((width) => "-".repeat(width))),
      ...rows.map(line),
      "",
    ].join("\n"),
  );
}

export const grouped = (value: number) => Math.round(value).toLocaleString("en-US");

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median, and the range in brackets. */
export function medianAndRange(values: readonly number[], digits: number): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(digits),
  );
  return `${middle} (${least} to ${most})`;
}

/** The result of `work`, and the milliseconds that it took. */
export function timed<T>(work: () => T): { result: T; ms: number } {
  const start = performance.now();
  const result = work();
  return { result, ms: performance.now() - start };
}

/** The same, with the median time of several rounds. */
export function medianTimed<T>(work: () => T, rounds = 5): { result: T; ms: number } {
  const runs = Array.from({ length: rounds }, () => timed(work));
  return { result: runs[0].result, ms: median(runs.map(({ ms }) => ms)) };
}

/** Fails the benchmark unless both sides computed the same thing. Returns the largest gap. */
export function requireAgreement(
  what: string,
  ours: ArrayLike<number>,
  theirs: ArrayLike<number>,
  tolerance: number,
): number {
  const gap = Array.from(ours).reduce((most, value, i) => Math.max(most, Math.abs(value - theirs[i])), 0);
  if (ours.length === theirs.length && gap <= tolerance) return gap;
  throw new Error(`${what} differs from its peer by ${gap}, where ${tolerance} is allowed.`);
}

/** The result of `work`, and the seconds of CPU that it took on all threads. */
export function cpuTimed<T>(work: () => T): { result: T; seconds: number } {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}
