import type { LongRunOptions, OptionWording, Point, Seed } from "@shadowfield/core";
import type { ModelDescription } from "@shadowfield/correlation";
import type { MatrixInput } from "@shadowfield/linalg";
import type { Fix } from "../api.js";
import type { RssChannel } from "../channel.js";

/** The name of a node. `1` and `"1"` are one node. */
export type NodeId = string | number;

/** A node whose position is known. */
export interface Anchor {
  /** As the readings name it. */
  readonly id: NodeId;
  /** With a height on all anchors, nodes are located in space. */
  readonly positionM: Point;
}

/** What `b` measured of `a`. With no measurement it says only that the two hear each other. */
export interface NetworkReading {
  /** The transmitter. */
  readonly a: NodeId;
  /** The receiver. */
  readonly b: NodeId;
  /** The mean signal strength, or `null` if the link was tried and not heard. */
  readonly rssDbm?: number | null;
  /** From a time of arrival; see {@link rangeFromTiming}. */
  readonly rangeM?: number | null;
  /** The direction from `b` toward `a`, anticlockwise from +x. */
  readonly bearingDeg?: number | null;
  /** The share of packets that arrived, from 0 to 1. */
  readonly receptionRate?: number | null;
}

/**
 * How to locate a network. With d a link's length and d̃ the range that its signal strength gives:
 *
 * | Method | What it is | Source |
 * |---|---|---|
 * | `auto` | The mean of the posterior, over any unknown power, exponent, spreads, gains, correlation and outliers | |
 * | `toa` | Minimises Σ (range − d)² | Patwari et al. (2003), equation 14 |
 * | `rss` | Σ ln²(d̃²/d²) | Equation 15 |
 * | `rss-bias-reduced` | The same, with d̃ made unbiased | Equation 17 |
 * | `rss-censored` | The negative log likelihood, with the links that were not heard | Patwari et al. (2001), equation 6 |
 * | `rss-correlated` | rᵀ C⁻¹ r, for residuals r in dB with the covariance C | |
 * | `aoa` | Σ of the squared errors of bearings, in radians | Patwari et al. (2005) |
 * | `hybrid` | Σ of the squared errors of all three kinds, each over its spread | The same |
 * | `centroid` | The mean of the anchors that a node hears | The same, section IV |
 * | `classical-mds` | Scaling of the ranges, with shortest paths for those that are missing | The same |
 * | `weighted-mds` | Σ w (range − d)², with w = 1/d̃² for signal strength | The same |
 * | `multilateration` | Each node fitted to its shortest paths to the anchors | The same |
 * | `refinement` | From there, each node in turn minimises its own terms | The same |
 * | `mds-map` | Scaling of the shortest paths | Agrawal (2012), section 5.9 |
 * | `hop-count` | The same with every link of one length | The same |
 * | `network-distance` | The same with lengths from shared neighbours: the thesis's method b | The same |
 * | `network-distance-two-hop` | Also between nodes two hops apart: its method a | The same |
 */
export type NetworkMethod =
  | "auto"
  | "toa"
  | "rss"
  | "rss-bias-reduced"
  | "rss-censored"
  | "rss-correlated"
  | "aoa"
  | "hybrid"
  | "centroid"
  | "classical-mds"
  | "weighted-mds"
  | "multilateration"
  | "refinement"
  | "mds-map"
  | "hop-count"
  | "network-distance"
  | "network-distance-two-hop";

/** Readings among up to 5000 nodes, and what else is known. */
export interface NetworkOptions extends LongRunOptions {
  /** A pair may have several, in either direction. */
  readonly readings: readonly NetworkReading[];
  /** Three off one line fix a plane, and four off one plane fix space. */
  readonly anchors: readonly Anchor[];
  /** How warnings name these options. Default: as they are written here. */
  readonly describeOption?: OptionWording;
  /** What is known of the channel. The named methods on signal strength need its path loss, and `powerDbm` unless it is a fit. */
  readonly channel?: RssChannel;
  /** The spread of a range. Default: estimated. */
  readonly rangeSigmaM?: number | null;
  /** The spread of a bearing. Default: estimated. */
  readonly bearingSigmaDeg?: number | null;
  /** The level below which a link is not heard. Default: the lowest reading. */
  readonly sensitivityDbm?: number | null;
  /**
   * Whether a pair with no reading was tried and `"missed"`, which pushes its nodes apart, or is `"untried"`. The
   * default, `"auto"`, takes them as missed if a sensitivity is given or the readings end at a sharp floor.
   */
  readonly absent?: "auto" | "missed" | "untried";
  /** For `rss-correlated`: the covariance of the signal strengths in dB², in their order. Default: the channel's. */
  readonly linkCovariance?: MatrixInput | null;
  /** For the methods on hops: nodes are neighbours above this reception rate. Default 0.5. */
  readonly neighbourRate?: number;
  /** For the same: a pair is one hop apart above this rate. Default 0.1. */
  readonly linkRate?: number;
  /** Default `"auto"`. */
  readonly method?: NetworkMethod;
  /** Of the restarts and the sampling. Default 1. */
  readonly seed?: Seed;
}

/** One node's position. */
export interface NodeFix extends Fix {
  /** As the readings first name it. */
  readonly id: NodeId;
  /** What the node adds to each of its links, where the method estimates that. */
  readonly gainDb: number | null;
}

/** What was given or estimated beside the positions. Each is `null` where it plays no part. */
export interface NetworkCalibration {
  /** The level, as {@link RssChannel} means it. */
  readonly powerDbm: number | null;
  /** The path loss exponent. */
  readonly exponent: number | null;
  /** The spread of a link's shadowing: of its correlated part, if there is a `correlation`. */
  readonly sigmaDb: number | null;
  /** The spread of the independent part beside a `correlation`. */
  readonly nuggetDb: number | null;
  /** The correlation between links that the readings showed. */
  readonly correlation: ModelDescription | null;
  /** The spread of the nodes' gains. */
  readonly gainSigmaDb: number | null;
  /** The spread of a range. */
  readonly rangeSigmaM: number | null;
  /** The spread of a bearing. */
  readonly bearingSigmaDeg: number | null;
}

/** A located network. */
export interface NetworkFix {
  /** Every node but the anchors, in the order in which the readings first name them. */
  readonly nodes: readonly NodeFix[];
  /** The channel and the spreads. */
  readonly calibration: NetworkCalibration;
  /** The indices of the readings that were given little weight. */
  readonly outliers: readonly number[];
  /** The method's own cost at the estimate, if it minimises one. */
  readonly cost: number | null;
  /** False if the search stopped at its limit of steps. */
  readonly converged: boolean;
  /** What was assumed or left out. */
  readonly warnings: readonly string[];
}
