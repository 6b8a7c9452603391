import { defineDistanceModel, disprovedBy, provedBy } from "../define.js";
import { distanceFields, type DistanceOptions, positiveField } from "../shapes.js";

/** Parameters of {@link poweredExponential}. */
export interface PoweredExponentialOptions extends DistanceOptions {
  /** The power ν: 1 is the exponential model and 2 the Gaussian. */
  readonly nu: number;
}

/** No one spacing serves every ν: the paper's 0.2 D misses 2.05, and is lost in rounding at 50. */
function worstTriple(at: (distanceM: number) => number, decorrelationM: number): number[][] {
  const least = (stepM: number) => at(2 * stepM) - Math.hypot(at(2 * stepM), Math.sqrt(8) * at(stepM));
  const stepM = Array.from(
    { length: 80 },
    (_, k) => decorrelationM * Number((0.9 ** k).toPrecision(2)),
  ).reduce((best, next) => (least(next) < least(best) ? next : best));
  return [0, 1, 2].map((i) => [decorrelationM + i * stepM, 0]);
}

/** exp(−(d/D)^ν). Feasible in every dimension for ν ≤ 2, and in none beyond. Catrein and Mathar (2008). */
export const poweredExponential = defineDistanceModel<"powered-exponential", PoweredExponentialOptions>({
  kind: "powered-exponential",
  summary: "An exponential in a power of the distance. Feasible for nu up to 2.",
  formula: "exp(-(d / decorrelationM)^nu)",
  source: "Catrein and Mathar (2008)",
  equation: 23,
  publishedViolations: { always: [7] },
  parameters: { ...distanceFields, nu: positiveField },
  example: { decorrelationM: 20, nu: 0.9682 },
  behaviour({ decorrelationM, nu }) {
    const at = (distanceM: number) => Math.exp(-((distanceM / decorrelationM) ** nu));
    return {
      at,
      feasibility:
        nu <= 2
          ? provedBy("It is a mixture of Gaussian functions, whose spectrum is positive in every dimension.")
          : disprovedBy("with nu above 2, three close points in line", () => worstTriple(at, decorrelationM)),
    };
  },
});
