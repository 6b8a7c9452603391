import { dbToLinear, type Point } from "@shadowfield/core";
import type { CorrelationInput, CorrelationModel } from "./api.js";
import { correlationModel } from "./catalogue.js";
import { dependenceOf, needsSharedEnd } from "./check/dependence.js";
import { evenly, lengthScales, profileAlong, scalesOf, valueOf } from "./check/probe.js";
import { pairOf, polarPair, polarPoint } from "./path-pair.js";

/** A model's values, laid out for drawing. They are `null` where it is undefined. */
export interface ModelShape {
  /** What the curves run along. */
  readonly variable: "distanceM" | "angleDeg";
  readonly curves: readonly {
    readonly label: string;
    readonly points: readonly (readonly [number, number | null])[];
  }[];
  /** The correlation of each cell's centre with `referenceM`, on a square. Row 0 is at the lowest y. */
  readonly map: {
    readonly referenceM: Point;
    readonly cornerM: Point;
    readonly sideM: number;
    readonly rows: readonly (readonly (number | null)[])[];
  };
}

const CELLS = 240;

const defined = (value: number) => (Number.isNaN(value) ? null : value);
const round = (value: number) => Number(value.toPrecision(2));

function curvesOf(
  model: CorrelationModel,
  like: CorrelationModel,
  scaleM: number,
  reachM: number,
): Omit<ModelShape, "map"> {
  const curve = (label: string, h: (x: number) => number, end: number) => ({
    label,
    points: evenly(0, end, 721).map((x) => [x, defined(h(x))] as const),
  });
  const dependence = dependenceOf(like);
  if (!needsSharedEnd(like)) {
    const along = (bearingDeg: number) => profileAlong(model, [...polarPoint(1, bearingDeg), 0]);
    const curves =
      dependence === "offset"
        ? [0, 45, 90, 135].map((bearingDeg) => curve(`along ${bearingDeg}°`, along(bearingDeg), reachM))
        : [curve("", along(0), reachM)];
    return { variable: "distanceM", curves };
  }
  const around = (label: string, firstM: number, secondM: number) =>
    curve(label, (angleDeg) => valueOf(model, polarPair(firstM, secondM, angleDeg)), 180);
  if (dependence === "angle") return { variable: "angleDeg", curves: [around("", 100, 100)] };
  const [widthDb = 6] = scalesOf(
    (ratioDb) => valueOf(like, polarPair(100, 100 * dbToLinear(ratioDb), 0)),
    [0.75],
    1e-3,
    100,
  );
  const curves =
    dependence === "angle-ratio"
      ? [0, 0.5, 1]
          .map((share) => round(share * widthDb))
          .map((ratioDb) => around(`ratio ${ratioDb} dB`, 100, 100 * dbToLinear(ratioDb)))
      : [0.6, 1.5, 5]
          .map((share) => round(share * scaleM))
          .map((lengthM) => around(`paths of ${lengthM} m`, lengthM, lengthM));
  return { variable: "angleDeg", curves };
}

/**
 * Curves and a map that show a model at its own scale.
 * @param options - `like` is another model whose scale and curves to use, so that the two can be compared.
 */
export function modelShape(
  input: CorrelationInput,
  options: { readonly like?: CorrelationInput } = {},
): ModelShape {
  const model = correlationModel(input);
  const like = options.like ? correlationModel(options.like) : model;
  const isScaleFree = ["angle", "angle-ratio"].includes(dependenceOf(like));
  const radiusM = isScaleFree ? 100 : round(lengthScales(like)[0]);
  const reachM = 4 * radiusM;
  const referenceM = [needsSharedEnd(like) ? radiusM : 0, 0];
  const centers = evenly(-reachM * (1 - 1 / CELLS), reachM * (1 - 1 / CELLS), CELLS);
  const rows = centers.map((yM) =>
    centers.map((xM) => defined(valueOf(model, pairOf(referenceM, [xM, yM])))),
  );
  return {
    ...curvesOf(model, like, radiusM, reachM),
    map: { referenceM, cornerM: [-reachM, -reachM], sideM: 2 * reachM, rows },
  };
}
