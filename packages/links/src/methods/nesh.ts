// NeSh (Agrawal and Patwari 2009): a link's shadowing is the integral of one field along it, over the root of its
// length. Their field covariance σ²ρ/δ gives long links twice the stated variance, so ours is σ²ρ/(2δ).
import { type Field, InputError, withDefault } from "@shadowfield/core";
import { cached, isModelOf, requireNumber } from "@shadowfield/core/parts";
import { exponential, nugget } from "@shadowfield/correlation";
import { sinusoidField, sinusoidFields } from "@shadowfield/fields/parts";
import { gaussianSampler, MAX_CHOLESKY_SIZE } from "@shadowfield/linalg";
import type { Link } from "../api.js";
import { type Ends, lengthOf, readLinks, requireLinks } from "../ends.js";
import { type Context, defineMethod, type LinkProcess } from "../method.js";
import { meanBetween, overTriangle, type Segment } from "./segment-integrals.js";

/** The triangles of all links from all nodes are kept up to this many: 160 MB. */
const MAX_KEPT_TRIANGLES = 2e7;

function decorrelationOf({ stationary: { model }, rules }: Context): number {
  const inner = isModelOf(model, nugget) ? model.model : model;
  if (isModelOf(inner, exponential)) return inner.decorrelationM;
  throw new InputError(
    `The method "${rules.name}" is defined for the exponential model, not "${model.kind}". Use that, or the method "sinusoids".`,
  );
}

/** The covariance of the field's means along links. */
function covarianceAmong(
  links: readonly Ends[],
  decorrelationM: number,
): (first: number, second: number) => number {
  const nodes = new Map<string, { index: number; x: number; y: number }>();
  // About the first node, so that projected coordinates cost no digits.
  const nodeAt = (point: Float64Array) =>
    cached(nodes, point.join(), Infinity, () => ({
      index: nodes.size,
      x: (point[0] - links[0].from[0]) / decorrelationM,
      y: (point[1] - links[0].from[1]) / decorrelationM,
    }));
  const spans = links.map(({ from, to }) => {
    const [start, end] = [nodeAt(from), nodeAt(to)];
    const length = Math.hypot(end.x - start.x, end.y - start.y);
    const [ux, uy] = length > 0 ? [(end.x - start.x) / length, (end.y - start.y) / length] : [1, 0];
    return { start, end, segment: { x: start.x, y: start.y, ux, uy, length } satisfies Segment };
  });
  const size = links.length * nodes.size;
  const kept = size <= MAX_KEPT_TRIANGLES ? new Float64Array(size).fill(NaN) : undefined;
  function triangle(link: number, { index, x, y }: ReturnType<typeof nodeAt>): number {
    if (!kept) return overTriangle(spans[link].segment, x, y);
    const k = link * nodes.size + index;
    return Number.isNaN(kept[k]) ? (kept[k] = overTriangle(spans[link].segment, x, y)) : kept[k];
  }
  return (i, j) => {
    const [first, second] = [spans[i], spans[j]];
    if (first.start === second.start && first.end === second.end) return meanWithItself(first.segment.length);
    return meanBetween(first.segment, second.segment, [
      triangle(i, second.start),
      triangle(i, second.end),
      triangle(j, first.start),
      triangle(j, first.end),
    ]);
  };
}

/** 2 g(u) / u, with the g of equation 11. */
const meanWithItself = (u: number) =>
  u < 1e-3 ? 1 - u / 3 + (u * u) / 12 - u ** 3 / 60 : (2 * (u + Math.expm1(-u))) / (u * u);

function lineProcess(decorrelationM: number): Omit<LinkProcess, "sample"> {
  return {
    covariance: (first, second) =>
      first === second
        ? meanWithItself(lengthOf(first) / decorrelationM)
        : covarianceAmong([first, second], decorrelationM)(0, 1),
    covarianceAmong: (links) => covarianceAmong(links, decorrelationM),
    publishedScale: (link) => Math.sqrt(lengthOf(link) / (2 * decorrelationM)),
    warnings: [],
  };
}

/** On a link of d, only about 2δ/d of the terms do not average out. Thirty of them are close to Gaussian. */
const TERMS_NEEDED = 30;

const shared = { reciprocal: true, isPlanar: true, isSlow: true };

export const nesh = defineMethod({
  ...shared,
  name: "nesh",
  options: { ...sinusoidFields, sinusoids: withDefault(sinusoidFields.sinusoids, 4096) },
  build(context, options) {
    const decorrelationM = decorrelationOf(context);
    const { sum } = sinusoidField(context.stationary, 2, { ...options, equalPower: true }, context.seed);
    function sample(links: readonly Ends[]): Float64Array {
      const segments = new Float64Array(4 * links.length);
      links.forEach(({ from, to }, i) =>
        segments.set(
          [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, (to[0] - from[0]) / 2, (to[1] - from[1]) / 2],
          4 * i,
        ),
      );
      return sum.meanOn(segments);
    }
    return {
      ...lineProcess(decorrelationM),
      sample,
      reliableLengthM: (2 * decorrelationM * options.sinusoids) / TERMS_NEEDED,
    };
  },
});

const linksField: Field<readonly Link[]> = { read: (value) => requireLinks(value as Link[]), schema: {} };

const keyOf = ({ from, to }: Ends) => `${from} ${to}`;

export const neshCovariance = defineMethod({
  ...shared,
  name: "nesh-covariance",
  options: { links: linksField },
  build(context, { links }) {
    const decorrelationM = decorrelationOf(context);
    // Sorted, so that the order of the list changes nothing.
    const byKey = [...new Map(readLinks(links, context.rules).map((link) => [keyOf(link), link]))].sort(
      ([a], [b]) => (a < b ? -1 : 1),
    );
    requireNumber("The number of links", byKey.length, {
      max: MAX_CHOLESKY_SIZE,
      remedy: 'The method "nesh" takes any number.',
    });
    let values: Map<string, number> | undefined;
    // Only when a value is first asked for, since the covariance alone needs no factor.
    function draw(): Map<string, number> {
      const among = covarianceAmong(
        byKey.map(([, link]) => link),
        decorrelationM,
      );
      const sds = byKey.map((_, i) => Math.sqrt(among(i, i)));
      const entry = (i: number, j: number) => (i === j ? 1 : among(i, j) / (sds[i] * sds[j]));
      const drawn = gaussianSampler({ covariance: { size: byKey.length, entry }, seed: context.seed }).draw(
        0,
      );
      return new Map(byKey.map(([key], i) => [key, sds[i] * drawn[i]]));
    }
    function valueOf(link: Ends): number {
      const value = (values ??= draw()).get(keyOf(link));
      if (value !== undefined) return value;
      throw new InputError(
        `The link from (${link.from}) to (${link.to}) is not among links. Add it, or use the method "nesh", which takes any.`,
      );
    }
    return { ...lineProcess(decorrelationM), sample: (wanted) => Float64Array.from(wanted, valueOf) };
  },
});
