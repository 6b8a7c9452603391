/** A mean over independent trials. */
export interface Estimate {
  /** The mean. */
  readonly value: number;
  /** That of the mean. */
  readonly standardError: number;
}

/** How well a network holds together. */
export interface NetworkStatistics {
  /** The probability that every node can reach every other. */
  readonly connected: Estimate;
  /** For each route asked for, the probability that no chain of links joins its ends. */
  readonly routeFailures: readonly Estimate[];
  /** The number of neighbours, averaged over the nodes. */
  readonly meanDegree: Estimate;
  /** The share of the nodes that are in the largest connected part. */
  readonly largestPart: Estimate;
  /** For each node, its number of neighbours. */
  readonly degrees: readonly Estimate[];
  /** For each node, the probability that it has none. */
  readonly isolation: readonly Estimate[];
  /** The share of the nodes with 0, 1, 2, … neighbours. */
  readonly degreeDistribution: readonly number[];
}

/** Two nodes by their indices, the lower first. */
export type Edge = readonly [number, number];

/** The links of a network that always work, and those that may fail. Both are sorted by their first node. */
export interface Graph {
  readonly nodes: number;
  readonly certain: readonly Edge[];
  readonly uncertain: readonly Edge[];
  readonly routes: readonly (readonly number[])[];
  readonly forwardOnly: boolean;
}

function rootOf(parents: Int32Array, node: number): number {
  while (parents[node] !== node) node = parents[node] = parents[parents[node]];
  return node;
}

/** Joins the two ends, and counts the link at both. */
function connect(parents: Int32Array, degrees: Int32Array, [a, b]: Edge): void {
  parents[rootOf(parents, a)] = rootOf(parents, b);
  degrees[a]++;
  degrees[b]++;
}

function reachesForward(edges: readonly Edge[], [from, to]: readonly number[]): boolean {
  const reached = new Set([Math.min(from, to)]);
  for (const [a, b] of edges) if (reached.has(a)) reached.add(b);
  return reached.has(Math.max(from, to));
}

/** What one trial leaves of a network. */
export interface Outcome {
  readonly links: number;
  /** The number of nodes in the largest connected part. */
  readonly largest: number;
  readonly routesFailed: readonly boolean[];
  readonly degrees: Int32Array;
}

/** Returns a function that finds the outcome, given which of the uncertain links work. */
export function outcomeFinder({ nodes, certain, uncertain, routes, forwardOnly }: Graph) {
  const [baseParents, baseDegrees] = [new Int32Array(nodes).map((_, node) => node), new Int32Array(nodes)];
  for (const edge of certain) connect(baseParents, baseDegrees, edge);
  return (works: (edge: number) => boolean): Outcome => {
    const [parents, degrees, sizes] = [baseParents.slice(), baseDegrees.slice(), new Int32Array(nodes)];
    const working = uncertain.filter((_, edge) => works(edge));
    for (const edge of working) connect(parents, degrees, edge);
    let largest = 0;
    for (let node = 0; node < nodes; node++) largest = Math.max(largest, ++sizes[rootOf(parents, node)]);
    const forward = forwardOnly ? [...certain, ...working].sort((a, b) => a[0] - b[0]) : undefined;
    const routesFailed = routes.map((route) =>
      forward ? !reachesForward(forward, route) : rootOf(parents, route[0]) !== rootOf(parents, route[1]),
    );
    return { links: certain.length + working.length, largest, routesFailed, degrees };
  };
}

/** Sums over trials of everything in {@link NetworkStatistics}. */
export function networkTally(nodes: number, routes: Graph["routes"]) {
  const width = 3 + routes.length + 2 * nodes;
  const [sums, squares, byDegree] = [
    new Float64Array(width),
    new Float64Array(width),
    new Float64Array(nodes),
  ];
  let trials = 0;

  function add({ links, largest, routesFailed, degrees }: Outcome): void {
    let k = 0;
    const record = (value: number) => {
      sums[k] += value;
      squares[k++] += value * value;
    };
    record(Number(largest === nodes));
    record((2 * links) / nodes);
    record(largest / nodes);
    for (const failed of routesFailed) record(Number(failed));
    for (const degree of degrees) record(degree);
    for (const degree of degrees) record(Number(degree === 0));
    for (const degree of degrees) byDegree[degree]++;
    trials++;
  }

  function statistics(): NetworkStatistics {
    const all = Array.from(sums, (sum, k) => ({
      value: sum / trials,
      standardError: Math.sqrt(
        Math.max(0, squares[k] / trials - (sum / trials) ** 2) / Math.max(1, trials - 1),
      ),
    }));
    const [connected, meanDegree, largestPart] = all.splice(0, 3);
    const routeFailures = all.splice(0, routes.length);
    const degreeDistribution = [
      ...byDegree.subarray(0, byDegree.findLastIndex((count) => count > 0) + 1),
    ].map((count) => count / (trials * nodes));
    return {
      connected,
      routeFailures,
      meanDegree,
      largestPart,
      degrees: all.slice(0, nodes),
      isolation: all.slice(nodes),
      degreeDistribution,
    };
  }
  return { add, statistics };
}
