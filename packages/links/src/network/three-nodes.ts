// Agrawal and Patwari (2009), section VI.
import { InputError, numberField } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { normalCdf } from "@shadowfield/numerics";
import { panelRule, smoothPanels } from "@shadowfield/numerics/parts";

/** Three equally spaced nodes in line. Spreads and correlations are those of the whole fading, the nugget included. */
export interface ThreeNodeOptions {
  /** By how much the mean level of one hop exceeds the threshold. */
  readonly marginDb: number;
  /** The path loss exponent. The direct link has 10 × `exponent` × log10(2) dB less margin. */
  readonly exponent: number;
  /** The spread of one link. */
  readonly sigmaDb: number;
  /** The correlation of a hop with the direct link. */
  readonly hopDirectRho: number;
  /** The correlation of the two hops. */
  readonly hopHopRho: number;
}

/** The probability that neither the direct link nor the relay joins the end nodes. */
export interface ThreeNodeFailure {
  /** Equation 27. */
  readonly independent: number;
  /** Equation 28, with the 1/√(2π) that it omits. It ignores `hopHopRho`. */
  readonly approximate: number;
  /** With both correlations, and no approximation. */
  readonly exact: number;
}

const rhoField = numberField({ above: -1, below: 1 });
const optionsField = objectField({
  marginDb: numberField(),
  exponent: numberField({ min: 0 }),
  sigmaDb: numberField({ above: 0 }),
  hopDirectRho: rhoField,
  hopHopRho: rhoField,
});

const tail = (z: number) => normalCdf(-z);

function integral(f: (x: number) => number, from: number, to: number): number {
  const sumOn = (cuts: number[]) => {
    const { nodes, weights } = panelRule(cuts);
    return nodes.reduce((sum, x, i) => sum + weights[i] * f(x), 0);
  };
  const even = Array.from({ length: 9 }, (_, k) => from + ((to - from) * k) / 8);
  return sumOn(smoothPanels(f, even, 1e-11 * Math.abs(sumOn(even))));
}

/** Of a standard normal's density, up to `limit`, times f. */
const below = (limit: number, f: (z: number) => number) =>
  integral(
    (z) => (Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI)) * f(z),
    Math.max(-38, Math.min(limit, 0) - 20),
    Math.max(-38, Math.min(limit, 10)),
  );

/** That either of two normals with correlation ρ is below −t, by Plackett's integral in the correlation. */
function eitherFails(t: number, rho: number): number {
  return (
    tail(t) * (2 - tail(t)) -
    integral((angle) => Math.exp(-(t * t) / (1 + Math.sin(angle))), 0, Math.asin(rho)) / (2 * Math.PI)
  );
}

/**
 * Failure of a two-hop route with a direct link beside it.
 * @example
 * threeNodeFailure({ marginDb: 10, exponent: 2, sigmaDb: 5, hopDirectRho: 0.31, hopHopRho: 0.06 }).exact; // 0.021
 */
export function threeNodeFailure(options: ThreeNodeOptions): ThreeNodeFailure {
  const { marginDb, exponent, sigmaDb, hopDirectRho: r, hopHopRho } = optionsField.read(options, "");
  const hop = marginDb / sigmaDb;
  const direct = hop - (10 * exponent * Math.log10(2)) / sigmaDb;
  const given = (hopHopRho - r * r) / (1 - r * r);
  if (given < -1)
    throw new InputError(
      `Two hops that each correlate by ${r} with the direct link must correlate by at least ${(2 * r * r - 1).toPrecision(4)} with each other. Raise hopHopRho.`,
    );
  // The margin of a hop, in its own deviations, given the direct link's fading.
  const hopAt = (z: number) => (hop + r * z) / Math.sqrt(1 - r * r);
  const relayFails = (t: number) => tail(t) * (2 - tail(t));
  return {
    independent: tail(direct) * relayFails(hop),
    // Equation 28 in terms of failures, so that a small result is no difference of numbers near 1.
    approximate: relayFails(hop) - below(direct, (z) => relayFails(hopAt(-z))),
    exact: below(-direct, (z) => eitherFails(hopAt(z), given)),
  };
}
