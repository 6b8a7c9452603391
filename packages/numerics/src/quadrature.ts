/** A quadrature rule on [0, 1]. */
export interface QuadratureRule {
  readonly nodes: Float64Array;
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
      let [previous, legendre] = [1, x];
      for (let k = 2; k <= order; k++) {
        [previous, legendre] = [legendre, ((2 * k - 1) * x * legendre - (k - 1) * previous) / k];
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
