import { InputError, listField, numberField } from "@shadowfield/core";
import { comparePaths, type ModelDescription, pathTo } from "@shadowfield/correlation";
import { minimize, sampleMean, sampleVariance } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Survey } from "./api.js";
import { blocksOf, localTo, readRows, thinned } from "./rows.js";

/** Pairs of paths from one position to two transmitters. */
export interface AngleBin {
  /** Between the paths. */
  readonly angleDeg: number;
  /** 10 log10 of the ratio of their lengths. */
  readonly ratioDb: number;
  /** How many are in the bin. */
  readonly pairs: number;
  /** Of their residuals. */
  readonly correlation: number;
}

/** How the shadowing toward two transmitters correlates. */
export interface AngleCorrelation {
  /** An `angle-ratio-triangular` model of the whole residual; `null` if the survey shows none. */
  readonly correlation: ModelDescription | null;
  /** Of its parameters, by leaving out one part of the area at a time. */
  readonly standardErrors: Readonly<Record<"peak" | "widthDeg" | "widthDb", number>> | null;
  /** Over all pairs. A gain of the moving end, such as its body loss, is in it too. */
  readonly meanCorrelation: number | null;
  /** The measured correlation, by angle and ratio. */
  readonly bins: readonly AngleBin[];
  readonly warnings: readonly string[];
}

const [ANGLE_STEP, RATIO_STEP, RATIO_BINS] = [10, 1.5, 8];
const [PARTS, LEAST_PAIRS, MAX_POSITIONS] = [10, 200, 20_000];

interface Pair {
  readonly part: number;
  readonly angleDeg: number;
  readonly ratioDb: number;
  readonly product: number;
}

const triangle = (x: number, width: number) => Math.max(0, 1 - x / width);

/** Least squares over the bins. Up to 180° the model is feasible at any floor. */
function fitTriangles(bins: readonly AngleBin[]) {
  const parametersAt = ([peak, floor, angle, ratio]: readonly number[]) => ({
    peak: Math.sin(peak) ** 2,
    floor: 0.999 * (Math.sin(peak) * Math.sin(floor)) ** 2,
    widthDeg: 5 + 175 * Math.sin(angle) ** 2,
    widthDb: 1 + 59 * Math.sin(ratio) ** 2,
  });
  function cost(at: readonly number[]): number {
    const { peak, floor, widthDeg, widthDb } = parametersAt(at);
    return bins.reduce(
      (sum, bin) =>
        sum +
        bin.pairs *
          (bin.correlation -
            (floor + (peak - floor) * triangle(bin.angleDeg, widthDeg)) * triangle(bin.ratioDb, widthDb)) **
            2,
      0,
    );
  }
  const [best] = [0.4, 0.9]
    .map((angle) => minimize(cost, [0.7, 0.3, angle, 0.4], { step: 0.2, tolerance: 1e-4 }))
    .sort((a, b) => a.value - b.value);
  return parametersAt(best.point);
}

/**
 * Correlation against the angle between two paths and the ratio of their lengths, from positions that hear several transmitters.
 * @param residualsDb - Each reading less the path loss, as `fitSurvey` gives them.
 */
export function fitAngleCorrelation(survey: Survey, residualsDb: ArrayLike<number>): AngleCorrelation {
  const { points, groups, transmitters, originM } = readRows(survey);
  const residuals = listField(numberField(), { min: groups.length, max: groups.length }).read(
    residualsDb,
    "residualsDb",
  );
  const sites = transmitters.flatMap(({ positionM }) => (positionM ? [localTo(originM, positionM)] : []));
  if (!points || sites.length < transmitters.length)
    throw new InputError(
      "Correlation by angle needs the positions of the readings and of every transmitter.",
    );
  const scales = new Map(
    [...groupedBy(groups.keys(), (i) => groups[i])].map(([group, own]) => {
      const values = own.map((i) => residuals[i]);
      return [group, [sampleMean(values), Math.sqrt(sampleVariance(values)) || Infinity]];
    }),
  );
  const scoreOf = (i: number) =>
    (scales.get(groups[i]) as number[]).reduce((mean, spread) => (residuals[i] - mean) / spread);
  const positions = thinned(
    [...groupedBy(groups.keys(), (i) => String(points[i])).values()],
    MAX_POSITIONS / transmitters.length,
  );
  const parts =
    positions.length < PARTS
      ? []
      : blocksOf(
          [...positions.keys()],
          positions.map(([i]) => points[i]),
          PARTS,
        );
  const pairs = parts
    .flatMap((block, part) =>
      block.flatMap((position) => {
        const heard = [...new Map(positions[position].map((i) => [groups[i], i])).values()];
        const paths = heard.map((i) =>
          pathTo(sites[groups[i]][0] - points[i][0], sites[groups[i]][1] - points[i][1]),
        );
        return heard.flatMap((i, a) =>
          heard.slice(0, a).map((j, b): Pair => ({
            ...comparePaths(paths[a], paths[b]),
            part,
            product: scoreOf(i) * scoreOf(j),
          })),
        );
      }),
    )
    .filter(({ ratioDb }) => Number.isFinite(ratioDb));
  const binned = [
    ...groupedBy(
      pairs,
      ({ angleDeg, ratioDb }) =>
        RATIO_BINS * Math.floor(angleDeg / ANGLE_STEP) +
        Math.min(RATIO_BINS - 1, Math.floor(ratioDb / RATIO_STEP)),
    ),
  ].sort(([a], [b]) => a - b);
  const binsWithout = (part: number) =>
    binned.flatMap(([, all]): AngleBin[] => {
      const own = all.filter((pair) => pair.part !== part);
      const meanOf = (key: keyof Pair) => sampleMean(own.map((pair) => pair[key]));
      return own.length === 0
        ? []
        : [
            {
              angleDeg: meanOf("angleDeg"),
              ratioDb: meanOf("ratioDb"),
              pairs: own.length,
              correlation: meanOf("product"),
            },
          ];
    });
  const shared = {
    bins: binsWithout(-1),
    meanCorrelation: pairs.length > 0 ? sampleMean(pairs.map(({ product }) => product)) : null,
  };
  const none = (reason: string) => ({
    ...shared,
    correlation: null,
    standardErrors: null,
    warnings: [`Correlation between transmitters cannot be identified: ${reason}.`],
  });
  if (pairs.length < LEAST_PAIRS) return none("too few positions hear two of them");
  const [found, ...others] = [-1, ...parts.keys()].map((part) => fitTriangles(binsWithout(part)));
  const errorOf = (key: keyof typeof found) =>
    ((PARTS - 1) / Math.sqrt(PARTS)) * Math.sqrt(sampleVariance(others.map((other) => other[key])));
  if (found.peak < Math.max(0.02, 3 * errorOf("peak")))
    return none("even paths that nearly coincide show none");
  const standardErrors = {
    peak: errorOf("peak"),
    widthDeg: errorOf("widthDeg"),
    widthDb: errorOf("widthDb"),
  };
  return {
    ...shared,
    correlation: { kind: "angle-ratio-triangular", ...found },
    standardErrors,
    warnings: [],
  };
}
