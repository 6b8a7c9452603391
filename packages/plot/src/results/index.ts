export { type BoundFigureOptions, type BoundMap, boundMapFigure, networkBoundFigure } from "./bounds.js";
export type { Heading } from "./common.js";
export {
  correlationFigure,
  matrixCheckFigure,
  matrixRepairFigure,
  type ModelFigureOptions,
} from "./correlation.js";
export { fixesFigure, type FixesFigureOptions, type KnownPlaces } from "./fixes.js";
export { interferenceFigure } from "./interference.js";
export { predictionFigure, type PredictionFigureOptions } from "./prediction.js";
export { rangeFigure } from "./range.js";
export {
  connectivityFigure,
  type GridValues,
  linksFigure,
  mapFigure,
  pointsFigure,
  routeFigure,
} from "./shadowing.js";
export { sharesFigure } from "./shares.js";
export { studyFigure } from "./study.js";
export type { DrawnScenario, DrawnStudy } from "./study-wording.js";
export { cellularFigure, type LevelsFigureOptions, sumFigure, type SumFigureOptions } from "./sums.js";
export { auditFigure, fitFigure, type ReadingsFigureOptions } from "./survey.js";
