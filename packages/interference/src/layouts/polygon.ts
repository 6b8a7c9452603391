import { defineKind, listField } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { lastAtMost } from "@shadowfield/numerics/parts";
import earcut from "earcut";
import type { RegionBehaviour } from "./api.js";
import { exclusionField, pointField } from "./fields.js";
import { firstCrossing, type Outline, polarView } from "./outline.js";
import { type DrawPoint, outsideExclusion } from "./sampling.js";

/** Uniform inside a polygon. */
export interface PolygonOptions {
  /** The corners as [x, y], in order around the outline, which must not cross itself. */
  readonly verticesM: readonly (readonly number[])[];
  /** No interferer is nearer to the receiver than this. Default 0 m. */
  readonly exclusionRadiusM?: number;
}

/** The points (x, y) + s (ax, ay) + t (bx, by) with s + t ≤ 1, which hold the shares of the area from `from` to `to`. */
export type Triangle = Readonly<Record<"x" | "y" | "ax" | "ay" | "bx" | "by" | "from" | "to", number>>;

function triangulate(outline: Outline): Triangle[] {
  const corners = earcut(outline.flat()).map((index) => outline[index]);
  const triangles: Triangle[] = [];
  let area = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [[x, y], a, b] = corners.slice(i, i + 3);
    const [ax, ay, bx, by] = [a[0] - x, a[1] - y, b[0] - x, b[1] - y];
    const from = area;
    area += Math.abs(ax * by - ay * bx) / 2;
    if (area > from) triangles.push({ x, y, ax, ay, bx, by, from, to: area });
  }
  return triangles.map((triangle) => ({ ...triangle, from: triangle.from / area, to: triangle.to / area }));
}

export const polygon = defineKind<
  "polygon",
  PolygonOptions,
  RegionBehaviour & { readonly triangles: readonly Triangle[] }
>({
  kind: "polygon",
  summary: "Uniform inside a polygon, outside the exclusion radius around the receiver.",
  parameters: { verticesM: listField(pointField, { min: 3, max: 2000 }), exclusionRadiusM: exclusionField },
  behaviour({ verticesM, exclusionRadiusM }, at) {
    // A repeated corner, such as the first one given again to close the ring, makes no side.
    const outline = verticesM.filter(([x, y], i) => {
      const [nextX, nextY] = verticesM[(i + 1) % verticesM.length];
      return x !== nextX || y !== nextY;
    });
    const crossing = firstCrossing(outline);
    if (crossing) {
      const [first, second] = crossing.map((index) => verticesM.indexOf(outline[index]));
      throw fieldError(
        at("verticesM"),
        `crosses itself: the sides that start at [${first}] and [${second}] meet. List the corners in order around the outline.`,
      );
    }
    const triangles = triangulate(outline);
    if (triangles.length === 0)
      throw fieldError(
        at("verticesM"),
        `encloses no area. Give at least three corners that are not in line.`,
      );
    const starts = triangles.map(({ from }) => from);
    const draw: DrawPoint = ({ xM, yM }, index, random) => {
      // What is left of the uniform that picks the triangle is uniform again.
      const share = random.uniform();
      const { x, y, ax, ay, bx, by, from, to } = triangles[lastAtMost(starts, share)];
      const reach = Math.sqrt((share - from) / (to - from));
      const across = random.uniform();
      xM[index] = x + reach * (ax + across * (bx - ax));
      yM[index] = y + reach * (ay + across * (by - ay));
    };
    return {
      ...outsideExclusion({ ...polarView(outline), draw }, exclusionRadiusM, at("exclusionRadiusM")),
      triangles,
    };
  },
});
