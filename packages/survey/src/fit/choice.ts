import type { FitDetails, FittedKind } from "@shadowfield/model";
import { FAMILIES } from "./families.js";
import type { Surface, Trial } from "./surface.js";

/** Another kind must beat the exponential by this much, since with equal criteria the familiar one serves best. */
const HANDICAP = 8;
/** Twice the gain over independent readings that shows a correlation: about the 2 % point, given that its range is free. */
const LEAST_EVIDENCE = 6;

const better = (a: Trial, b: Trial) => (b.logLikelihood > a.logLikelihood ? b : a);

/** The best covariance among these kinds; `null` if independent readings explain the survey as well. */
export function chooseCovariance(
  surface: Surface,
  kinds: readonly FittedKind[],
): { best: Trial | null; candidates: FitDetails["candidates"] } {
  const { extentM, size, isLarge, trialAt, climb } = surface;
  const starts = [0.3, 0.1, 0.03, 0.01, 0.003, 0.001].flatMap((part) =>
    [0.3, 0.9].map((angle) => trialAt("exponential", [Math.log(part * extentM), angle])),
  );
  const ranked = starts.sort((a, b) => b.logLikelihood - a.logLikelihood);
  const first = ranked
    .slice(0, isLarge ? 1 : 2)
    .map(({ at }) => climb("exponential", at))
    .reduce(better);
  const independent = trialAt("exponential", [0, Math.PI / 2]);
  if (2 * (first.logLikelihood - independent.logLikelihood) < LEAST_EVIDENCE)
    return { best: null, candidates: [] };
  // An angle of 0 is a stationary point, which a search would not leave.
  const [logScale, angle] = [Math.min(first.at[0], Math.log(extentM)), Math.max(0.15, Math.abs(first.at[1]))];
  const scored = kinds
    .map((kind) => {
      const trial =
        kind === "exponential"
          ? first
          : climb(
              kind,
              [logScale, angle, ...FAMILIES[kind].start],
              undefined,
              kinds.length > 1 ? 1 : undefined,
            );
      return {
        trial,
        criterion:
          -2 * trial.logLikelihood +
          trial.at.length * Math.log(size) +
          (kind === "exponential" ? 0 : HANDICAP),
      };
    })
    .sort((a, b) => a.criterion - b.criterion);
  // Rivals were climbed only roughly.
  const { kind, at } = scored[0].trial;
  return {
    best: kind === "exponential" ? first : climb(kind, at),
    candidates: scored.map(({ trial: { kind, logLikelihood }, criterion }) => ({
      kind,
      logLikelihood,
      criterion,
    })),
  };
}
