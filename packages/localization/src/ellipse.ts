import type { Point } from "@shadowfield/core";
import { fieldError, requireKeys, requireNumber } from "@shadowfield/core/parts";
import type { Ellipse, Fix, Flag } from "./api.js";

/**
 * The ellipse that holds a Gaussian error with probability `confidence`. Of a 3 × 3 covariance it takes the horizontal part.
 * The k-sigma ellipse has the confidence 1 − exp(−k²/2). Source: Patwari et al. (2005), section III.
 * @example
 * errorEllipse([[4, 0], [0, 1]]).semiMajorM; // 4.895
 */
export function errorEllipse(
  covarianceM2: readonly (readonly number[])[],
  options: { readonly confidence?: number } = {},
): Ellipse {
  const { confidence = 0.95 } = requireKeys("", options, ["confidence"]);
  requireNumber("confidence", confidence, { above: 0, below: 1 });
  const xx = requireNumber("covarianceM2[0][0]", covarianceM2?.[0]?.[0], { min: 0 });
  const yy = requireNumber("covarianceM2[1][1]", covarianceM2[1]?.[1], { min: 0 });
  const xy = requireNumber("covarianceM2[0][1]", covarianceM2[0][1]);
  const mean = (xx + yy) / 2;
  const gap = Math.hypot((xx - yy) / 2, xy);
  if (gap > mean * (1 + 1e-9))
    throw fieldError("covarianceM2", "is no covariance: its correlation lies outside -1 to 1.");
  const scale = -2 * Math.log1p(-confidence);
  return {
    semiMajorM: Math.sqrt(scale * (mean + gap)),
    semiMinorM: Math.sqrt(scale * Math.max(0, mean - gap)),
    angleDeg: ((Math.atan2(2 * xy, xx - yy) * 90) / Math.PI + 180) % 180,
    confidence,
  };
}

/** Whether an error, the truth less the estimate, lies within the ellipse. */
export function ellipseHolds({ semiMajorM, semiMinorM, angleDeg }: Ellipse, [dx, dy]: Point): boolean {
  const [cos, sin] = [Math.cos((angleDeg * Math.PI) / 180), Math.sin((angleDeg * Math.PI) / 180)];
  const part = (offset: number, axis: number) => (offset === 0 ? 0 : offset / axis);
  return Math.hypot(part(dx * cos + dy * sin, semiMajorM), part(dy * cos - dx * sin, semiMinorM)) <= 1;
}

export function fixOf(
  positionM: Point | null,
  covarianceM2: Fix["covarianceM2"],
  flags: readonly Flag[] = [],
): Fix {
  return { positionM, covarianceM2, ellipse: covarianceM2 && errorEllipse(covarianceM2), flags };
}
