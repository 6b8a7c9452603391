import { gaussLegendre, type QuadratureRule } from "./quadrature.js";

const ORDER = 10;
const MAX_PANELS = 20_000;
let rule: QuadratureRule | undefined;

/** The Gauss sum over a panel. */
function panelSum(f: (x: number) => number, from: number, to: number): number {
  const { nodes, weights } = (rule ??= gaussLegendre(ORDER));
  let sum = 0;
  for (let i = 0; i < ORDER; i++) sum += weights[i] * f(from + (to - from) * nodes[i]);
  return sum * (to - from);
}

/**
 * Halves the panels between `cuts` until ten Gauss nodes integrate `f` over each to within `tolerance`, which
 * closes in on jumps and kinks. Returns the new cuts, in rising order.
 */
export function smoothPanels(f: (x: number) => number, cuts: readonly number[], tolerance: number): number[] {
  const refined = [cuts[0]];
  function refine(from: number, to: number, whole: number): void {
    // Off centre, since a symmetric rule cannot see a jump close to a panel's middle.
    const middle = from + 0.46 * (to - from);
    const [left, right] = [panelSum(f, from, middle), panelSum(f, middle, to)];
    // No node lies within 1 % of an end, so a jump there shows only against the end itself.
    const margin = 0.02 * (to - from);
    const bendAt = (end: number, inward: number) =>
      Math.abs(
        [1, -6, 15, -20, 15, -6, 1].reduce((sum, w, k) => sum + w * f(end + (1e-9 + k / 4) * inward), 0),
      );
    const error = Math.abs(left + right - whole) + margin * (bendAt(from, margin) + bendAt(to, -margin));
    if (!(error > tolerance) || middle === from || middle === to || refined.length > MAX_PANELS)
      refined.push(to);
    else {
      refine(from, middle, left);
      refine(middle, to, right);
    }
  }
  for (let i = 1; i < cuts.length; i++) refine(cuts[i - 1], cuts[i], panelSum(f, cuts[i - 1], cuts[i]));
  return refined;
}

/** Ten Gauss nodes on each panel between `cuts`, after splitting those longer than `maxWidth`. */
export function panelRule(cuts: readonly number[], maxWidth = Infinity): QuadratureRule {
  const unit = (rule ??= gaussLegendre(ORDER));
  const [nodes, weights]: number[][] = [[], []];
  for (let i = 1; i < cuts.length; i++) {
    const count = Math.max(1, Math.ceil((cuts[i] - cuts[i - 1]) / maxWidth));
    const width = (cuts[i] - cuts[i - 1]) / count;
    for (let k = 0; k < count * ORDER; k++) {
      nodes.push(cuts[i - 1] + width * (Math.floor(k / ORDER) + unit.nodes[k % ORDER]));
      weights.push(width * unit.weights[k % ORDER]);
    }
  }
  return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
}
