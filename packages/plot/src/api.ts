// Apart from svg.ts, whose declarations would make users install the types of d3.

/** The heading and size that every figure takes. */
export interface FigureOptions {
  readonly title: string;
  readonly subtitle?: string;
  /** In pixels. Default 560. */
  readonly width?: number;
}
