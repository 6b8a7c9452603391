import type { AuditCheck, AuditInput, AuditOptions, Finding, Outcome } from "./api.js";
import { auditContext, type Context } from "./context.js";
import { checkAntenna, checkAveraging, checkChannels, checkHeights, checkOffsets } from "./equipment.js";
import { checkDrift, checkLaw, checkOrder, checkOutliers, checkSensitivity } from "./residuals.js";
import { checkMarkers, checkResponse } from "./values.js";

const CHECKS: Readonly<Record<AuditCheck, (context: Context) => Outcome>> = {
  markers: ({ suspects }) => checkMarkers(suspects),
  impossible: ({ impossible }) => impossible,
  outliers: checkOutliers,
  offsets: checkOffsets,
  response: ({ all, suspects, settings }) => checkResponse(all.rssDbm, suspects, settings.responseCurve),
  antenna: checkAntenna,
  "height-and-sight": checkHeights,
  "time-averaging": checkAveraging,
  channels: checkChannels,
  "model-order": checkOrder,
  sensitivity: checkSensitivity,
  "residual-law": checkLaw,
  "drift-and-dependence": checkDrift,
};

/**
 * What is wrong with a set of readings, and what to do about it. Levels alone are enough to start with; each further
 * column makes more checks possible.
 * @example
 * const survey = { distancesM: [1, 2, 5, 10, 20, 50], rssDbm: [-40, -47, -54, -61, 127, -78] };
 * auditSurvey(survey).filter(({ status }) => status === "warn");
 */
export function auditSurvey(input: AuditInput, options: AuditOptions = {}): Finding[] {
  const context = auditContext(input, options);
  return Object.entries(CHECKS).map(([check, run]) => ({ check: check as AuditCheck, ...run(context) }));
}
