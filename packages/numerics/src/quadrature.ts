import { findCrossing } from "./roots.js";

/** A quadrature rule. */
export interface QuadratureRule {
  /** Where the integrand is taken. */
  readonly nodes: Float64Array;
  /** One for each node. */
  readonly weights: Float64Array;
}

/** The Gauss-Legendre rule on [0, 1], exact for polynomials of degree below 2 × `order`. */
export function gaussLegendre(order: number): QuadratureRule {
  const nodes = new Float64Array(order);
  const weights = new Float64Array(order);
  for (let i = 0; i < order; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let previous = 1;
      let legendre = x;
      for (let k = 2; k <= order; k++) {
        const next = ((2 * k - 1) * x * legendre - (k - 1) * previous) / k;
        previous = legendre;
        legendre = next;
      }
      slope = (order * (x * legendre - previous)) / (x * x - 1);
      x -= legendre / slope;
    }
    nodes[i] = (1 + x) / 2;
    weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

/**
 * Gauss-Legendre after the substitution x = sin²(πt/2), for integrands that behave like a square root
 * at either end, as the length of an arc does where a circle touches an edge.
 */
export function endCrowdedRule(order: number): QuadratureRule {
  const { nodes, weights } = gaussLegendre(order);
  const stretched = weights.map((weight, i) => weight * Math.sin(Math.PI * nodes[i]));
  const total = stretched.reduce((sum, weight) => sum + weight);
  return {
    nodes: nodes.map((t) => Math.sin((Math.PI * t) / 2) ** 2),
    weights: stretched.map((weight) => weight / total),
  };
}

/** The Gauss-Hermite rule for the mean over a standard normal, so its weights sum to 1. For orders up to 100. */
export function gaussHermite(order: number): QuadratureRule {
  // The orthonormal polynomials of degree order − 1 and order.
  function lastTwo(x: number): [number, number] {
    let [previous, current] = [0, 1];
    for (let k = 1; k <= order; k++)
      [previous, current] = [current, (x * current - Math.sqrt(k - 1) * previous) / Math.sqrt(k)];
    return [previous, current];
  }
  const nodes: number[] = [];
  // The roots lie within 2√order, and are more than 3/√order apart.
  const step = 1 / Math.sqrt(order);
  for (let x = -2 * Math.sqrt(order) - step / 3; nodes.length < order; x += step) {
    const sign = Math.sign(lastTwo(x + step)[1]);
    if (Math.sign(lastTwo(x)[1]) !== sign) nodes.push(findCrossing((y) => sign * lastTwo(y)[1], x, x + step));
  }
  return {
    nodes: Float64Array.from(nodes),
    weights: Float64Array.from(nodes, (x) => 1 / (order * lastTwo(x)[0] ** 2)),
  };
}
