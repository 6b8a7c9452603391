// What shadowfield's command and its playground are built from. Users should not import it.
export { shapeCurves, witnessPanel } from "./results/correlation.js";
export { predictionPanels } from "./results/prediction.js";
export { qualifierOf, questionOf, questionsIn, sizeText } from "./results/study-wording.js";
export { fitPanels } from "./results/survey.js";
