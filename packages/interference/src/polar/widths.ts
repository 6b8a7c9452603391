import { requireNumber } from "@shadowfield/core/parts";

/** The two widths of the correlation max(0, 1 − angle/`widthDeg`) × max(0, 1 − ratio/`widthDb`). */
export interface TriangleWidths {
  readonly widthDeg: number;
  readonly widthDb: number;
}

export function requireWidths({ widthDeg, widthDb }: TriangleWidths): void {
  requireNumber("widthDeg", widthDeg, { above: 0, max: 180 });
  requireNumber("widthDb", widthDb, { above: 0 });
}
