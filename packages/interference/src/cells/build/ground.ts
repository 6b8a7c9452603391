import type { CorrelationModel } from "@shadowfield/correlation";
import type { LinkBudget } from "../../scenario/link-budget.js";
import type { Scenario } from "../../scenario/scenario.js";
import { correlateBy } from "./boxes.js";
import { type ClusterMoments, clusterMoments } from "./cluster-moments.js";
import { type Gains, gainsOf } from "./gains.js";
import { type Nodes, nodesOf } from "./nodes.js";
import { Partition } from "./partition.js";
import { typicalShares } from "./typical-shares.js";

/** All that the models of one scenario have in common, however fine they are. */
export interface Ground {
  readonly correlation: CorrelationModel;
  readonly nodes: Nodes;
  readonly gains: Gains;
  /** Each node's share of a typical sum, and ln of that sum in mW. */
  readonly shares: Float64Array;
  readonly level: number;
  readonly clusters?: ClusterMoments;
  readonly partition: Partition;
}

export function groundOf(scenario: Scenario, budget: LinkBudget, isIndependent: boolean): Ground {
  const correlation = isIndependent ? { ...scenario.correlation, between: () => 0 } : scenario.correlation;
  const correlate = correlateBy(correlation);
  const nodes = nodesOf(scenario, budget);
  const gains = gainsOf(budget);
  const { shares, level } = typicalShares(nodes, gains);
  const clusters =
    nodes.clusters &&
    clusterMoments(nodes, nodes.clusters, shares, gains, isIndependent ? undefined : correlate);
  const partition = new Partition(nodes, shares, correlate, clusters);
  return { correlation, nodes, gains, shares, level, clusters, partition };
}
