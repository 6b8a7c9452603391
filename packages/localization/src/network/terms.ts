// Every cost here is a sum of squared residuals, one for each term.
import { logNormalCdf } from "@shadowfield/numerics";
import type { Loss } from "../channel.js";
import type { Pair } from "../link-covariance.js";
import { type Coordinates, lengthOf, type Measured } from "./network.js";

/** The three kinds of measurement. */
export type Kind = "level" | "range" | "bearing";
export const KINDS: readonly Kind[] = ["level", "range", "bearing"];

/**
 * A `missed` link lies below the level `value`. A `sight` is a bearing as the distance from its line, which is
 * linear in the positions, and so has one minimum. `apart` is a range that only pushes.
 */
export interface Term extends Pair {
  readonly kind: Kind | "missed" | "sight" | "apart";
  readonly value: number;
  /** Multiplies the residual. */
  readonly weight: number;
}

/** A mean level is `powerDbm` less `slope` times the loss. */
export interface Law {
  readonly loss: Loss;
  readonly slope: number;
  readonly powerDbm: number;
}

export interface State extends Law {
  readonly coordinates: Coordinates;
  /** What each node adds to the levels of its links. Default: nothing. */
  readonly gainsDb?: Float64Array;
}

export const termsOf = (
  kind: Term["kind"],
  measured: readonly Omit<Measured, "reading">[],
  weight = 1,
): Term[] => measured.map(({ a, b, value }) => ({ kind, a, b, value, weight }));

export const wrapped = (radians: number) => radians - 2 * Math.PI * Math.round(radians / (2 * Math.PI));

/**
 * The weighted prediction less the measurement. `slopes` gets its derivatives by the transmitter's x, y and z, which
 * are minus those by the receiver's, then by the power or either gain, and by the slope.
 */
export function residualOf({ kind, a, b, value, weight }: Term, state: State, slopes?: Float64Array): number {
  const { coordinates, gainsDb } = state;
  const dx = coordinates[3 * a] - coordinates[3 * b];
  const dy = coordinates[3 * a + 1] - coordinates[3 * b + 1];
  if (kind === "bearing" || kind === "sight") {
    const square = dx * dx + dy * dy + 1e-24;
    const across = weight * (kind === "sight" ? -Math.sin(value) : -dy / square);
    const up = weight * (kind === "sight" ? Math.cos(value) : dx / square);
    slopes?.set([across, up, 0, 0, 0]);
    return kind === "sight" ? across * dx + up * dy : weight * wrapped(Math.atan2(dy, dx) - value);
  }
  const lengthM = lengthOf(coordinates, a, b);
  const isLength = kind === "range" || kind === "apart";
  const lossDb = isLength ? 0 : state.loss.at(lengthM);
  let residual =
    weight *
    (isLength
      ? lengthM - value
      : state.powerDbm + (gainsDb ? gainsDb[a] + gainsDb[b] : 0) - state.slope * lossDb - value);
  let rate = weight;
  if (kind === "apart" && residual > 0) residual = rate = 0;
  if (kind === "missed") {
    // The root of −2 ln Q(t), from Patwari et al. (2001), equation 6.
    const [t, logTail] = [residual, logNormalCdf(-residual)];
    residual = Math.sqrt(-2 * logTail);
    rate *= residual > 0 ? Math.exp(-(t * t) / 2 - logTail) / (Math.sqrt(2 * Math.PI) * residual) : 0;
  }
  if (slopes) {
    const outward =
      (isLength ? rate : (-rate * state.slope * state.loss.slopeAt(lengthM)) / lengthM) / lengthM;
    slopes[0] = outward * dx;
    slopes[1] = outward * dy;
    slopes[2] = outward * (coordinates[3 * a + 2] - coordinates[3 * b + 2]);
    slopes[3] = isLength ? 0 : rate;
    slopes[4] = -rate * lossDb;
  }
  return residual;
}

/** The square near 0, and a straight line beyond `huberScale`. One that levelled off would let a node fly from all its links. */
export const softSquare = (residual: number, huberScale: number) =>
  (2 * residual * residual) / (1 + 1 / trustIn(residual, huberScale));

/** The weight that {@link softSquare} gives a residual's square. */
export const trustIn = (residual: number, huberScale: number) =>
  1 / Math.sqrt(1 + (residual / huberScale) * (residual / huberScale));

export function costOf(terms: readonly Term[], state: State, huberScale = Infinity): number {
  let sum = 0;
  for (const term of terms) sum += softSquare(residualOf(term, state), huberScale);
  return sum;
}
