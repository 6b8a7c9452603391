// The theorems of Szyszkowicz et al. (2010), section IV, as numerical tests. Each covers a finite range, so one that
// holds is evidence and not proof.
import { dbToLinear } from "@shadowfield/core";
import { functionField, objectField } from "@shadowfield/core/parts";
import type { CorrelationInput, CorrelationModel, Dimensions } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { allProved } from "../combinators/parts.js";
import { factsOf } from "../define.js";
import { polarPair } from "../path-pair.js";
import { dependenceOf } from "./dependence.js";
import { evenly, geometric, lengthScales, profileAlong, scalesOf, TO_ONE_OVER_E, valueOf } from "./probe.js";
import { dimensionsField } from "./search.js";
import { cosineSeriesOn, gradedCuts, type Profile, transformOver } from "./transforms.js";

/** The outcome of one theorem's test. */
export interface TheoremCheck {
  /** Which was tested. */
  readonly theorem: "hankel" | "falling-spectrum" | "cosine-series" | "bochner" | "polya" | "schur";
  /** Whether the condition is met over the range that was tested. */
  readonly holds: boolean;
  /** What the condition is to the model's feasibility. Failing one that is only `sufficient` means nothing. */
  readonly role: "necessary" | "sufficient" | "necessary and sufficient";
  /** What was found, in a sentence. */
  readonly detail: string;
}

type Role = TheoremCheck["role"];

const BOTH: Role = "necessary and sufficient";
/** Of the spectrum's peak. */
const NOISE = 1e-9;
const HARMONICS = 400;
/** In units of the profile's own scale. */
const [TAPER, HIGHEST_FREQUENCY] = [8, 40];

const VARIABLES = { m: "distance", dB: "ratio", s: "lag" };

const short = (value: number) => Number(value.toPrecision(3));

/**
 * Cutting a slow tail off would ring, and make a good spectrum negative. A Gaussian taper is feasible itself, so by
 * Schur's theorem the tapered function is negative only if the function is.
 */
function spectrumCheck(
  theorem: TheoremCheck["theorem"],
  role: Role,
  h: Profile,
  dimensions: Dimensions,
  unit: keyof typeof VARIABLES,
): TheoremCheck[] {
  const [scale = 1] = scalesOf(h, [TO_ONE_OVER_E]);
  const tapered = (x: number) => h(x) * Math.exp(-((x / (TAPER * scale)) ** 2));
  const highest = HIGHEST_FREQUENCY / scale;
  const omegas = evenly(0, highest, TAPER * HIGHEST_FREQUENCY + 1);
  const values = omegas.map(
    transformOver(tapered, gradedCuts(scale, 5.5 * TAPER * scale), dimensions, highest),
  );
  if (values.some(Number.isNaN)) return [];
  const least = Math.min(...values);
  const holds = least >= -NOISE * Math.max(...values.map(Math.abs));
  const [subject, failure] =
    theorem === "falling-spectrum"
      ? ["The spectrum on a line", "rises"]
      : [
          `The spectrum ${unit === "m" ? ["on a line", "in the plane", "in space"][dimensions - 1] : `over the ${VARIABLES[unit]}`}`,
          "goes negative",
        ];
  const detail = holds
    ? `${subject} never ${failure} up to ${short(highest)} rad/${unit}.`
    : `${subject} ${failure} near ${short(omegas[values.indexOf(least)])} rad/${unit}.`;
  return [{ theorem, holds, role, detail }];
}

function polyaCheck(h: Profile, unit: keyof typeof VARIABLES): TheoremCheck {
  const [scale = 1] = scalesOf(h, [TO_ONE_OVER_E]);
  const xs = geometric(scale / 1000, 1000 * scale, 1500);
  const bend = xs.find(
    (x) => h(0.99 * x) + h(1.01 * x) - 2 * h(x) < -1e-11 || h(1.01 * x) > h(x) + 1e-11 || h(x) < -1e-11,
  );
  const detail = `Over the ${VARIABLES[unit]} it is ${bend === undefined ? "convex and falls" : `concave, rising or negative near ${short(bend)} ${unit}`}.`;
  return { theorem: "polya", holds: bend === undefined, role: "sufficient", detail };
}

function distanceChecks(model: CorrelationModel, dimensions: Dimensions, role: Role): TheoremCheck[] {
  const h = profileAlong(model);
  if (dimensions === 1)
    return [...spectrumCheck("bochner", role, h, 1, "m"), ...(role === BOTH ? [polyaCheck(h, "m")] : [])];
  return [
    ...spectrumCheck("hankel", role, h, dimensions, "m"),
    // The slope of the spectrum on a line is, but for a factor of −ω, the spectrum in space.
    ...(dimensions === 2 && role === BOTH ? spectrumCheck("falling-spectrum", "sufficient", h, 3, "m") : []),
  ];
}

function cosineCheck(model: CorrelationModel, lengthsM: readonly number[], role: Role): TheoremCheck[] {
  const series = lengthsM.map((lengthM) => cosineSeriesOn(model, HARMONICS, lengthM));
  if (series.every(([mean]) => Number.isNaN(mean))) return [];
  const firsts = series.map((coefficients) => coefficients.findIndex((a) => a < -NOISE));
  const failed = firsts.findIndex((n) => n >= 0);
  const where = lengthsM.length > 1 ? ` for paths of ${short(lengthsM[Math.max(0, failed)])} m` : "";
  const detail =
    failed < 0
      ? `None of the first ${HARMONICS} cosine coefficients in angle is negative.`
      : `Cosine coefficient ${firsts[failed]} is ${short(series[failed][firsts[failed]])}${where}.`;
  return [{ theorem: "cosine-series", holds: failed < 0, role, detail }];
}

function angleRatioChecks(model: CorrelationModel): TheoremCheck[] {
  const h = (angleDeg: number, ratioDb: number) =>
    valueOf(model, polarPair(100, 100 * dbToLinear(Math.min(1000, ratioDb)), angleDeg));
  const byRatio = (ratioDb: number) => h(0, ratioDb);
  const factors = [
    ...cosineCheck(model, [100], "necessary"),
    ...spectrumCheck("bochner", "necessary", byRatio, 1, "dB"),
  ];
  const isProduct = evenly(0.3, 179, 45).every((angleDeg) =>
    geometric(0.01, 60, 40).every(
      (ratioDb) => Math.abs(h(angleDeg, ratioDb) * h(0, 0) - h(angleDeg, 0) * byRatio(ratioDb)) < 1e-9,
    ),
  );
  const holds = isProduct && factors.length === 2 && factors.every((check) => check.holds);
  const detail = !isProduct
    ? "It is no product of a function of angle and one of ratio."
    : `It is a function of angle times one of ratio, ${holds ? "and both pass" : "but not both pass"}.`;
  return [
    ...factors,
    ...(holds ? [polyaCheck(byRatio, "dB")] : []),
    { theorem: "schur", holds, role: "sufficient", detail },
  ];
}

function checksByDependence(model: CorrelationModel, dimensions: Dimensions): TheoremCheck[] {
  const [inner, other] = factsOf(model)?.parts ?? [];
  switch (dependenceOf(model)) {
    case "nothing":
    case "distance":
      return distanceChecks(model, dimensions, BOTH);
    case "offset":
      return inner && !other ? checksByDependence(inner, dimensions) : distanceChecks(model, 1, "necessary");
    case "angle":
      return cosineCheck(model, [100], BOTH);
    case "angle-ratio":
      return angleRatioChecks(model);
    case "paths":
      return cosineCheck(
        model,
        [0.3, 1, 3, 10].map((share) => share * lengthScales(model)[0]),
        "necessary",
      );
    case "positions":
      return [];
  }
}

/**
 * Runs the theorems that apply to what the model depends on. They show why it fails, in terms of its spectrum;
 * {@link checkModel} gives the verdict.
 * @example
 * checkTheorems({ kind: "angle-piecewise" })[0].detail; // "Cosine coefficient 11 is -0.00188."
 */
export function checkTheorems(
  input: CorrelationInput,
  options: { readonly dimensions?: Dimensions } = {},
): TheoremCheck[] {
  const model = correlationModel(input);
  const dimensions = objectField({ dimensions: dimensionsField }).read(options, "").dimensions as Dimensions;
  const checks = checksByDependence(model, dimensions);
  const parts = factsOf(model)?.parts ?? [];
  if (parts.length < 2) return checks;
  const holds = allProved(parts, dimensions);
  const detail = holds ? "Every part is proved feasible." : "Not every part is proved feasible.";
  return [
    ...checks.filter(({ theorem }) => theorem !== "schur"),
    { theorem: "schur", holds, role: "sufficient", detail },
  ];
}

/**
 * Tests a function of a time lag by the theorems of Bochner and Pólya.
 * @example
 * checkAutocorrelation((lagS) => Math.max(0, 1 - lagS / 5)).every(({ holds }) => holds); // true
 */
export function checkAutocorrelation(autocorrelation: (lagS: number) => number): TheoremCheck[] {
  const h = functionField<Profile>().read(autocorrelation, "autocorrelation");
  return [...spectrumCheck("bochner", BOTH, h, 1, "s"), polyaCheck(h, "s")];
}
