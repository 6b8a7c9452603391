import { numberField } from "@shadowfield/core";
import { logBesselK, logGamma } from "@shadowfield/numerics";
import { findCrossing } from "@shadowfield/numerics/parts";

export const smoothnessField = numberField({
  min: 0.05,
  max: 100,
  remedy: "Below that range use a nugget, and above it the gaussian model.",
});

const CLOSED_FORMS: Readonly<Record<number, (x: number) => number>> = {
  0.5: (x) => Math.exp(-x),
  1.5: (x) => (1 + x) * Math.exp(-x),
  2.5: (x) => (1 + x + (x * x) / 3) * Math.exp(-x),
};

/** Polynomials of this many terms, each over this share of a unit of ln x, are good to rounding. */
const [TERMS, PIECES_PER_UNIT] = [9, 6];
/** The range of ln x that they cover. */
const [LEAST_LOG, GREATEST_LOG] = [-12, 7];

/** Interpolates a smooth function of ln x at Chebyshev's nodes. Each piece is worked out on first use, so a value never depends on earlier calls. */
function interpolated(exact: (logX: number) => number): (logX: number) => number {
  const pieces = new Array<Float64Array | undefined>((GREATEST_LOG - LEAST_LOG) * PIECES_PER_UNIT);
  const nodes = Float64Array.from({ length: TERMS }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / TERMS));
  function dividedDifferences(piece: number): Float64Array {
    const terms = Float64Array.from(nodes, (node) =>
      exact(LEAST_LOG + (piece + (node + 1) / 2) / PIECES_PER_UNIT),
    );
    for (let order = 1; order < TERMS; order++)
      for (let k = TERMS - 1; k >= order; k--)
        terms[k] = (terms[k] - terms[k - 1]) / (nodes[k] - nodes[k - order]);
    return terms;
  }
  return (logX) => {
    const place = (logX - LEAST_LOG) * PIECES_PER_UNIT;
    if (!(place >= 0 && place < pieces.length)) return exact(logX);
    const piece = Math.floor(place);
    const terms = (pieces[piece] ??= dividedDifferences(piece));
    const at = 2 * (place - piece) - 1;
    let sum = 0;
    for (let k = TERMS - 1; k >= 0; k--) sum = sum * (at - nodes[k]) + terms[k];
    return sum;
  };
}

/** 2^(1−ν) x^ν K_ν(x) / Γ(ν), and the x at which it is 1/e. */
export function maternShape(nu: number): { shape: (x: number) => number; decorrelation: number } {
  const logScale = (1 - nu) * Math.LN2 - logGamma(nu);
  const logShape = (logX: number, x = Math.exp(logX)) => logScale + nu * logX + logBesselK(nu, x);
  const shapeBy = (logOf: typeof logShape) =>
    CLOSED_FORMS[nu] ??
    ((x: number) => (x < 1e-140 ? 1 : x > 1e4 ? 0 : Math.min(1, Math.exp(logOf(Math.log(x), x)))));
  const exact = shapeBy(logShape);
  return {
    shape: shapeBy(interpolated(logShape)),
    decorrelation: findCrossing((x) => 1 / Math.E - exact(x), 0, 40),
  };
}
