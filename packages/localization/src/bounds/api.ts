import type { Point } from "@shadowfield/core";
import type { MatrixInput } from "@shadowfield/linalg";
import type { Ellipse } from "../api.js";
import type { RssChannel } from "../channel.js";

/** The least error of any unbiased estimate of one position. */
export interface PositionBound {
  /** The root of the summed variances. */
  readonly rmsM: number;
  /** The least covariance, in square metres. */
  readonly covarianceM2: readonly (readonly number[])[];
  /** Its 95 % ellipse. */
  readonly ellipse: Ellipse;
}

/**
 * A parameter that has to be estimated with the positions: each node's transmit `power`, `clock` bias or
 * `orientation`, or the shared path loss `exponent`, whose loss at 1 m stays known. Those of anchors are known.
 */
export type Nuisance = "power" | "exponent" | "clock" | "orientation";

/** A network, and what is measured on its links. Each kind of measurement that is given adds one reading to each link. */
export interface NetworkBoundOptions {
  /** The true positions of the nodes to locate, in a plane or in space. */
  readonly nodesM: readonly Point[];
  /** The known positions. Their indices follow those of the nodes. */
  readonly anchorsM: readonly Point[];
  /** Indices of transmitter and receiver. Default: each pair with a node in it, once, from the lower index. */
  readonly links?: readonly (readonly number[])[] | null;
  /** Keeps only the links up to this length. */
  readonly maxLengthM?: number | null;
  /** For signal strength: a path loss and a spread, and a correlation if links are not independent. */
  readonly channel?: RssChannel | null;
  /** For times of arrival: the spread of a range. One nanosecond is 0.3 m. */
  readonly rangeSigmaM?: number | null;
  /** For angles of arrival: the spread of a horizontal bearing. */
  readonly bearingSigmaDeg?: number | null;
  /** Default: none. */
  readonly unknown?: readonly Nuisance[];
  /** The distance at which the mean level meets the receivers' sensitivity. Weaker links are known only to be weaker. */
  readonly reachM?: number | null;
  /** With `reachM`: no level is read, only whether a link is heard. Default false. */
  readonly connectivityOnly?: boolean;
  /** The covariance of the links' levels in dB², in their order, instead of the channel's spread and correlation. */
  readonly linkCovariance?: MatrixInput | null;
  /** Also counts what the channel's covariance says of the positions, since it changes with them. Default false. */
  readonly covarianceInforms?: boolean;
}

/** The Cramér-Rao bound of a network. */
export interface NetworkBound {
  /** True if some direction is not measured, so that no bound is finite. */
  readonly singular: boolean;
  /** The root mean square over the nodes, or `null` if singular. */
  readonly rmsM: number | null;
  /** Each node's bound, or `null` if singular. */
  readonly nodes: readonly PositionBound[] | null;
  /** The indices of the nodes that can move unseen. Empty unless singular. */
  readonly looseNodes: readonly number[];
  /** How many links were counted. */
  readonly links: number;
  /** The Fisher information on the positions, in 1/m², with any nuisance held: all x, then all y, then all z. */
  fisher(): number[][];
}

/** Sensors around an emitter. */
export interface SensorOptions {
  /** Their positions. Heights count only with `heightM`. */
  readonly sensorsM: readonly Point[];
  /** The emitter's height. Default: distances are horizontal. */
  readonly heightM?: number | null;
  /** Each sensor's own spread, in place of the channel's `sigmaDb`. */
  readonly sigmasDb?: readonly number[] | null;
}

/** What the bound of an emitter depends on. */
export interface EmitterBoundOptions extends SensorOptions {
  /** It needs a path loss and a spread. Its `powerDbm` has no effect. */
  readonly channel: RssChannel;
  /** Default false. The bound for an unknown power is also that for differences of readings (DRSS). */
  readonly powerKnown?: boolean;
}

/** The Cramér-Rao bound of an emitter at one position. All but `fisher` are `null` if it is singular. */
export interface EmitterBoundAt {
  /** Why no bound is finite: the sensors leave a direction unmeasured, or one is on the emitter. Otherwise `null`. */
  readonly singular: "geometry" | "sensor-on-emitter" | null;
  /** The root of the summed variances. */
  readonly rmsM: number | null;
  /** The least covariance, in square metres. */
  readonly covarianceM2: readonly (readonly number[])[] | null;
  /** Its 95 % ellipse. */
  readonly ellipse: Ellipse | null;
  /** The least spread of an estimate of the power, if that is unknown. */
  readonly powerSdDb: number | null;
  /** The bound at an exponent of 1 and a spread of 1 dB, where the channel has one of each. Taylor (2013), equation 5.49. */
  readonly gdopM: number | null;
  /** The Fisher information on x, y and, if unknown, the power. `null` with a sensor on the emitter. */
  readonly fisher: readonly (readonly number[])[] | null;
}

/** The bound for fixed sensors, at any position. */
export interface EmitterBound {
  /** The bound for an emitter at `[x, y]`. */
  at(positionM: Point): EmitterBoundAt;
}
