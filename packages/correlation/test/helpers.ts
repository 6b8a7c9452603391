import { correlationModel, decorrelationFromMaternLength } from "../src/index.js";

export { default as reference } from "./vectors/reference.json";

const NAMES = {
  "double-exponential": { a: "weight", d1: "firstScaleM", d2: "secondScaleM" },
  "exponential-gaussian": { d0: "exponentialScaleM", dg: "gaussianScaleM" },
  "angle-cosine": { A: "amplitude", B: "offset" },
  "angle-stepwise": { alpha: "floor" },
  "angle-exponential": { alpha: "decayPerRad" },
  "angle-ratio-piecewise": { alpha: "exponent", a: "lift", b: "floor" },
};
const USUAL_NAMES = {
  d0: "decorrelationM",
  dg: "decorrelationM",
  a: "peak",
  b: "floor",
  theta0: "widthDeg",
  R0: "widthDb",
};

/** The model of a reference case, whose parameters have the paper's names. */
export function modelOf({ model: kind, params }) {
  if (kind === "distance-triangular") return correlationModel({ at: (d) => Math.max(0, 1 - d / params.d0) });
  if (kind === "matern") {
    const { length, nu } = params;
    return correlationModel({
      kind,
      nu,
      decorrelationM: decorrelationFromMaternLength({ lengthM: length, nu }),
    });
  }
  const renamed = Object.entries(params).map(([name, value]) => [
    NAMES[kind]?.[name] ?? USUAL_NAMES[name] ?? name,
    value,
  ]);
  return correlationModel({ kind, ...Object.fromEntries(renamed) });
}

export const range = (count) => [...Array(count).keys()];

export const fan = (count, stepDeg, radiusM = 100, startDeg = 0) =>
  range(count)
    .map((i) => ((startDeg + i * stepDeg) * Math.PI) / 180)
    .map((angle) => [radiusM * Math.cos(angle), radiusM * Math.sin(angle)]);

/** The function alone, with nothing that the catalogue knows about it. */
export const bare = (model) => (pair) => model.between(pair);

export const ofDistance =
  (h) =>
  ({ distanceM }) =>
    h(distanceM);

export const triangle = (x, width) => Math.max(0, 1 - x / width);

export const weightedVariance = (matrix, weights) =>
  matrix.reduce(
    (sum, row, i) => sum + weights[i] * row.reduce((inner, entry, j) => inner + entry * weights[j], 0),
    0,
  );
