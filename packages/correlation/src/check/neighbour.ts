import { dbToLinear, randomStreams } from "@shadowfield/core";
import { minimize } from "@shadowfield/numerics";
import type { CorrelationInput, CorrelationModel, Dependence, ModelDescription, PathPair } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { includes } from "../combinators/parts.js";
import { pairOf, polarPair, polarPoint } from "../path-pair.js";
import { dependenceOf } from "./dependence.js";
import { lengthScales, valueOf } from "./probe.js";

/** A feasible model of similar shape. */
export interface Neighbour {
  /** Proved feasible in one, two and three dimensions. */
  readonly model: ModelDescription;
  /** The root mean square of the difference in correlation, over 600 pairs of paths that are mostly close together. */
  readonly rmsDifference: number;
  /** The largest gap in correlation between the two models. */
  readonly largestDifference: number;
}

/** A parameter's starting value and limits. */
type Knob = readonly [start: number, min: number, max: number];

/** Feasible models with a few free parameters. `build` gives a feasible one for any values within the limits. */
interface Family {
  readonly dependsOn: Dependence;
  readonly knobs: readonly Knob[];
  build(...values: number[]): ModelDescription;
}

/** From the simplest on, since a later one must fit clearly better to be chosen. */
function familiesAt(scaleM: number): Family[] {
  const reach: Knob = [scaleM, scaleM / 1000, 1000 * scaleM];
  const [power, share, width, ratio]: Knob[] = [
    [1.2, 0.1, 2],
    [0.2, 0, 0.99],
    [70, 0.01, 180],
    [6, 0.01, 1000],
  ];
  const [peak, floor]: Knob[] = [
    [0.8, 0.01, 1],
    [0.1, 0, 0.99],
  ];
  const byDistance = (kind: string) => (decorrelationM: number) => ({ kind, decorrelationM });
  const powered = (decorrelationM: number, nu: number) => ({
    kind: "powered-exponential",
    decorrelationM,
    nu,
  });
  const triangle = (widthDeg: number, peak: number, floor: number) => ({
    kind: "angle-triangular",
    widthDeg,
    peak,
    floor: floor < peak ? floor : 0,
  });
  const triangles = (widthDb: number, widthDeg: number, peak: number, floor: number) => ({
    ...triangle(widthDeg, peak, floor),
    kind: "angle-ratio-triangular",
    widthDb,
  });
  const above = (common: number, model: ModelDescription) => ({
    kind: "mixture",
    models: [model, { kind: "constant", rho: 1 }],
    weights: [Number((1 - common).toFixed(12)), common],
  });
  const family = (dependsOn: Dependence, knobs: Knob[], build: Family["build"]) => ({
    dependsOn,
    knobs,
    build,
  });
  return [
    family("nothing", [[0.3, 0, 1]], (rho) => ({ kind: "constant", rho })),
    family("distance", [reach], byDistance("exponential")),
    family("distance", [reach], byDistance("gaussian")),
    family("distance", [reach, power], powered),
    family("angle", [[1, 0.001, 1e4]], (decayPerRad) => ({ kind: "angle-exponential", decayPerRad })),
    family("angle", [width, peak, floor], triangle),
    family("angle", [peak, share], (amplitude, offset) => ({
      kind: "angle-cosine",
      amplitude,
      offset: Math.min(offset, Number((1 - amplitude).toFixed(15))),
    })),
    family("angle-ratio", [ratio, width], (widthDb, widthDeg) => triangles(widthDb, widthDeg, 1, 0)),
    family("angle-ratio", [ratio, width, peak, floor], triangles),
    family("paths", [reach], byDistance("exponential-cosine")),
    family("distance", [share, reach, power], (share, ...rest) => ({
      kind: "nugget",
      model: powered(rest[0], rest[1]),
      share,
    })),
    family("distance", [share, reach, power], (common, ...rest) => above(common, powered(rest[0], rest[1]))),
    family("angle-ratio", [share, ratio, width, peak], (common, ...rest) =>
      above(common, triangles(rest[0], rest[1], rest[2], 0)),
    ),
    ...[45, 135].map((bearing) =>
      family(
        "offset",
        [reach, power, [bearing, -90, 270], [0.6, 0.001, 1000]],
        (decorrelationM, nu, bearingDeg, acrossRatio) => ({
          kind: "anisotropic",
          model: powered(decorrelationM, nu),
          bearingDeg,
          acrossRatio,
        }),
      ),
    ),
    family("paths", [reach, power, width, peak, floor], (decorrelationM, nu, ...rest) => ({
      kind: "product",
      models: [powered(decorrelationM, nu), triangle(rest[0], rest[1], rest[2])],
    })),
  ];
}

/** Pairs that crowd where correlation is high: close in distance, or in angle and ratio, as suits the model. */
function comparisonPairs(dependence: Dependence, scaleM: number): PathPair[] {
  const random = randomStreams(0, "neighbour").at(0);
  return Array.from({ length: 600 }, (_, i) => {
    const lengthM = scaleM * 40 ** (random.uniform() - 0.15);
    if (includes("offset", dependence) || (!includes("angle-ratio", dependence) && i % 2 === 0)) {
      const [dx, dy] = polarPoint(3 * scaleM * random.uniform(), 360 * random.uniform());
      return pairOf([lengthM, 0], [lengthM + dx, dy]);
    }
    return polarPair(lengthM, lengthM * dbToLinear(15 * random.uniform() ** 3), 180 * random.uniform() ** 2);
  });
}

function fit({ knobs, build }: Family, differences: (model: CorrelationModel) => number[]): Neighbour {
  const within = (values: readonly number[]) =>
    values.map((x, i) => Math.max(knobs[i][1], Math.min(knobs[i][2], x)));
  const rmsOf = (gaps: number[]) => Math.sqrt(gaps.reduce((sum, gap) => sum + gap * gap, 0) / gaps.length);
  const { point } = minimize(
    (values) => {
      const allowed = within(values);
      const trespass = allowed.reduce((sum, x, i) => sum + Math.abs(x - values[i]) / knobs[i][0], 0);
      return rmsOf(differences(correlationModel(build(...allowed)))) + 0.01 * trespass;
    },
    knobs.map(([start]) => start),
    { step: knobs.map(([start]) => start / 3), tolerance: 1e-3, maxEvaluations: 100 * knobs.length },
  );
  const model = build(
    ...within(point.map((x, i) => Number(knobs[i][2] <= 2 ? x.toFixed(2) : x.toPrecision(3)) || 0)),
  );
  const gaps = differences(correlationModel(model));
  return { model, rmsDifference: rmsOf(gaps), largestDifference: Math.max(...gaps.map(Math.abs)) };
}

/**
 * Fits the feasible models of the catalogue to the given one by least squares, and returns the simplest that comes
 * close to the best.
 * @example
 * feasibleNeighbour({ kind: "angle-piecewise" }).model; // { kind: "angle-triangular", … }
 */
export function feasibleNeighbour(input: CorrelationInput): Neighbour {
  const given = correlationModel(input);
  const dependence = dependenceOf(given);
  const [scaleM] = lengthScales(given);
  const targets = comparisonPairs(dependence, scaleM)
    .map((pair) => ({ pair, value: valueOf(given, pair) }))
    .filter(({ value }) => !Number.isNaN(value));
  const fits = familiesAt(scaleM)
    .filter(({ dependsOn }) => includes(dependence, dependsOn))
    .map((family) => fit(family, (model) => targets.map(({ pair, value }) => model.between(pair) - value)));
  const best = Math.min(...fits.map(({ rmsDifference }) => rmsDifference));
  return fits.find(({ rmsDifference }) => rmsDifference <= 1.2 * best + 0.004) ?? fits[0];
}
