// What shadowfield's other packages are built from. Users should not import it.
export { conditionOn } from "./conditioning.js";
export type { Covariance, ModelCovariance } from "./covariance.js";
export { KrigingSystem } from "./exact.js";
export { boundsOf, squareBetween } from "./geometry.js";
export { likelihoodOf, regress, type Regression, residualOf } from "./regression.js";
export { type ShapeTable, stretched, tabulated } from "./shape-table.js";
export { type Site, type Sites } from "./sites.js";
export { type Kriged, krigeSites } from "./universal.js";
export { BlockFactor } from "./vecchia/block-factor.js";
export { type Clique, cliquesOf, indexOf } from "./vecchia/cliques.js";
export { innovationWeights } from "./vecchia/innovations.js";
export { drawFromNeighbours, neighbourSampler, type NeighbourSampler } from "./vecchia/sampler.js";
export { unwhitened, whitener } from "./vecchia/whitening.js";
