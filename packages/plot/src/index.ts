export {
  type PaperCurve,
  type PaperPoint,
  probabilityPaper,
  type ProbabilityPaperOptions,
} from "./probability-paper.js";
