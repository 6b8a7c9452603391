import { groupedBy } from "@shadowfield/numerics/parts";
import { positionErrors } from "../accuracy.js";
import { fixOf } from "../ellipse.js";
import type {
  FingerprintLocator,
  FingerprintOptions,
  FingerprintSettings,
  FingerprintSurvey,
} from "./api.js";
import { averageOf, heaviest, mixtureOf } from "./guess.js";
import { gaussianMethod, landmarcMethod, rbfMethod } from "./kernels.js";
import { krigedMethod } from "./kriged.js";
import { nearestMethod } from "./nearest.js";
import { type Options, readOptions } from "./options.js";
import { boxAround, spanOf } from "./places.js";
import { rangingMethod } from "./ranging.js";
import { knownIn, onlyColumns, readSurvey, type Scan, scanOf, type Survey } from "./survey.js";
import {
  bestOf,
  blockFolds,
  crossValidate,
  type Fold,
  type Guess,
  type Method,
  senderFolds,
  type Trial,
} from "./tuning.js";
import { calibratedCovariance } from "./uncertainty.js";

interface Tuned {
  readonly settings: FingerprintSettings;
  readonly trials: readonly Trial[];
  guess(scan: Scan): Guess;
}

/** The most even first. */
const NEAREST_SHARES = [0.5, 0.35, 0.65, 0.2, 0.8, 0, 1];
/**
 * The two methods fail in different ways once devices and transmitters change, which a survey cannot show. So the
 * most even mix is taken whose held-out error is within this share of the least.
 */
const TOLERANCE = 0.02;
/** A fix is weak if its variance is over this share of that of the surveyed places themselves. */
const WEAK_SHARE = 0.7;

function tuned(method: Method, survey: Survey, folds: readonly Fold[], options: Options): Tuned {
  const { settings, trials } = bestOf(method.choices, crossValidate(method, folds, options));
  const estimator = method.fit(survey.rows, null);
  return { settings, trials, guess: (scan) => estimator(scan, [settings])[0] };
}

function tunedMaps(survey: Survey, options: Options): Tuned {
  const folds = blockFolds(survey);
  const method = krigedMethod(survey, { ...options, covariance: options.shadowing });
  const tried = crossValidate(method, folds, options);
  // A handful of held-out places is too little to overrule the plain likelihood, which comes first.
  const maps = bestOf(method.choices, tried, 2 / Math.max(1, tried[0].length));
  const estimator = method.final(maps.settings);
  if (options.method === "kriged") return { ...maps, guess: (scan) => estimator(scan).guess };

  const { region } = options;
  const nearest = tuned(nearestMethod(survey, options), survey, folds, options);
  function mixed(first: Guess, second: Guess, share: number): Guess {
    const [xM, yM] = second.at;
    const isAllowed =
      !region || (xM >= region.minXM && xM <= region.maxXM && yM >= region.minYM && yM <= region.maxYM);
    return isAllowed ? mixtureOf(first, second, share, survey.layers) : first;
  }
  const { settings, trials } = bestOf(
    NEAREST_SHARES.map((nearestShare) => ({ ...maps.settings, ...nearest.settings, nearestShare })),
    NEAREST_SHARES.map((share) =>
      maps.trials.map(({ truth, guess }, i) => ({
        truth,
        guess: mixed(guess, nearest.trials[i].guess, share),
      })),
    ),
    TOLERANCE,
  );
  return {
    settings,
    trials,
    guess(scan) {
      const { guess, mended } = estimator(scan);
      return mixed(guess, nearest.guess(mended), settings.nearestShare ?? 0);
    },
  };
}

function tune(survey: Survey, options: Options): Tuned {
  const { method } = options;
  if (method === "auto" || method === "kriged") return tunedMaps(survey, options);
  if (method === "nearest") return tuned(nearestMethod(survey, options), survey, blockFolds(survey), options);
  const kernels = { landmarc: landmarcMethod, gaussian: gaussianMethod, rbf: rbfMethod };
  return tuned(
    method === "landmarc" || method === "gaussian" || method === "rbf"
      ? kernels[method](survey, options)
      : rangingMethod(survey, method, options),
    survey,
    survey.hasSenders ? senderFolds(survey) : blockFolds(survey),
    options,
  );
}

/**
 * Learns a survey once, and then locates any number of fingerprints. Settings that are not given are tuned, and the
 * 95 % ellipses are sized, on places held out of the survey. Nothing is random, and no transmitter's position is needed.
 * The kernel methods are those of Agrawal and Patwari (2011).
 * @example
 * const locator = fingerprintLocator({
 *   pointsM: [[0, 0], [10, 0], [0, 10], [10, 10]],
 *   rssDbm: [[-40, -70, -70], [-70, -40, null], [-70, null, -40], [-75, -70, -70]],
 * });
 * locator.locate([-45, -66, -71]).positionM; // near [0, 0]
 */
export function fingerprintLocator(
  survey: FingerprintSurvey,
  options: FingerprintOptions = {},
): FingerprintLocator {
  const read = readOptions(options);
  const known = readSurvey(survey, read.selfDbm);
  const { rows, layers, columns } = known;
  const { settings, trials, guess } = tune(known, read);
  const covarianceOf =
    trials.length > 0 ? calibratedCovariance(trials, (1e-4 * spanOf(boxAround(rows))) ** 2) : null;
  const { summary } = positionErrors(
    trials.map(({ guess }) => fixOf(guess.at, null)),
    trials.map(({ truth }) => truth.at),
  );
  const isKnown = knownIn(rows);
  const blindM2 = new Map(
    [...groupedBy(rows, ({ layer }) => layers[layer].building)].map(([building, own]) => {
      const [xx, , yy] = averageOf(
        own,
        own.map(() => 1),
        layers,
      ).spread;
      return [building, xx + yy];
    }),
  );
  return {
    calibration: {
      method: read.method,
      settings,
      heldOut: summary && {
        count: summary.count,
        meanM: summary.meanM,
        medianM: summary.medianM,
        rmsM: summary.rmsM,
      },
    },
    locate(rssDbm) {
      const scan = onlyColumns(scanOf(rssDbm, "rssDbm", columns), isKnown);
      if (scan.heard.length === 0)
        return { ...fixOf(null, null, ["weak-data"]), floor: null, building: null };
      const { at, spread, flags = [], layers: beliefs } = guess(scan);
      const labels = layers[heaviest(beliefs)];
      const covarianceM2 = covarianceOf?.(spread) ?? null;
      const isWeak =
        !covarianceM2 ||
        covarianceM2[0][0] + covarianceM2[1][1] > WEAK_SHARE * Number(blindM2.get(labels.building));
      return {
        ...fixOf(at, covarianceM2, [...new Set([...flags, ...(isWeak ? ["weak-data" as const] : [])])]),
        ...labels,
      };
    },
  };
}
