// Agrawal and Patwari (2009), section V-E.
import { numberField, orNone, type Point, withDefault } from "@shadowfield/core";
import { objectField, requireNumber } from "@shadowfield/core/parts";
import type { LinkModel } from "@shadowfield/links";
import { betaCdf, sampleQuantile } from "@shadowfield/numerics";
import { distanceBetween } from "../rows.js";
import { type MeasuredNetwork, type ResidualLink, residualNetworks } from "./networks.js";

/** Which pairs of links count as alike, and which kinds to list. */
export interface GeometryOptions {
  /** Distances between ends are compared to this. Default: a tenth of a short link. */
  readonly toleranceM?: number;
  /** Default 30. */
  readonly leastPairs?: number;
  /** Adds the correlation that this model gives. */
  readonly model?: Pick<LinkModel, "covariance">;
}

/** Pairs of links that coincide after a shift, a turn or a reflection. */
export interface LinkGeometry {
  /** One such pair, the shorter link first. */
  readonly linksM: readonly (readonly [Point, Point])[];
  /** How many have this geometry. */
  readonly pairs: number;
  /** Pearson's, of the residuals. */
  readonly correlation: number;
  /** Of the t test that it is 0. Pairs share links, so this is approximate. */
  readonly pValue: number;
  /** What the `model` of the options gives; `null` without one. */
  readonly modelCorrelation: number | null;
}

const MAX_PAIRS = 3.2e6;

interface Sums {
  readonly example: readonly [ResidualLink, ResidualLink];
  readonly values: Float64Array;
}

/** The measured correlation for each geometry of two links that recurs, the most correlated first. It suits nodes on a grid. */
export function linkGeometries(
  measured: readonly MeasuredNetwork[],
  options: GeometryOptions = {},
): LinkGeometry[] {
  const { leastPairs, model, ...given } = objectField({
    toleranceM: orNone(numberField({ above: 0 })),
    leastPairs: withDefault(numberField({ integer: true, min: 3 }), 30),
    model: orNone({ read: (value) => value as LinkModel, schema: {} }),
  }).read(options, "");
  const { networks } = residualNetworks(measured);
  requireNumber(
    "The number of pairs of links",
    networks.reduce((sum, { length }) => sum + (length * length) / 2, 0),
    { max: MAX_PAIRS, remedy: "Use fewer links." },
  );
  const toleranceM =
    given.toleranceM ??
    sampleQuantile(
      networks.flat().map(({ distanceM }) => distanceM),
      0.02,
    ) / 10;
  const steps = (a: Point, b: Point) => Math.round(distanceBetween(a, b) / toleranceM);
  /** The six distances fix the shape; of the four ways to name the ends, the least stands for all. */
  function keyOf({ ends: [a, b] }: ResidualLink, { ends: [c, d] }: ResidualLink): string {
    const [ac, ad, bc, bd] = [steps(a, c), steps(a, d), steps(b, c), steps(b, d)];
    return `${steps(a, b)} ${steps(c, d)} ${
      [
        [ac, ad, bc, bd],
        [ad, ac, bd, bc],
        [bc, bd, ac, ad],
        [bd, bc, ad, ac],
      ]
        .map(String)
        .sort()[0]
    }`;
  }
  const found = new Map<string, Sums>();
  for (const links of networks)
    links.forEach((one, i) => {
      for (const other of links.slice(0, i)) {
        const gap = steps(...one.ends) - steps(...other.ends);
        const example =
          gap < 0 || (gap === 0 && keyOf(one, other) < keyOf(other, one))
            ? ([one, other] as const)
            : ([other, one] as const);
        const key = keyOf(...example);
        if (!found.has(key)) found.set(key, { example, values: new Float64Array(6) });
        const [x, y] = example.map(({ residualDb }) => residualDb);
        [1, x, y, x * x, y * y, x * y].forEach((value, k) => ((found.get(key) as Sums).values[k] += value));
      }
    });
  return [...found.values()]
    .filter(({ values }) => values[0] >= leastPairs)
    .map(({ example, values: [pairs, x, y, xx, yy, xy] }) => {
      const correlation = (pairs * xy - x * y) / Math.sqrt((pairs * xx - x * x) * (pairs * yy - y * y)) || 0;
      const [first, second] = example.map(({ ends }) => ends);
      const modelCorrelation =
        model &&
        model.covariance(first, second) /
          Math.sqrt(model.covariance(first, first) * model.covariance(second, second));
      return {
        linksM: [first, second],
        pairs,
        correlation,
        pValue: betaCdf(Math.max(0, 1 - correlation ** 2), (pairs - 2) / 2, 0.5),
        modelCorrelation,
      };
    })
    .sort((a, b) => b.correlation - a.correlation);
}
