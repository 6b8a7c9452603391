import { InputError } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import { sampleQuantile } from "@shadowfield/numerics";
import type { Region } from "../api.js";
import type { FingerprintSettings } from "./api.js";
import { type Covariance, fitCovariance } from "./covariance.js";
import { gridAround } from "./grid.js";
import { combineScores, scoreDetection, scoreLevels, scoreSheet } from "./likelihood.js";
import { floorMaps } from "./maps.js";
import { cellsOf, centroidOf, spacingOf, spreadOver } from "./places.js";
import { diagnose, posteriorOf, type ScoredFloor, TEMPERATURES } from "./posterior.js";
import { sitesOf } from "./sites.js";
import type { Row, Scan, Survey } from "./survey.js";
import { BLOCKS, byLayer } from "./tuning.js";

const GAIN_SIGMAS_DB = [0, 4];
/** Silence means distance in Wi-Fi, and nothing where receivers are switched off by the day. */
const DETECTION_WEIGHTS = [0, 0.25, 0.5, 1];
const POINTS = { all: 12_000, mostPerFloor: 4000, leastPerFloor: 800 };
/** Of 16 bytes each. */
const MOST_MAP_CELLS = 6e7;

/** Each floor's sites, scales and grid. They stay the same while parts of the survey are held out. */
function floorPlans({ rows, transmittersM }: Survey, region: Region | null) {
  const scalesOf = (own: readonly Row[]) => {
    const { sites, levels } = sitesOf(own);
    const places = sites.map(({ at }) => at);
    const spacingM = spacingOf(places);
    return {
      places,
      levels,
      spacingM,
      blockM: Math.max(spacingM, spacingOf(cellsOf(own, BLOCKS).map(centroidOf))),
    };
  };
  const layers = byLayer(rows);
  const most = Math.max(POINTS.leastPerFloor, Math.min(POINTS.mostPerFloor, POINTS.all / layers.size));
  let whole: ReturnType<typeof scalesOf> | undefined;
  const plans = [...layers].map(([layer, own]) => {
    const { places, levels, ...scales } = scalesOf(own);
    const { spacingM, blockM } = places.length > 2 ? scales : (whole ??= scalesOf(rows));
    return {
      layer,
      levels,
      spacingM,
      blockM,
      sourceOf: (column: number) => ({ at: transmittersM?.[column] ?? null, heightM: spacingM / 2 }),
      grid: gridAround(places, spacingM, blockM, most, region),
    };
  });
  const cells = plans.reduce((sum, { levels, grid }) => sum + levels.size * grid.points.length, 0);
  if (cells === 0)
    throw fieldError("region", "lies away from every place of the survey. Give one that overlaps it.");
  if (cells > MOST_MAP_CELLS)
    throw new InputError(
      `The radio maps would take ${(16e-9 * cells).toFixed(1)} GB, and the limit is 1 GB. Use the method "nearest", or take one building at a time.`,
    );
  return plans.filter(({ grid }) => grid.points.length > 0);
}

/** Likelihood over kriged radio maps, which needs no transmitter's position. */
export function krigedMethod(
  survey: Survey,
  options: { gainSigmaDb: number | null; region: Region | null; covariance: Covariance | null },
) {
  const plans = floorPlans(survey, options.region);
  const blockM = sampleQuantile(
    plans.map((plan) => plan.blockM),
    0.5,
  );
  const covariance =
    options.covariance ??
    fitCovariance(
      plans.flatMap(({ levels, sourceOf }) =>
        [...levels].map(([column, some]) => ({ levels: some, source: sourceOf(column) })),
      ),
      blockM,
    );
  const weakDbm = sampleQuantile(
    spreadOver(
      survey.rows.filter(({ dbm }) => dbm.length > 0),
      2000,
    ).flatMap(({ dbm }) => dbm),
    0.1,
  );
  const isComplete = survey.rows.every(({ heard }) => heard.length === survey.columns);

  function scorer(rows: readonly Row[]) {
    const layers = byLayer(rows);
    const sheets = plans.map((plan) =>
      scoreSheet(floorMaps(plan, sitesOf(layers.get(plan.layer) ?? []), covariance)),
    );
    return (scan: Scan) => {
      // A floor that knows under half as many of the transmitters as another cannot win.
      const counts = sheets.map(({ floor }) => scan.heard.filter((column) => floor.maps.has(column)).length);
      const rivals = sheets.filter((_, k) => 2 * counts[k] >= Math.max(...counts));
      for (const sheet of rivals) scoreDetection(sheet, scan);
      let scoredSdDb: number | undefined;
      // Each result holds until the next is asked for.
      return ({ gainSigmaDb = 0, detectionWeight = 0 }: FingerprintSettings): ScoredFloor[] => {
        if (gainSigmaDb !== scoredSdDb)
          for (const sheet of rivals) scoreLevels(sheet, scan, gainSigmaDb, weakDbm);
        scoredSdDb = gainSigmaDb;
        return rivals.map((sheet) => ({ ...sheet, best: combineScores(sheet, detectionWeight) }));
      };
    };
  }

  return {
    choices: (options.gainSigmaDb === null ? GAIN_SIGMAS_DB : [options.gainSigmaDb]).flatMap((gainSigmaDb) =>
      (isComplete ? [0] : DETECTION_WEIGHTS).flatMap((detectionWeight) =>
        TEMPERATURES.toReversed().map((temperature) => ({
          gainSigmaDb,
          detectionWeight,
          temperature,
          ...(covariance.decorrelationM && { decorrelationM: covariance.decorrelationM }),
        })),
      ),
    ),
    fit(rows: readonly Row[]) {
      const score = scorer(rows);
      return (scan: Scan, choices: readonly FingerprintSettings[]) => {
        const scoredUnder = score(scan);
        const posteriors = new Map<string, ReturnType<typeof posteriorOf>>();
        return choices.map((settings) => {
          const key = `${settings.gainSigmaDb} ${settings.detectionWeight}`;
          const posterior =
            posteriors.get(key) ?? posteriorOf(scoredUnder(settings), TEMPERATURES[0], survey.layers);
          posteriors.set(key, posterior);
          return posterior(settings.temperature ?? 1);
        });
      };
    },
    /** The estimator of the whole survey, with its diagnosis. */
    final(settings: FingerprintSettings) {
      const score = scorer(survey.rows);
      const { temperature = 1 } = settings;
      return (scan: Scan) => {
        const scored = score(scan)(settings);
        const { flags, mended } = diagnose(scored, temperature, scan, 2 * blockM, survey.layers);
        return { guess: { ...posteriorOf(scored, temperature, survey.layers)(temperature), flags }, mended };
      };
    },
  };
}
