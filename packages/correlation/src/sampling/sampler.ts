import { randomStreams, type Seed } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import type { RepairReport } from "@shadowfield/linalg";
import { directionAxis, spaceAxis, timeAxis } from "./axes.js";
import { independentMixer, kroneckerMixer, type Mixer, type SamplerMethod } from "./mixers.js";
import { correlationMap } from "./norta.js";
import { samplerSettings, type ShadowingSamplerOptions } from "./options.js";

/** Draws the shadowing on fixed paths again and again. */
export interface ShadowingSampler {
  readonly seed: Seed;
  /** How the points are correlated. */
  readonly method: SamplerMethod;
  /** A draw holds its values in this order, the last varying fastest. The forward direction is first. */
  readonly shape: readonly [times: number, points: number, directions: number];
  /** Draw number `index`, from 0, as gains in dB. It depends on the seed and the index alone. */
  draw(index: number): Float64Array;
  /** The exact covariance, in dB², of two values of a draw, after any repair. */
  covariance(first: number, second: number): number;
  /** How far the matrix of the points was moved; `null` if it was not. */
  readonly repair: RepairReport | null;
  readonly warnings: readonly string[];
}

/**
 * Prepares to draw correlated shadowing at fixed points, and if wanted over time and in both directions. The constant
 * and cosine models, and the exponential on a straight track, take linear time. Any other is factored once, for up to
 * 10000 points. Repeated points and singular matrices are fine.
 * @throws RangeError for an infeasible model, unless `repair` is set.
 * @example
 * const correlation = { kind: "exponential", decorrelationM: 50 };
 * shadowingSampler({ correlation, pointsM: [[0, 0], [30, 0], [0, 40]], sigmaDb: 8, seed: 1 }).draw(0);
 */
export function shadowingSampler(options: ShadowingSamplerOptions): ShadowingSampler {
  const settings = samplerSettings(options);
  const { seed, shape, spreadsDb, nuggetDb, marginal } = settings;
  const [times, points, directions] = shape;
  const [time, space, direction] = [
    timeAxis(settings),
    spaceAxis(settings),
    directionAxis(settings),
  ] as const;
  const spreadAt = (k: number) => spreadsDb[k % directions][Math.floor(k / directions) % points];
  const moments = marginal && correlationMap(marginal);

  function source(label: string, overPoints: Mixer): (index: number) => Float64Array {
    const streams = randomStreams(seed, label);
    const { inputs, mix } = kroneckerMixer(
      [time.mixer, overPoints, direction.mixer].filter(({ outputs }, axis) => axis === 1 || outputs > 1),
    );
    return (index) => {
      const random = streams.at(index);
      return mix(new Float64Array(inputs).map(() => random.normal()));
    };
  }
  const [correlated, independent] = [
    source("shadowing", space.mixer),
    source("nugget", independentMixer(points)),
  ];

  function draw(index: number): Float64Array {
    const unit = correlated(requireNumber("index", index, { integer: true, min: 0 }));
    if (marginal) return unit.map((z) => marginal.fromNormal(z));
    const own = nuggetDb > 0 ? independent(index) : undefined;
    return unit.map((z, k) => spreadAt(k) * z + (own ? nuggetDb * own[k] : 0));
  }

  function covariance(first: number, second: number): number {
    const [a, b] = Object.entries({ first, second }).map(([name, k]) => {
      requireNumber(name, k, { integer: true, min: 0, below: times * points * directions });
      return [Math.floor(k / (points * directions)), Math.floor(k / directions) % points, k % directions];
    });
    const rho = space.correlation(a[1], b[1]);
    if (moments) return moments.sdDb ** 2 * moments.fromGaussian(rho);
    const inSpace = spreadAt(first) * spreadAt(second) * rho + (a[1] === b[1] ? nuggetDb ** 2 : 0);
    return time.correlation(a[0], b[0]) * inSpace * direction.correlation(a[2], b[2]);
  }

  const { method, repair } = space;
  return Object.freeze({
    seed,
    method,
    shape,
    draw,
    covariance,
    repair,
    warnings: [...space.warnings, ...time.warnings],
  });
}
