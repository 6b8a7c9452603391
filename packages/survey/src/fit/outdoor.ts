import type { Watchers } from "@shadowfield/core/parts";
import type { Sites } from "@shadowfield/kriging/parts";
import type { OutdoorModel } from "@shadowfield/model";
import type { Placing } from "../likelihood/polar.js";
import { likelihoodSurface, type Trial } from "./surface.js";

/** Twice the gain in likelihood by which polar coordinates must beat the model. */
const LEAST_GAIN = 8;
/** A map is wanted between the tracks, while readings along one also share their vehicle and their hour. So its covariance is fitted to interleaved parts of about this many sites. */
const PART_SITES = 600;

const startOf = (scale: number, { sigmaDb, nuggetDb }: Pick<Trial, "sigmaDb" | "nuggetDb">) => [
  Math.log(scale),
  Math.max(0.15, Math.atan2(nuggetDb, sigmaDb)),
];

/** Fits both covariances, from those given. */
export function refitOutdoor(
  sites: Sites,
  placing: NonNullable<Placing>,
  hasOffsets: boolean,
  { plain, polar }: OutdoorModel,
  watchers: Watchers,
): OutdoorModel {
  const parts = Math.max(1, Math.min(8, Math.round(sites.all.length / sites.groupCount / PART_SITES)));
  const fitTo = (all: Sites["all"], start: number[]) =>
    likelihoodSurface({ ...sites, all }, hasOffsets, true, watchers, parts).climb(
      "exponential",
      start,
      undefined,
      0.3,
    );
  const [inMetres, inPolar] = [
    fitTo(sites.all, startOf(plain.decorrelationM, plain)),
    fitTo(sites.all.map(placing), startOf(polar.decorrelationRad, polar)),
  ];
  return {
    plain: {
      sigmaDb: inMetres.sigmaDb,
      nuggetDb: inMetres.nuggetDb,
      decorrelationM: Math.exp(inMetres.at[0]),
    },
    polar: {
      sigmaDb: inPolar.sigmaDb,
      nuggetDb: inPolar.nuggetDb,
      decorrelationRad: Math.exp(inPolar.at[0]),
    },
  };
}

/** The covariances for a map, if the survey follows polar coordinates clearly better than it follows `best`. */
export function fitOutdoor(
  sites: Sites,
  placing: Placing,
  hasOffsets: boolean,
  isRestricted: boolean,
  best: Trial,
  watchers: Watchers,
): OutdoorModel | null {
  if (!placing) return null;
  const { trialAt, climb } = likelihoodSurface(
    { ...sites, all: sites.all.map(placing) },
    hasOffsets,
    isRestricted,
    watchers,
  );
  const [start] = [0.1, 0.4, 1.5]
    .map((scale) => trialAt("exponential", startOf(scale, best)))
    .sort((a, b) => b.logLikelihood - a.logLikelihood);
  const polar = climb("exponential", start.at, undefined, 2);
  if (2 * (polar.logLikelihood - best.logLikelihood) < LEAST_GAIN) return null;
  return refitOutdoor(
    sites,
    placing,
    hasOffsets,
    {
      plain: { ...best, decorrelationM: Math.exp(best.at[0]) },
      polar: { ...polar, decorrelationRad: Math.exp(polar.at[0]) },
    },
    watchers,
  );
}
