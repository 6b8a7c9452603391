import type { PathLoss, PathLossJson } from "@shadowfield/channel";
import type { Point } from "@shadowfield/core";
import type { CorrelationInput, ModelDescription } from "@shadowfield/correlation";
import type { FitDetails } from "./fit-details.js";

/** The fixed end of the paths. It may as well be a receiver that hears a moving source. */
export interface Transmitter {
  /** `null` if it is the only one. */
  readonly id: string | null;
  /** `null` if it is not known. Without a height, distances from it are horizontal. */
  readonly positionM: Point | null;
}

/**
 * A radio channel. The received level is the transmit level, less the path loss, plus shadowing. A part that is absent
 * or `null` is not known: a generator then says what it lacks, and an estimator estimates it.
 */
export interface ChannelModel {
  /** Loss against distance. */
  readonly pathLoss?: PathLoss | PathLossJson | null;
  /** Instead of `pathLoss`, where only the slope is known: a loss of 10 `exponent` log10(d / 1 m). */
  readonly exponent?: number | null;
  /** The transmit level. With `exponent` it is the mean reading at 1 m; with a fitted `pathLoss`, usually 0. */
  readonly powerDbm?: number | null;
  /** The spread of the shadowing: of its correlated part, if there is a `correlation`. */
  readonly sigmaDb?: number | null;
  /** The spread of a further part that is independent between readings. */
  readonly nuggetDb?: number | null;
  /** Of the spatially correlated part. */
  readonly correlation?: CorrelationInput | null;
  /** The fixed ends of a survey, each with its fitted level. Where they are sensors, that level is their gain. */
  readonly transmitters?: readonly (Transmitter & { readonly powerDbm: number })[];
  /** The projection of the transmitters' positions, if it is known. */
  readonly epsg?: number | null;
  /** The method of `@shadowfield/links` that the parameters are meant for. */
  readonly linkMethod?: string;
  /** Whether links of every length have the spread `sigmaDb` under that method. Default true. */
  readonly normalize?: boolean;
  /** What lay behind the parameters, if they were fitted. */
  readonly fit?: Partial<FitDetails>;
  readonly warnings?: readonly string[];
}

/** A model whose parts are plain JSON, as a file holds them. */
export interface StoredModel extends ChannelModel {
  /** Loss against distance. */
  readonly pathLoss?: PathLossJson | null;
  /** Of the spatially correlated part. */
  readonly correlation?: ModelDescription | null;
}

/** A function's options, with a `model` in place of those under `Keys`. Any of these that is given as well overrides it. */
export type WithModel<Options, Keys = "correlation" | "sigmaDb"> = Options extends unknown
  ? Omit<Options, Keys & keyof Options> &
      Partial<Pick<Options, Keys & keyof Options>> & { readonly model: ChannelModel }
  : never;
