import type { Point } from "./point.js";

const CORNERS = 48;

/** The corners of an ellipse, anticlockwise. */
export function outlineOf(
  [xM, yM]: Point,
  { semiMajorM, semiMinorM, angleDeg }: Readonly<Record<"semiMajorM" | "semiMinorM" | "angleDeg", number>>,
): Point[] {
  const [cos, sin] = [Math.cos((angleDeg * Math.PI) / 180), Math.sin((angleDeg * Math.PI) / 180)];
  return Array.from({ length: CORNERS }, (_, k) => {
    const turn = (2 * Math.PI * k) / CORNERS;
    const [along, across] = [semiMajorM * Math.cos(turn), semiMinorM * Math.sin(turn)];
    return [xM + along * cos - across * sin, yM + along * sin + across * cos];
  });
}
