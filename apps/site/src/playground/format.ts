/** With a true minus sign, and none on a zero. */
export const fixed = (value: number, digits = 1) =>
  (Number(value.toFixed(digits)) + 0).toFixed(digits).replace("-", "−");

export const signed = (value: number, digits = 1) => fixed(value, digits).replace(/^(?=.*[1-9])\d/, "+$&");

export const grouped = (count: number) => count.toLocaleString("en");

/** A value as source code, on one line. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, inner]) => `${key}: ${literal(inner)}`)
    .join(", ")} }`;
}

/** `count` values from `from` to `to`, evenly spaced. */
export const spaced = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** The centres of a square grid's cells, row by row from the lowest y. */
export function cellCenters([fromM, toM]: readonly [number, number], cells: number): number[][] {
  const halfM = (toM - fromM) / cells / 2;
  const axis = spaced(fromM + halfM, toM - halfM, cells);
  return axis.flatMap((yM) => axis.map((xM) => [xM, yM]));
}

export const inRows = <T>(values: ArrayLike<T>, length: number): T[][] =>
  Array.from({ length: values.length / length }, (_, j) =>
    Array.from({ length }, (_, i) => values[j * length + i]),
  );

export const METRES = { xLabel: "x (m)", yLabel: "y (m)" };
