// Zanella (2016), sections VIII, X and XI.
import { fitSlopes, fitWithSensitivity } from "@shadowfield/channel";
import { randomStreams } from "@shadowfield/core";
import { unlessRefused } from "@shadowfield/core/parts";
import { indexOf } from "@shadowfield/kriging/parts";
import { minimize, normalCdf, sampleMean, sampleQuantile, sampleVariance } from "@shadowfield/numerics";
import { groupedBy, robustSpread } from "@shadowfield/numerics/parts";
import { rowSites } from "../likelihood/sites.js";
import { thinned } from "../rows.js";
import { levelled } from "../trend.js";
import { needs, type Outcome, pass, warn } from "./api.js";
import type { Context } from "./context.js";

/** Correlated readings overstate any evidence, so tests take at most this many links, evenly spread. */
const TESTED = 300;
const REPLICATES = 400;

export function checkOutliers({ residuals, kept }: Context): Outcome {
  if (!residuals || residuals.length < 10) return needs("at least 10 readings with distances or positions");
  const { center, spread } = robustSpread(residuals);
  // About one normal reading in ten surveys of this size is further out.
  const limit = Math.max(3.5, Math.sqrt(2 * Math.log(2 * residuals.length)));
  const rows = kept.filter((_, k) => spread > 1e-9 && Math.abs(residuals[k] - center) > limit * spread);
  const summary = `${rows.length || "No"} readings lie over ${(limit * spread).toFixed(0)} dB from the path loss.`;
  return rows.length > 0
    ? warn(rows.length, summary, "Check their positions and levels, or use the robust fit.", rows)
    : pass(0, summary);
}

export function checkOrder({ rows, links, trend, line }: Context): Outcome {
  const { distancesM } = rows;
  if (!distancesM || !line?.slopes.length) return needs("readings at several distances");
  const levels = levelled(rows, distancesM, trend.minDistanceM);
  const some = thinned(
    links.toSorted(([i], [j]) => distancesM[i] - distancesM[j]),
    TESTED,
  );
  const [nearM, farM] = [0.01, 0.99].map((p) => Math.max(trend.minDistanceM, sampleQuantile(distancesM, p)));
  const decades = Math.log10(farM / nearM);
  if (line.slopes[0] <= 0)
    return warn(
      line.slopes[0],
      `The level does not fall with distance: the exponent is ${line.slopes[0].toFixed(2)}.`,
      "Check the transmitter's position, and the readings' sign.",
    );
  const meansOf = (list: readonly number[]) => some.map((own) => sampleMean(own.map((i) => list[i])));
  const { exponents = line.slopes } =
    unlessRefused(() =>
      fitSlopes({
        distancesM: meansOf(distancesM),
        rssDbm: meansOf(levels),
        referenceM: trend.minDistanceM,
        maxSlopes: some.length < 30 ? 1 : 4,
      }),
    ) ?? {};
  const summary = `The readings suggest ${exponents.length === 1 ? "one slope" : `the slopes ${exponents.map((slope) => slope.toFixed(1)).join(", ")}`}, over ${decades.toFixed(1)} decades of distance.`;
  if (decades < 0.95) return warn(decades, summary, "Widen the survey to at least a decade.");
  const isOdd = exponents.length > 3 || exponents.some((slope, k) => slope <= 0 || slope < exponents[k - 1]);
  return isOdd
    ? warn(
        exponents.length,
        summary,
        "True slopes steepen with distance, so suspect a noise floor, an antenna's null or shadowing. Use fewer slopes.",
      )
    : pass(exponents.length, summary);
}

export function checkSensitivity({ all, rows, suspects, settings, trend }: Context): Outcome {
  const lowestDbm = rows.rssDbm.reduce((least, level) => Math.min(least, level));
  const floor = suspects.find(({ reason }) => reason === "floor");
  const sensitivityDbm =
    settings.sensitivityDbm ?? (floor || settings.lostRows > 0 ? lowestDbm - 1e-6 : null);
  const { distancesM } = rows;
  if (sensitivityDbm === null || !distancesM || all.transmitters.length > 1)
    return needs("the receiver's sensitivity, and distances from one transmitter");
  const some = thinned([...distancesM.keys()], 20_000);
  const fit = unlessRefused(() =>
    fitWithSensitivity({
      distancesM: some.map((i) => distancesM[i]),
      rssDbm: some.map((i) => rows.rssDbm[i]),
      sensitivityDbm,
      referenceM: trend.minDistanceM,
    }),
  );
  if (!fit)
    return warn(
      sensitivityDbm,
      `The readings lie too near ${sensitivityDbm.toFixed(0)} dBm to fix a slope.`,
      "Measure nearer the transmitter.",
    );
  const beyond = distancesM.filter((distanceM) => distanceM > fit.criticalDistanceM).length;
  const summary = `${beyond || "No"} readings are from beyond ${Number(fit.criticalDistanceM.toPrecision(3))} m, where packets start to fall below ${sensitivityDbm.toFixed(0)} dBm.`;
  return beyond === 0
    ? pass(0, summary)
    : warn(
        beyond,
        `${summary} Allowing for that moves the exponent from ${fit.naiveExponent.toFixed(2)} to ${fit.exponent.toFixed(2)}.`,
        "Give the sensitivity to the fit.",
      );
}

function standardized(values: readonly number[]): number[] {
  const [mean, spread] = [sampleMean(values), Math.sqrt(sampleVariance(values))];
  return values.map((value) => (value - mean) / spread).sort((a, b) => a - b);
}

const kolmogorov = (scores: readonly number[]) =>
  scores.reduce(
    (most, score, k) => Math.max(most, Math.abs(normalCdf(score) - (k + 0.5) / scores.length)),
    0,
  );

export function checkLaw({ residuals, links }: Context): Outcome {
  const values = thinned(links, TESTED).map((own) => sampleMean(own.map((i) => Number(residuals?.[i]))));
  if (!residuals || values.length < 8 || !(sampleVariance(values) > 1e-12))
    return needs("at least 8 links with distances or positions");
  const [scores, random] = [standardized(values), randomStreams(0, "normality").at(0)];
  // The mean and spread were fitted, so the test's own law comes from simulation.
  const beyond = Array.from({ length: REPLICATES }, () =>
    kolmogorov(standardized(scores.map(() => random.normal()))),
  ).filter((gap) => gap >= kolmogorov(scores)).length;
  const p = (beyond + 1) / (REPLICATES + 1);
  if (p >= 0.05) return pass(p, `The residuals could be normal (p = ${p.toFixed(2)}).`);
  const gumbel = minimize(
    ([center, logWidth]) =>
      sampleMean(
        scores.map((score) => (score - center) / Math.exp(logWidth)).map((z) => logWidth - z + Math.exp(z)),
      ),
    [0.45, -0.25],
  );
  const isGumbel = gumbel.value < Math.log(2 * Math.PI * Math.E) / 2;
  return warn(
    p,
    `The residuals are not normal (p = ${p.toFixed(3)}); Gumbel's law, that of fading in dB, fits ${isGumbel ? "better" : "no better"}.`,
    isGumbel
      ? "Average out the fading, over channels or a few wavelengths."
      : "Look for a mix of conditions, or use the robust fit.",
  );
}

/** The correlation of each residual with that of the nearest other position. */
function nearCorrelation({ rows, trend, residuals }: Context): number | null {
  if (!rows.points || !residuals || residuals.length < 20) return null;
  const sites = rowSites(rows, trend);
  const pairs = [...groupedBy(sites.keys(), (i) => sites[i].group).values()].flatMap((own) => {
    const index = indexOf(own.map((i) => sites[i]));
    return thinned(own, 2000).flatMap((i) => {
      const [x, y] = sites[i].point;
      return index
        .neighbors(x, y, 1, Infinity, (k) => sites[own[k]].point[0] !== x || sites[own[k]].point[1] !== y)
        .map((k) => [residuals[i], residuals[own[k]]]);
    });
  });
  return (
    sampleMean(pairs.map(([a, b]) => a * b)) / sampleMean(pairs.map(([a, b]) => (a * a + b * b) / 2)) || null
  );
}

export function checkDrift(context: Context): Outcome {
  const { timesS } = context.extras;
  const cuts = timesS && [0.25, 0.5, 0.75].map((p) => sampleQuantile(timesS, p));
  const drift = timesS && context.contrast((i) => 1 + Number(cuts?.filter((cut) => timesS[i] > cut).length));
  const near = nearCorrelation(context);
  if (!drift && near === null) return needs("times or positions");
  const [drifts, depends] = [drift && drift.spanDb > 2 && drift.isClear, near !== null && near > 0.2];
  const summary = [
    drift && `The quarters of the survey's time differ by up to ${drift.spanDb.toFixed(1)} dB.`,
    near !== null && `Neighbouring residuals correlate by ${near.toFixed(2)}.`,
  ]
    .filter(Boolean)
    .join(" ");
  const remedy = [
    drifts && "Fit each period apart.",
    depends && "Fit the correlation too: least squares would overstate its accuracy.",
  ]
    .filter(Boolean)
    .join(" ");
  const statistic = drift && (drifts || near === null) ? drift.spanDb : Number(near);
  return remedy ? warn(statistic, summary, remedy) : pass(statistic, summary);
}
