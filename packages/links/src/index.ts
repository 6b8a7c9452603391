export type { Link, LinkEnd, LinkMethod, LinkModel, LinkOptions } from "./api.js";
export { type ConditionedLinks, conditionLinks, type LinkMeasurements } from "./condition-links.js";
export { linkMethods, linkModel, nodePairs } from "./link-model.js";
export { neshPreset } from "./nesh-presets.js";
export { allLinks, type AllLinks, type AllLinksOptions, type NodeTrack } from "./network/all-links.js";
export {
  type Connectivity,
  type ConnectivityOptions,
  type ModelConnectivityOptions,
  simulateConnectivity,
} from "./network/connectivity.js";
export { threeNodeFailure, type ThreeNodeFailure, type ThreeNodeOptions } from "./network/three-nodes.js";
export type { Estimate, NetworkStatistics } from "./network/tally.js";
