import { toRadians, wrapDegrees } from "@shadowfield/core";
import { gaussLegendre, type QuadratureRule } from "@shadowfield/numerics";
import { endCrowdedRule } from "@shadowfield/numerics/parts";
import type { Arc, Region } from "../layouts/api.js";

/** A quadrature node. */
export interface RegionNode {
  readonly xM: number;
  readonly yM: number;
  readonly radiusM: number;
  readonly weight: number;
}

/** How to cut a region into pieces on which the integrand is smooth. */
export interface NodeOptions {
  /** Nodes per piece, along each axis. */
  readonly order: number;
  /** Stands in for a least radius of 0. */
  readonly innerRadiusM: number;
  /** The longest piece in ln r. */
  readonly maxLogStep?: number;
  /** The widest piece in bearing. */
  readonly maxArcDeg?: number;
  /** Further radii and bearings at which to cut. */
  readonly cutsM?: readonly number[];
  readonly cutsDeg?: readonly number[];
  /** True if the integrand does not depend on bearing, so that one node can stand for a whole ring. */
  readonly isRadial?: boolean;
}

/** At most `most` of the values, evenly picked, the first and last among them. */
export function thinned(values: readonly number[], most: number): readonly number[] {
  if (values.length <= most) return values;
  return Array.from({ length: most }, (_, i) => values[Math.round((i * (values.length - 1)) / (most - 1))]);
}

/** Cuts [from, to] at those of `cuts` that lie inside, and further until no piece is longer than `maxLength`. */
export function pieces(from: number, to: number, cuts: readonly number[], maxLength = Infinity): Arc[] {
  const inside = cuts.filter((cut) => cut > from && cut < to).sort((a, b) => a - b);
  const result: Arc[] = [];
  let start = from;
  for (const end of [...inside, to]) {
    if (end - start <= 1e-10 * (to - from)) continue;
    const parts = Math.max(1, Math.ceil((end - start) / maxLength));
    for (let i = 0; i < parts; i++)
      result.push([start + ((end - start) * i) / parts, start + ((end - start) * (i + 1)) / parts]);
    start = end;
  }
  return result;
}

/** The arcs of one ring, cut at the given bearings. */
export function arcPieces(arcs: readonly Arc[], cutsDeg: readonly number[], maxArcDeg: number): Arc[] {
  return arcs.flatMap(([from, to]) =>
    pieces(
      from,
      to,
      cutsDeg.map((cut) => from + wrapDegrees(cut - from)),
      maxArcDeg,
    ),
  );
}

/** The rule for ln r. Arcs grow as a square root where a ring first touches an edge; the annulus has no such place. */
export function radialRule(region: Region, order: number): QuadratureRule {
  const [first, last] = [region.edgesM[0], region.edgesM[region.edgesM.length - 1]];
  const [arc] = region.arcsAt(first + 0.999 * (last - first));
  return arc !== undefined && arc[1] - arc[0] >= 360 && region.edgesM.length === 2
    ? gaussLegendre(order)
    : endCrowdedRule(order);
}

/** Calls `visit` for each node of `rule` on each piece. */
export function forEachNode(
  parts: readonly Arc[],
  rule: QuadratureRule,
  visit: (at: number, weight: number) => void,
): void {
  for (const [from, to] of parts) {
    for (let i = 0; i < rule.nodes.length; i++)
      visit(from + (to - from) * rule.nodes[i], (to - from) * rule.weights[i]);
  }
}

/** The range of ln r that a region covers. */
export function logRange({ edgesM }: Region, innerRadiusM: number): Arc {
  return [Math.log(Math.max(edgesM[0], innerRadiusM)), Math.log(edgesM[edgesM.length - 1])];
}

/**
 * Visits Gauss-Legendre nodes whose weights are density × area, with bearings in degrees, and returns the sum of
 * the weights. Nothing is stored, so there may be millions.
 */
export function visitRegion(region: Region, options: NodeOptions, visit: (node: RegionNode) => void): number {
  const {
    order,
    innerRadiusM,
    maxLogStep = 0.5,
    maxArcDeg = 45,
    cutsM = [],
    cutsDeg = [],
    isRadial,
  } = options;
  const aroundRule = gaussLegendre(isRadial && !region.densityAt ? 1 : order);
  const rings = pieces(
    ...logRange(region, innerRadiusM),
    [...thinned(region.edgesM, 100), ...cutsM].map(Math.log),
    maxLogStep,
  );
  let total = 0;
  forEachNode(rings, radialRule(region, order), (logRadius, logWeight) => {
    const radiusM = Math.exp(logRadius);
    let ringWeight = 0;
    forEachNode(
      arcPieces(region.arcsAt(radiusM), cutsDeg, maxArcDeg),
      aroundRule,
      (bearingDeg, arcWeight) => {
        const xM = radiusM * Math.cos(toRadians(bearingDeg));
        const yM = radiusM * Math.sin(toRadians(bearingDeg));
        const weight = logWeight * arcWeight * radiusM ** 2 * (region.densityAt?.(xM, yM) ?? 1);
        ringWeight += weight;
        if (!isRadial) visit({ xM, yM, radiusM, weight });
      },
    );
    if (isRadial && ringWeight > 0) visit({ xM: radiusM, yM: 0, radiusM, weight: ringWeight });
    total += ringWeight;
  });
  return total;
}

/** The integral of the region's density over its area, with bearings in degrees. */
export function regionMass(region: Region): number {
  const innerRadiusM = 1e-6 * region.edgesM[region.edgesM.length - 1];
  return visitRegion(region, { order: 12, innerRadiusM, isRadial: true }, () => {});
}

/** Nodes for expectations over one position: their weights add up to 1. */
export function regionNodes(region: Region, options: NodeOptions): RegionNode[] {
  const nodes: RegionNode[] = [];
  const total = visitRegion(region, options, (node) => nodes.push(node));
  return nodes.map(({ xM, yM, radiusM, weight }) => ({ xM, yM, radiusM, weight: weight / total }));
}
