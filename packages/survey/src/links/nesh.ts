// Agrawal and Patwari (2009), section V-D, with the logarithm that equation 19 omits.
import { listField, type LongRunOptions, numberField, orNone } from "@shadowfield/core";
import { cached, longRunFields, objectField, requireNumber } from "@shadowfield/core/parts";
import { cholesky, logDeterminant, whiten } from "@shadowfield/linalg";
import { linkModel } from "@shadowfield/links";
import { sampleQuantile } from "@shadowfield/numerics";
import { groupedBy, newtonMinimize } from "@shadowfield/numerics/parts";
import type { ChannelModel } from "../api.js";
import { type MeasuredNetwork, residualNetworks } from "./networks.js";

/** By default the search is continuous. */
export interface NeshOptions extends LongRunOptions {
  /** Searches this grid instead, as the paper does from 0.10 to 0.90 in steps of 0.01 for both. */
  readonly grid?: { readonly decorrelationsM: readonly number[]; readonly shares: readonly number[] };
}

/** A model for `linkModel` with the method `nesh`, normalized. Without a correlation, `sigmaDb` is the whole spread. */
export interface NeshFit extends ChannelModel {
  readonly sigmaDb: number;
  /** What lies behind the parameters. */
  readonly fit: {
    readonly links: number;
    /** The root mean square of the residuals. */
    readonly totalDb: number;
    /** The share of its square that is correlated. */
    readonly share: number | null;
    /** From the likelihood's curvature; `null` on a grid, or at its edge. */
    readonly standardErrors: { readonly decorrelationM: number; readonly share: number } | null;
    readonly logLikelihood: number;
  };
  readonly warnings: readonly string[];
}

/** All pairs of 70 nodes. */
const MAX_LINKS = 2500;
const LEAST_EVIDENCE = 6;
const MAX_SHARE = 0.999;

/** Fits NeSh's decorrelation distance, and the share of the variance that is correlated, to links in a plane. */
export function fitNesh(measured: readonly MeasuredNetwork[], options: NeshOptions = {}): NeshFit {
  const { grid, onProgress, signal } = objectField({
    grid: orNone(
      objectField({
        decorrelationsM: listField(numberField({ above: 0 }), { min: 1 }),
        shares: listField(numberField({ min: 0, max: MAX_SHARE }), { min: 1 }),
      }),
    ),
    ...longRunFields,
  }).read(options, "");
  const { networks, line, totalDb } = residualNetworks(measured);
  const links = networks.flat();
  for (const { length } of networks)
    requireNumber("The number of links in a network", length, {
      max: MAX_LINKS,
      remedy: "Split it into several networks.",
    });
  // Networks of one geometry share their factor.
  const layouts = [
    ...groupedBy(
      networks.filter(({ length }) => length > 0),
      (own) => own.map(({ ends }) => ends).join(" "),
    ).values(),
  ];
  const known = new Map<number, Float64Array[]>();
  const correlationsAt = (decorrelationM: number) =>
    cached(known, decorrelationM, 3, () =>
      layouts.map(([own]) => {
        const model = linkModel({
          method: "nesh",
          normalize: true,
          correlation: { kind: "exponential", decorrelationM },
          sigmaDb: 1,
          sinusoids: 1,
          seed: 0,
        });
        const { size, entry } = model.covarianceMatrix(
          own.map(({ ends: [a, b] }) => [a.slice(0, 2), b.slice(0, 2)]),
        );
        const lower = new Float64Array((size * (size + 1)) / 2);
        for (let i = 0, k = 0; i < size; i++) for (let j = 0; j <= i; j++) lower[k++] = entry(i, j);
        return lower;
      }),
    );
  let done = 0;
  function logLikelihoodAt(decorrelationM: number, share: number, isVarianceFree = false): number {
    onProgress?.({
      stage: "likelihoods",
      done,
      total: Math.max(++done + 5, grid ? grid.decorrelationsM.length * grid.shares.length : 40),
    });
    signal?.throwIfAborted();
    let [logDeterminants, squares] = [0, 0];
    correlationsAt(decorrelationM).forEach((lower, k) => {
      const factor = cholesky({
        size: layouts[k][0].length,
        entry: (i, j) => (i === j ? 1 : share * lower[(i * (i + 1)) / 2 + j]),
      });
      logDeterminants += layouts[k].length * logDeterminant(factor);
      for (const scores of whiten(
        factor,
        layouts[k].map((own) => own.map(({ residualDb }) => residualDb)),
      ))
        for (const score of scores) squares += score * score;
    });
    const variance = Math.max(1e-12, isVarianceFree ? squares / links.length : totalDb ** 2);
    return -(links.length * Math.log(2 * Math.PI * variance) + logDeterminants + squares / variance) / 2;
  }
  const typicalM = sampleQuantile(
    links.map(({ distanceM }) => distanceM),
    0.5,
  );
  const { decorrelationsM, shares } = grid ?? {
    decorrelationsM: [0.02, 0.1, 0.5].map((part) => part * typicalM),
    shares: [0.2, 0.5],
  };
  let [best] = decorrelationsM
    .flatMap((decorrelationM) =>
      shares.map((share) => ({ decorrelationM, share, value: logLikelihoodAt(decorrelationM, share) })),
    )
    .sort((a, b) => b.value - a.value);
  let standardErrors: NeshFit["fit"]["standardErrors"] = null;
  let isOnEdge = [decorrelationsM, shares].some(
    (list, k) =>
      list.length > 1 &&
      [Math.min(...list), Math.max(...list)].includes(k ? best.share : best.decorrelationM),
  );
  if (!grid) {
    const bounds = [
      [Math.log(typicalM / 1000), Math.log(10 * typicalM)],
      [0.002, MAX_SHARE - 0.002],
    ] as const;
    const search = (start: readonly number[], isVarianceFree: boolean, tolerance: number) =>
      newtonMinimize(([logM, share]) => -logLikelihoodAt(Math.exp(logM), share, isVarianceFree), start, {
        tolerance,
        bounds,
      });
    const { point, value } = search([Math.log(best.decorrelationM), best.share], false, 0.05);
    best = { decorrelationM: Math.exp(point[0]), share: point[1], value: -value };
    isOnEdge = point.some((x, axis) => bounds[axis].some((end) => end === x));
    // The paper holds the variance at the residuals'. It is an estimate too, so the curvature is taken with it free.
    const { variances } = search(point, true, Infinity);
    if (variances.every(Number.isFinite))
      standardErrors = {
        decorrelationM: best.decorrelationM * Math.sqrt(variances[0]),
        share: Math.sqrt(variances[1]),
      };
  }
  const isCorrelated = 2 * (best.value - logLikelihoodAt(best.decorrelationM, 0)) > LEAST_EVIDENCE;
  const hasSlope = line.exponent >= 0 && line.exponent <= 10;
  return {
    pathLoss: hasSlope ? { kind: "log-distance", ...line } : null,
    sigmaDb: totalDb * (isCorrelated ? Math.sqrt(best.share) : 1),
    nuggetDb: isCorrelated ? totalDb * Math.sqrt(1 - best.share) : null,
    correlation: isCorrelated ? { kind: "exponential", decorrelationM: best.decorrelationM } : null,
    fit: {
      links: links.length,
      totalDb,
      share: isCorrelated ? best.share : null,
      standardErrors: isCorrelated ? standardErrors : null,
      logLikelihood: best.value,
    },
    warnings: [
      !hasSlope &&
        `The exponent cannot be identified: the links give ${line.exponent.toFixed(2)}, which no path has.`,
      !isCorrelated &&
        "The links show no correlation, so the decorrelation distance and the nugget cannot be identified, and sigmaDb holds the whole spread.",
      isCorrelated &&
        isOnEdge &&
        "The likeliest model lies on the edge of the search, so the data do not pin it down.",
    ].filter((warning) => warning !== false),
  };
}
