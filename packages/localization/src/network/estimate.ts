import type { Matrix } from "../algebra/small.js";
import type { Flag } from "../api.js";
import type { Pair } from "../link-covariance.js";
import type { NetworkCalibration } from "./api.js";
import type { Placement } from "./maps.js";
import type { Coordinates } from "./network.js";

/** What a method makes of a network, by the nodes' numbers and about the network's origin. */
export interface Estimate {
  readonly placement: Placement;
  /** The links that it rests on, and those among them that have a bearing. */
  readonly links: readonly Pair[];
  readonly bearings?: readonly Pair[];
  /** The best fit, where the method has one. Readings that disagree even there are inconsistent. */
  readonly fitted?: Coordinates;
  readonly covariances?: readonly (Matrix | null)[];
  readonly conditions?: readonly Partial<Record<Flag, boolean>>[];
  readonly gainsDb?: ArrayLike<number>;
  readonly calibration?: Partial<NetworkCalibration>;
  readonly outliers?: readonly number[];
  readonly cost?: number;
  readonly converged?: boolean;
  readonly warnings?: readonly string[];
}
