// The mean of exp(−|α − β|) over two segments in the plane. All lengths are in decorrelation distances.
import { gaussLegendre } from "@shadowfield/numerics";
import { panelRule, smoothPanels } from "@shadowfield/numerics/parts";

/** From (x, y), `length` along the unit vector (ux, uy). */
export interface Segment {
  readonly x: number;
  readonly y: number;
  readonly ux: number;
  readonly uy: number;
  readonly length: number;
}

/** exp(−40) is 4e-18. */
const FAR = 40;
const { nodes: NODES, weights: WEIGHTS } = gaussLegendre(10);

/**
 * ∫ f(√(h² + t²), t) dt from `from` to `to`, both at least 0, and no farther out than `FAR`. The integrand bends on the
 * scale of h near 0, so the panels grow from there.
 */
function outward(f: (distance: number, t: number) => number, h: number, from: number, to: number): number {
  const end = Math.min(to, FAR);
  let sum = 0;
  for (let low = from; low < end;) {
    const high = Math.min(end, low + Math.min(4, Math.max(1.3 * low, h, 1e-7 * end)));
    for (let i = 0; i < NODES.length; i++) {
      const t = low + (high - low) * NODES[i];
      sum += (high - low) * WEIGHTS[i] * f(Math.sqrt(h * h + t * t), t);
    }
    low = high;
  }
  return sum;
}

/** The same over any range. */
const along = (f: (distance: number, t: number) => number, h: number, from: number, to: number) =>
  outward(f, h, Math.max(0, from), to) +
  outward((distance, t) => f(distance, -t), h, Math.max(0, -to), -from);

/** Where a point lies, along a segment from its start and to the left of it. */
function placeOf({ x, y, ux, uy }: Segment, pointX: number, pointY: number): [along: number, aside: number] {
  return [(pointX - x) * ux + (pointY - y) * uy, (pointY - y) * ux - (pointX - x) * uy];
}

const decay = (distance: number) => Math.exp(-distance);

function meanFromPoint(segment: Segment, x: number, y: number): number {
  const [ahead, aside] = placeOf(segment, x, y);
  const { length } = segment;
  if (length < 1e-6) return decay(Math.hypot(length / 2 - ahead, aside));
  return along(decay, Math.abs(aside), -ahead, length - ahead) / length;
}

/** (1 − (1 + r) e⁻ʳ) / r²: the integral over a thin wedge out to r, for each unit of twice its area. */
function wedge(r: number): number {
  if (r > 0.5) return (1 - (1 + r) * Math.exp(-r)) / (r * r);
  let sum = 0;
  for (let k = 0, term = 1; Math.abs(term) > 1e-17; term *= -r / ++k) sum += term / (k + 2);
  return sum;
}

/** The integral of exp(−r) over the triangle between a point and a segment; negative if the point is to its right. */
export function overTriangle(segment: Segment, x: number, y: number): number {
  const [ahead, aside] = placeOf(segment, x, y);
  const [h, from, to] = [Math.abs(aside), -ahead, segment.length - ahead];
  // Beyond `FAR` the wedge is whole, and only its angle counts.
  const angle = (low: number, high: number) =>
    high > low ? Math.atan2(h * (high - low), h * h + low * high) : 0;
  if (h >= FAR) return Math.sign(aside) * angle(from, to);
  return (
    aside * along(wedge, h, from, to) +
    Math.sign(aside) * (angle(Math.max(FAR, from), to) + angle(Math.max(FAR, -to), -from))
  );
}

/** After a shift of t along their line, the two overlap by a length that is linear in t between four corners. */
function meanIfParallel(first: Segment, second: Segment): number {
  const [middle, aside] = placeOf(
    first,
    second.x + (second.ux * second.length) / 2,
    second.y + (second.uy * second.length) / 2,
  );
  const gap = middle - first.length / 2;
  const [sum, shorter] = [(first.length + second.length) / 2, Math.min(first.length, second.length)];
  const corners = [-sum, shorter - sum, sum - shorter, sum].map((corner) => gap + corner);
  const f = (distance: number, t: number) => decay(distance) * Math.min(shorter, sum - Math.abs(t - gap));
  return (
    [0, 1, 2].reduce((total, k) => total + along(f, Math.abs(aside), corners[k], corners[k + 1]), 0) /
    (first.length * second.length)
  );
}

/** Slow, and right for any two. */
function meanByQuadrature(outer: Segment, inner: Segment): number {
  const f = (share: number) =>
    meanFromPoint(
      inner,
      outer.x + share * outer.length * outer.ux,
      outer.y + share * outer.length * outer.uy,
    );
  if (outer.length < 1e-6) return f(0.5);
  const passings = [0, inner.length].map((t) =>
    placeOf(outer, inner.x + t * inner.ux, inner.y + t * inner.uy),
  );
  const [[startAhead, startAside], [endAhead, endAside]] = passings;
  const crossing = startAhead + ((endAhead - startAhead) * startAside) / (startAside - endAside);
  const cuts = [startAhead, endAhead, crossing].flatMap((at) =>
    [-FAR, -4, 0, 4, FAR].map((step) => (at + step) / outer.length),
  );
  const inside = [0, ...cuts.filter((share) => share > 0 && share < 1).sort((a, b) => a - b), 1];
  const { nodes, weights } = panelRule(smoothPanels(f, inside, 1e-12 / (1 + inner.length)));
  return nodes.reduce((sum, share, i) => sum + weights[i] * f(share), 0);
}

function isFarApart(first: Segment, second: Segment): boolean {
  const middle = ({ x, y, ux, uy, length }: Segment) => [x + (ux * length) / 2, y + (uy * length) / 2];
  const [[x, y], [otherX, otherY]] = [middle(first), middle(second)];
  return Math.hypot(x - otherX, y - otherY) > FAR + (first.length + second.length) / 2;
}

/**
 * The differences α − β fill a parallelogram, and the integral over it is a signed sum over the triangles from the
 * origin to its edges. Each is one segment seen from an end of the other, so links that share nodes share the work.
 * @param triangles - {@link overTriangle} of the first from the second's start and end, then of the second from the first's.
 */
export function meanBetween(
  first: Segment,
  second: Segment,
  triangles: readonly [number, number, number, number],
): number {
  const sine = Math.abs(first.ux * second.uy - first.uy * second.ux);
  const area = first.length * second.length * sine;
  const [a, b, c, d] = triangles;
  // A thin parallelogram would leave mostly the rounding of its triangles.
  if (area > 1e-3 * (Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d)) && sine > 1e-7)
    return Math.abs(a - b - c + d) / area;
  if (isFarApart(first, second)) return 0;
  const [shorter, longer] = first.length < second.length ? [first, second] : [second, first];
  return sine * shorter.length < 1e-11 && shorter.length > 1e-4
    ? meanIfParallel(longer, shorter)
    : meanByQuadrature(shorter, longer);
}
