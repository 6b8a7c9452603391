const isDate = (cell: string) => /^\d{4}-\d\d-\d\d/.test(cell);
const CLOCK = /^(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?$/;

/** A time of day, an ISO date with its time, or a number, in seconds; NaN for anything else. */
export function secondsOf(cell: string): number {
  const clock = CLOCK.exec(cell);
  if (clock) return 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3] ?? 0);
  return isDate(cell) ? Date.parse(cell) / 1000 : Number(cell.replace(",", ".") || NaN);
}

/** A column of times in seconds, or `undefined` unless it is one of dates or of times of day. */
export function calendarTimes(cells: readonly string[]): Float64Array | undefined {
  if (!cells.every((cell) => isDate(cell) || CLOCK.test(cell))) return undefined;
  const timesS = Float64Array.from(cells, secondsOf);
  return timesS.every(Number.isFinite) ? timesS : undefined;
}
