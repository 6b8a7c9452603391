import type { Answer, Bounded, Experiment, TrialSummary } from "@shadowfield/numerics/parts";
import { type ConnectivityOptions, readOptions } from "./connectivity.js";
import type { Outcome } from "./tally.js";
import { modelOf, networkTrials } from "./trials.js";

const SHADOWINGS = ["correlated", "independent"] as const;
const BATCH_NS = 20e6;

/** A hit and a try, or a total and what it is spread over. */
interface Statistic extends Pick<Answer, "quantity" | "route"> {
  readonly isShare: boolean;
  of(outcome: Outcome): readonly [number, number];
}

/** The trials of `simulateConnectivity`, in pieces. */
export function connectivityExperiment(options: ConnectivityOptions): Experiment<null> {
  const network = readOptions(options);
  const { nodes, routes } = network;
  // This refuses a bad model now, and not when a shard first runs.
  modelOf(network, network.seed);
  const nameOf = (node: number) => ("id" in nodes[node] ? nodes[node].id : node);
  const statistics: Statistic[] = [
    ...routes.map(([from, to], k): Statistic => ({
      quantity: "route_failure",
      route: `${nameOf(from)} to ${nameOf(to)}`,
      isShare: true,
      of: ({ routesFailed }) => [Number(routesFailed[k]), 1],
    })),
    { quantity: "connected", isShare: true, of: ({ largest }) => [Number(largest === nodes.length), 1] },
    { quantity: "largest_part", isShare: true, of: ({ largest }) => [largest, nodes.length] },
    {
      quantity: "isolated",
      isShare: true,
      of: ({ degrees }) => [degrees.reduce((sum, degree) => sum + Number(degree === 0), 0), nodes.length],
    },
    { quantity: "mean_degree", isShare: false, of: ({ links }) => [2 * links, nodes.length] },
  ];
  const ratiosIn = (summary: TrialSummary) =>
    SHADOWINGS.map((shadowing) =>
      statistics.map(({ quantity }, k) =>
        summary.ratio(`${shadowing} ${quantity}${k < routes.length ? ` ${k}` : ""}`),
      ),
    );
  // How many links are uncertain is not known yet, so each node is taken to have up to 40.
  const links = (nodes.length * Math.min(40, nodes.length - 1)) / 2;
  const costNs = 5000 + links * (250 + 0.2 * Math.min(links, 10_000));
  return {
    costNs: () => costNs,
    plan: () => null,
    start() {
      const { run } = networkTrials(network);
      return {
        batch: Math.ceil(BATCH_NS / costNs),
        run(first, count, summary) {
          const ratios = ratiosIn(summary);
          for (let trial = first; trial < first + count; trial++)
            run(trial).forEach((outcome, side) =>
              statistics.forEach(({ of }, k) => ratios[side][k].add(...of(outcome))),
            );
        },
      };
    },
    findings: (_, summary) => ({
      answers: ratiosIn(summary).flatMap((ratios, side) =>
        statistics.map(({ quantity, route, isShare }, k) => ({
          quantity,
          shadowing: SHADOWINGS[side],
          ...(route && { route }),
          ...((isShare ? ratios[k].share() : ratios[k].mean()) as Bounded),
          unit: "",
        })),
      ),
      warnings: networkTrials(network).warnings,
    }),
  };
}
