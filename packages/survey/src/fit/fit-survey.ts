import { fitWithSensitivity } from "@shadowfield/channel";
import { booleanField, choiceField, InputError, numberField, orNone, withDefault } from "@shadowfield/core";
import { longRunFields, objectField } from "@shadowfield/core/parts";
import { residualOf } from "@shadowfield/kriging/parts";
import type { FittedKind, Interval } from "@shadowfield/model";
import { withFittedCovariance } from "@shadowfield/model/parts";
import { studentQuantile } from "@shadowfield/numerics";
import type { FitOptions, Survey, SurveyFit } from "../api.js";
import { rowSites } from "../likelihood/sites.js";
import { readRows, type Rows, subset } from "../rows.js";
import { chooseTrend, describeTrend, type Trend, trendFields } from "../trend.js";
import { estimate, type Estimates, independentEstimates, parametersOf } from "./estimates.js";
import { FAMILIES } from "./families.js";
import { contradicted } from "./outliers.js";
import { validateBlocks } from "./validation.js";

const KINDS = Object.keys(FAMILIES) as FittedKind[];
const optionsField = objectField({
  ...trendFields,
  correlation: withDefault(choiceField([...KINDS, "auto", "none"]), "auto"),
  likelihood: withDefault(choiceField(["reml", "ml"]), "reml"),
  robust: withDefault(booleanField(), false),
  sensitivityDbm: orNone(numberField()),
  validate: withDefault(booleanField(), true),
  ...longRunFields,
});
type Settings = ReturnType<typeof optionsField.read>;

function kindsFor({ points }: Rows, { correlation }: Settings): FittedKind[] {
  const isSpatial = points?.some((point) => (point[2] ?? 0) !== (points[0][2] ?? 0));
  if (isSpatial && correlation === "disc-overlap")
    throw new InputError(
      'The model "disc-overlap" is infeasible in space. Drop the heights, or choose another.',
    );
  return correlation === "none"
    ? []
    : correlation === "auto"
      ? KINDS.filter((kind) => !isSpatial || kind !== "disc-overlap")
      : [correlation];
}

const residualsOf = (rows: Rows, trend: Trend, found: Estimates) =>
  Float64Array.from(rowSites(rows, trend), (site) => residualOf(found, site));

/** The rows that are left once outliers are set aside. Those inflate the first fit, so the search runs twice. */
function withoutOutliers(rows: Rows, settings: Settings): number[] {
  let kept = [...rows.rssDbm.keys()];
  for (let round = 0; round < 2; round++) {
    const [trend, kinds] = [chooseTrend(subset(rows, kept), settings), kindsFor(rows, settings).slice(0, 1)];
    const found = estimate(subset(rows, kept), trend, kinds, "reml", settings);
    const outliers = new Set(
      contradicted(
        rows,
        residualsOf(rows, trend, found),
        found.covariance ? parametersOf(found.covariance) : { sigmaDb: 1 },
      ),
    );
    kept = [...rows.rssDbm.keys()].filter((i) => !outliers.has(i));
    if (outliers.size === 0) break;
  }
  return kept;
}

/** The threshold's likelihood takes the readings as independent. So it gives the slope and the spread, and the received readings the rest. */
function corrected(
  found: Estimates,
  received: Rows,
  all: Rows,
  trend: Trend,
  sensitivityDbm: number,
): Estimates {
  if (!all.distancesM || all.transmitters.length > 1 || trend.startsM.length !== 1 || !trend.hasOffsets)
    throw new InputError(
      "A sensitivity needs one transmitter at known distances, and one free slope with a free level.",
    );
  const fit = fitWithSensitivity({
    distancesM: all.distancesM,
    rssDbm: all.rssDbm,
    sensitivityDbm,
    referenceM: trend.minDistanceM,
  });
  const plain = independentEstimates(received, trend);
  const factor = fit.sigmaDb / plain.totalDb;
  const scaled = (interval: Interval) => interval.map((end) => end && factor * end) as unknown as Interval;
  const { covariance, intervals } = found;
  return {
    ...found,
    slopes: [fit.exponent],
    offsets: [fit.referenceDbm - 10 * fit.exponent * Math.log10(trend.startsM[0] / trend.minDistanceM)],
    exponentErrors: [(fit.exponentError * found.exponentErrors[0]) / plain.exponentErrors[0]],
    totalDb: factor * found.totalDb,
    covariance: covariance && {
      ...covariance,
      sigmaDb: factor * covariance.sigmaDb,
      nuggetDb: factor * covariance.nuggetDb,
    },
    intervals: { ...intervals, sigmaDb: scaled(intervals.sigmaDb), nuggetDb: scaled(intervals.nuggetDb) },
    warnings: [
      ...found.warnings,
      `Allowing for the sensitivity moved the exponent from ${found.slopes[0].toFixed(2)} to ${fit.exponent.toFixed(2)}.`,
    ],
  };
}

/**
 * Fits the path loss and the correlation of the shadowing together. What the survey cannot identify is `null`, with a warning.
 * @example
 * const pointsM = [[10, 0], [30, 5], [80, 20], [150, -40], [300, 60]];
 * const survey = { pointsM, rssDbm: [-58, -74, -83, -96, -101], transmitterM: [0, 0] };
 * const { pathLoss, sigmaDb, nuggetDb, correlation } = fitSurvey(survey);
 */
export function fitSurvey(survey: Survey, options: FitOptions = {}): SurveyFit {
  const [all, settings] = [readRows(survey), optionsField.read(options, "")];
  const { sensitivityDbm, robust, likelihood } = settings;
  const heard = [...all.rssDbm.keys()].filter((i) => all.rssDbm[i] > (sensitivityDbm ?? -Infinity));
  if (heard.length === 0)
    throw new InputError(`No reading is above the sensitivity of ${sensitivityDbm} dBm.`);
  const kept = robust ? withoutOutliers(subset(all, heard), settings).map((k) => heard[k]) : heard;
  const isKept = new Set(kept);
  const outliers = heard.filter((i) => !isKept.has(i));
  const rows = subset(all, kept);
  let trend = chooseTrend(rows, settings);
  let obstacle = rows.distancesM
    ? "the readings are all at one distance"
    : "there are no distances, and no position of a transmitter";
  let found = estimate(rows, trend, kindsFor(rows, settings), likelihood, settings);
  if (found.slopes.length === 1 && !(found.slopes[0] >= 0 && found.slopes[0] <= 10)) {
    obstacle = `the readings give ${found.slopes[0].toFixed(2)} ± ${(2 * found.exponentErrors[0]).toFixed(2)}, which no path has. Check the transmitter's position, and that the readings are levels and not losses`;
    trend = { ...trend, startsM: [], hasOffsets: true, known: () => 0 };
    found = estimate(rows, trend, kindsFor(rows, settings), likelihood, settings);
  }
  if (sensitivityDbm !== null)
    found = corrected(
      found,
      rows,
      subset(
        all,
        [...all.rssDbm.keys()].filter((i) => isKept.has(i) || all.rssDbm[i] <= sensitivityDbm),
      ),
      trend,
      sensitivityDbm,
    );

  const { covariance, isIdentified, slopes, exponentErrors } = found;
  const { pathLoss, powersDbm } = describeTrend(trend, settings, slopes, found.offsets);
  const reach = studentQuantile(0.975, found.freedom);
  const warnings = [...found.warnings];
  if (!pathLoss) warnings.unshift(`The exponent cannot be identified: ${obstacle}.`);
  if (slopes.length === 1 && reach * exponentErrors[0] > Math.max(1, slopes[0]))
    warnings.push(
      `The exponent is only known to within ± ${(reach * exponentErrors[0]).toFixed(1)}. Measure over a wider range of distances.`,
    );
  return withFittedCovariance<SurveyFit>({
    pathLoss,
    ...(covariance && isIdentified
      ? parametersOf(covariance)
      : { sigmaDb: found.totalDb, nuggetDb: null, correlation: null }),
    transmitters: all.transmitters.map((own, k) => ({ ...own, powerDbm: powersDbm[k] })),
    fit: {
      rows: kept.length,
      method: found.method,
      isExact: found.isExact,
      exponentErrors: settings.exponent === null ? exponentErrors : [0],
      intervals: {
        exponents: slopes.map((slope, k) => [
          slope - reach * exponentErrors[k],
          slope + reach * exponentErrors[k],
        ]),
        ...found.intervals,
      },
      decorrelationM: covariance && isIdentified ? Math.exp(covariance.at[0]) : null,
      logLikelihood: found.logLikelihood,
      candidates: found.candidates,
      workingModel: covariance && !isIdentified ? parametersOf(covariance) : null,
      outdoorModel: found.outdoorModel,
      outliers: robust ? outliers : null,
      validation:
        covariance && settings.validate
          ? validateBlocks(rows, trend, covariance, found.outdoorModel, settings)
          : null,
    },
    residualsDb: residualsOf(all, trend, found),
    warnings,
  });
}
