/** How two paths that share one end differ. */
export interface PathPair {
  /** Distance between the far ends. */
  readonly distanceM: number;
  /** Angle between the paths, from 0° to 180°. */
  readonly angleDeg: number;
  /** 10 log10 of the longer path's length over the shorter one's. */
  readonly ratioDb: number;
}

/** Why a model cannot exist, and what to use instead. */
export interface Infeasibility {
  readonly reason: string;
  /** The JSON of a feasible model of similar shape. */
  readonly neighbour: Readonly<Record<string, string | number>>;
}

/** What a correlation model does. Only `between` is required. */
export interface CorrelationBehaviour {
  /** The correlation of the shadowing, in dB, on two distinct paths. */
  between(pair: PathPair): number;
  /** Present when some layout is known to give a matrix that is not positive semidefinite. */
  readonly infeasibility?: Infeasibility;
  /** Angles and ratios at which the formula bends or jumps. Integrals are split there. */
  readonly edges?: { readonly anglesDeg?: readonly number[]; readonly ratiosDb?: readonly number[] };
  /** True if only `distanceM` matters, so that a path of zero length is no obstacle. */
  readonly ignoresDirection?: boolean;
}

/** A model of the correlation between the shadowing on two paths that share one end. */
export interface CorrelationModel extends CorrelationBehaviour {
  readonly kind: string;
}
