// The stages of a trial, in AssemblyScript. A vector's four lanes are four trials, so a stage never looks across
// lanes. Buffers are addresses of arrays of vectors, and `count` is their length. src/kernel/ owns the memory and
// chains the stages; src/engine/plain-engine.ts is their twin.
export {
  exponentiate,
  multiplyBlocks,
  packNormals,
  pickSites,
  shadeSites,
  sumCollective,
  sumFocused,
  sumPools,
  sumTilted,
} from "./cells";
export {
  addAntenna,
  addPowerControl,
  addRandomGain,
  dropBeyondCount,
  silenceInactive,
  sumPower,
} from "./power";
export {
  fillVectors,
  pickCenters,
  placeInAnnulus,
  placeInRectangle,
  placeInTriangles,
  scatter,
  toCartesian,
  toPolar,
  toSquareRadii,
  nextExcluded,
  replaceExcluded,
} from "./placement";
export { fillNormals, fillWords, seedStreams } from "../../core/assembly/random";
export {
  addResidual,
  blendField,
  filterField,
  gatherCells,
  locateCells,
  multiplyLower,
  readCells,
  readMotions,
  readRadialTable,
  recurseNeighbours,
  shadeCells,
  shadeLanes,
  shadeShared,
} from "./shadowing";
