import type { Interval } from "@shadowfield/model";
import { findRoot } from "@shadowfield/numerics";
import { MAX_ANGLE, type Surface, type Trial } from "./surface.js";

/** Half the 95 % point of χ² with one degree of freedom. */
const DROP = 1.9207;
/** The weight of each end of a 95 % interval, beside its middle, that gives a normal's variance. */
const END_WEIGHT = 1 / (4 * DROP);

/** Profile intervals, and by how much the covariance's uncertainty widens each slope's standard error. */
export function profile({ climb, trialAt, boundsOf, isLarge, size }: Surface, best: Trial) {
  const { kind } = best;
  const trials = [best];
  const roomIn = (trial: Trial) => DROP - (best.logLikelihood - trial.logLikelihood);

  /** Goes from `from` toward `limit` until the likelihood has dropped. The root of the drop is nearly straight. */
  function edge(
    from: number,
    limit: number,
    step: number,
    tolerance: number,
    trialFor: (at: number) => Trial,
  ) {
    const reach = Math.abs(limit - from);
    let trial = best;
    function miss(away: number): number {
      if (away <= 0) return -Math.sqrt(DROP);
      trials.push((trial = trialFor(from + Math.sign(limit - from) * Math.min(away, reach))));
      const gap = Math.sqrt(Math.max(0, DROP - roomIn(trial))) - Math.sqrt(DROP);
      return Math.abs(gap) < tolerance || (away >= reach && gap < 0) ? 0 : gap;
    }
    const isOpen = findRoot(miss, 0, step, 1e-3) >= reach && roomIn(trial) > 0;
    return { trial, isOpen };
  }
  let last = best;
  const atScale = (logScale: number) =>
    (last = climb(
      kind,
      last.at.with(0, logScale).with(1, Math.max(0.05, Math.abs(last.at[1]))),
      [1],
      isLarge ? 0.1 : 0.003,
    ));
  const [shortest, longest] = boundsOf(kind)[0].map((limit) => {
    last = best;
    return edge(best.at[0], limit, Math.min(1, 10 / Math.sqrt(size)), isLarge ? 0.04 : 0.002, atScale);
  });
  // The rest of the region's outline, across the nugget's share at three scales.
  for (const { at } of [
    best,
    ...[shortest, longest].map(({ trial }) =>
      atScale(best.at[0] + Math.max(-1, Math.min(1, 0.6 * (trial.at[0] - best.at[0])))),
    ),
  ])
    for (const limit of [0, MAX_ANGLE])
      edge(Math.abs(at[1]), limit, 1.5 / Math.sqrt(size), 0.04, (angle) => trialAt(kind, at.with(1, angle)));

  const inside = trials.filter((trial) => roomIn(trial) > -0.15);
  // What a trial leaves of the drop may go to the total variance, whose logarithm has a variance of 2 / freedom.
  const spanOf = (key: "sigmaDb" | "nuggetDb") =>
    [-1, 1].map(
      (side) =>
        side *
        Math.max(
          ...inside.map(
            (trial) =>
              side * trial[key] * Math.exp(side * Math.sqrt(Math.max(0, roomIn(trial)) / trial.freedom)),
          ),
        ),
    );
  const [sigmas, nuggets] = [spanOf("sigmaDb"), spanOf("nuggetDb")];
  const varianceIn = ({ variance, regression }: Trial, k: number) =>
    variance * regression.slopeCovariance[k][k] + (regression.slopes[k] - best.regression.slopes[k]) ** 2;
  return {
    decorrelationM: [shortest, longest].map(({ trial, isOpen }) =>
      isOpen ? null : Math.exp(trial.at[0]),
    ) as unknown as Interval,
    sigmaDb: [sigmas[0], longest.isOpen ? null : sigmas[1]] as Interval,
    nuggetDb: [nuggets[0], nuggets[1]] as Interval,
    widenings: best.regression.slopes.map((_, k) =>
      Math.sqrt(
        Math.max(
          1,
          1 +
            END_WEIGHT *
              ((varianceIn(shortest.trial, k) + varianceIn(longest.trial, k)) / varianceIn(best, k) - 2),
        ),
      ),
    ),
  };
}
