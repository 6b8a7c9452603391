import { InputError } from "@shadowfield/core";
import { fixed, grouped, naming, significant } from "@shadowfield/core/parts";
import { linkModel } from "@shadowfield/links";
import type { SurveyReadings } from "@shadowfield/readings";
import {
  fitAngleCorrelation,
  fitNesh,
  type FitOptions,
  fitSurvey,
  linkGeometries,
  type StoredModel,
  type SurveyFit,
} from "@shadowfield/survey";
import { refuseFlags, withFlagNames } from "../kit/refusals.js";
import { fitWarnings } from "../kit/surveys.js";
import { progressBar, withProgress } from "../kit/terminal.js";
import type { FitFlags } from "./flags.js";

/** A model, and what to say of it. */
export interface Fitted {
  readonly model: StoredModel;
  /** Absent for readings between nodes. */
  readonly survey?: SurveyFit;
  /** A parameter, its value and its 95 % interval. */
  readonly parameters: readonly (readonly string[])[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

const FLAGS = {
  exponent: "--exponent",
  breaksM: "--breaks",
  frequencyHz: "--frequency",
  referenceM: "--reference-distance",
  minDistanceM: "--min-distance",
  correlation: "--correlation",
};
const UNKNOWN = "cannot be identified";
const MAX_GEOMETRIES = 60;

function parameterRows(
  { pathLoss, sigmaDb, nuggetDb, correlation, fit }: StoredModel,
  decorrelationM: number | null,
): string[][] {
  const range = (interval: readonly (number | null)[] | undefined, digits: number) =>
    interval?.some((end) => end !== null)
      ? interval.map((end) => (end === null ? "open" : significant(end, digits))).join(" to ")
      : "";
  const exponents = !pathLoss ? [] : "exponents" in pathLoss ? pathLoss.exponents : [pathLoss.exponent];
  const { intervals } = fit ?? {};
  return [
    ...(pathLoss ? [] : [["Exponent", UNKNOWN, ""]]),
    ...exponents.map((exponent, k) => [
      k > 0 && pathLoss && "breaksM" in pathLoss
        ? `  beyond ${significant(pathLoss.breaksM[k - 1])} m`
        : "Exponent",
      fixed(exponent, 3),
      range(intervals?.exponents[k], 3),
    ]),
    ...(pathLoss ? [[`Loss at ${pathLoss.referenceM} m, dB`, fixed(pathLoss.referenceLossDb), ""]] : []),
    [correlation ? "Sigma, dB" : "Whole spread, dB", fixed(sigmaDb), range(intervals?.sigmaDb, 3)],
    ["Nugget, dB", correlation ? fixed(nuggetDb) : UNKNOWN, correlation ? range(intervals?.nuggetDb, 3) : ""],
    [
      "Decorrelation, m",
      decorrelationM ? significant(decorrelationM) : UNKNOWN,
      range(intervals?.decorrelationM, 3),
    ],
    ...(correlation
      ? [
          [
            "Correlation",
            [
              correlation.kind,
              ...Object.entries(correlation).flatMap(([key, value]) =>
                key === "kind" || key === "decorrelationM" ? [] : `${key} ${significant(Number(value), 3)}`,
              ),
            ].join(", "),
            "",
          ],
        ]
      : []),
  ];
}

function fittedLinks({ networks = [], source }: SurveyReadings, flags: FitFlags): Fitted {
  const { exponent, slopes, breaks, frequency, correlation, robust, sensitivity } = flags;
  refuseFlags(
    {
      "--exponent": exponent,
      "--slopes": slopes,
      "--breaks": breaks,
      "--frequency": frequency,
      "--correlation": correlation,
      "--robust": robust,
      "--sensitivity": sensitivity,
    },
    "--nodes fits NeSh, with one free slope",
  );
  const { warnings, fit, ...found } = withProgress((onProgress) =>
    naming(source, () => fitNesh(networks, { onProgress })),
  );
  const nesh = found.correlation && linkModel({ model: { ...found, linkMethod: "nesh" }, seed: 0 });
  const flat = networks.map(({ nodesM, links }) => ({
    nodesM: nodesM.map((point) => point.slice(0, 2)),
    links,
  }));
  const geometries = linkGeometries(flat, { model: nesh ?? undefined })
    .sort((a, b) => a.pValue - b.pValue)
    .slice(0, MAX_GEOMETRIES);
  const decorrelationM = found.correlation && Number(found.correlation.decorrelationM);
  const notes = [
    `NeSh on ${grouped(fit.links)} links${fit.standardErrors ? `: ${fixed(fit.share)} ± ${fixed(fit.standardErrors.share)} of the variance is correlated, over ${significant(Number(decorrelationM), 3)} ± ${significant(fit.standardErrors.decorrelationM, 2)} m` : ""}.`,
    ...geometries
      .slice(0, 5)
      .map(
        ({ linksM, pairs, correlation, modelCorrelation }) =>
          `${pairs} pairs like ${linksM.map((link) => link.map((point) => `(${point.map((x) => significant(x, 3))})`).join("–")).join(" and ")} correlate by ${fixed(correlation)}; the model has ${fixed(modelCorrelation)}.`,
      ),
  ];
  return {
    model: { ...found, linkMethod: "nesh", fit: { ...fit, geometries } as StoredModel["fit"] },
    parameters: parameterRows(found, decorrelationM),
    notes,
    warnings,
  };
}

export function fitted(readings: SurveyReadings, flags: FitFlags): Fitted {
  if (readings.networks) return fittedLinks(readings, flags);
  const survey = readings.survey;
  if (!survey.pointsM && !survey.distancesM)
    throw new InputError(
      `${readings.source} holds readings between nodes. Give their positions with --nodes.`,
    );
  const bar = progressBar();
  const options: FitOptions = {
    exponent: flags.exponent,
    slopes: flags.slopes === "auto" || flags.slopes === undefined ? flags.slopes : Number(flags.slopes),
    breaksM: flags.breaks,
    frequencyHz: flags.frequency && 1e6 * flags.frequency,
    referenceM: flags.referenceDistance,
    minDistanceM: flags.minDistance,
    powerDbm: flags.power,
    sensitivityDbm: flags.sensitivity,
    correlation: flags.correlation as FitOptions["correlation"],
    likelihood: flags.likelihood,
    robust: flags.robust,
    validate: flags.validate,
    onProgress: bar.update,
  };
  const found = withFlagNames(FLAGS, () => fitSurvey(survey, options));
  bar.clear();
  const { validation, outdoorModel } = found.fit;
  const across =
    survey.pointsM && survey.transmitters && found.transmitters.length > 1
      ? fitAngleCorrelation(survey, found.residualsDb)
      : undefined;
  const toward = across?.correlation;
  const notes = [
    found.pathLoss &&
      (flags.power ?? flags.frequency) === undefined &&
      "The transmit level counts as 0 dBm, so the loss takes in the true one. --power separates the two.",
    validation &&
      `On held-out blocks, ${significant(validation.bufferM, 2)} m or more from any reading, the map is off by ${fixed(validation.rmseDb)} dB and the path loss alone by ${fixed(validation.trendRmseDb)}; the 95 % intervals hold ${fixed(100 * validation.coverage, 0)} %.`,
    outdoorModel && "The shadows grow with the distance from the transmitter, and predict allows for that.",
    toward &&
      `Toward two transmitters, shadowing correlates by up to ${fixed(Number(toward.peak))}, within ${fixed(Number(toward.widthDeg), 0)}° and a distance ratio of ${fixed(Number(toward.widthDb), 1)} dB.`,
  ].filter((note) => typeof note === "string");
  return {
    model: {
      ...found,
      epsg: readings.epsg,
      fit: { ...found.fit, ...(across && { betweenTransmitters: across }) },
    },
    survey: found,
    parameters: parameterRows(found, found.fit.decorrelationM),
    notes,
    warnings: [...fitWarnings(readings, found), ...(across?.warnings ?? [])],
  };
}
