// Patwari (1999), equations 6.6 and 6.7.
import { numberField, withDefault } from "@shadowfield/core";
import { fieldError, objectField, SPEED_OF_LIGHT } from "@shadowfield/core/parts";
import { fitLine, numbersField, requireSameLength, total } from "./readings.js";

const positive = numberField({ above: 0 });

/** 20 log10(4πd/λ). */
export function freeSpaceLossDb(options: {
  readonly distanceM: number;
  readonly frequencyHz: number;
}): number {
  const { distanceM, frequencyHz } = objectField({ distanceM: positive, frequencyHz: positive }).read(
    options,
    "",
  );
  return 20 * Math.log10((4 * Math.PI * distanceM * frequencyHz) / SPEED_OF_LIGHT);
}

/** What one wall adds to the loss, in dB. Zanella (2016), Table II. */
export const WALL_LOSSES_DB = {
  plasterboard: 3,
  "office-window": 3,
  "cinder-block": 4,
  "metal-framed-glass": 6,
  "metal-door": 6,
  "metal-door-in-brick": 12.4,
} as const;

/** Measured path losses. */
export interface CloseInOptions {
  readonly distancesM: readonly number[];
  /** The path loss at each distance. */
  readonly lossesDb: readonly number[];
  readonly frequencyHz: number;
  /** Up to here the loss is that of free space. Default 1. */
  readonly referenceM?: number;
}

/** An exponent means little without its reference distance. */
export interface CloseInFit {
  /** The loss grows by 10 times this for each decade of distance. */
  readonly exponent: number;
  /** Up to here the loss is that of free space. */
  readonly referenceM: number;
  /** That of free space at `referenceM`. */
  readonly referenceLossDb: number;
  /** The residuals' spread, over one less than their number. */
  readonly sigmaDb: number;
  /** Each loss less the line. */
  readonly residualsDb: readonly number[];
  /** The line with a free intercept at 1 m; `null` with under three links or one distance. */
  readonly floating: {
    readonly exponent: number;
    readonly referenceLossDb: number;
    readonly sigmaDb: number;
  } | null;
  /** Where that line meets free space, which is the reference distance of least error; `null` if its exponent is within 0.05 of 2. */
  readonly bestReferenceM: number | null;
}

/**
 * The close-in model: free space up to a reference distance, and a fitted exponent beyond.
 * @example
 * fitCloseIn({ distancesM: [40, 175, 400], lossesDb: [78, 92, 111], frequencyHz: 1.8e9, referenceM: 5 }).exponent;
 */
export function fitCloseIn(options: CloseInOptions): CloseInFit {
  const { distancesM, lossesDb, frequencyHz, referenceM } = objectField({
    distancesM: numbersField({ above: 0 }, 2),
    lossesDb: numbersField(),
    frequencyHz: positive,
    referenceM: withDefault(positive, 1),
  }).read(options, "");
  requireSameLength({ distancesM, lossesDb });
  const referenceLossDb = freeSpaceLossDb({ distanceM: referenceM, frequencyHz });
  const xs = distancesM.map((distanceM) => 10 * Math.log10(distanceM / referenceM));
  if (xs.every((x) => x === 0))
    throw fieldError("distancesM", "are all at the reference distance, which leaves the exponent open.");
  const exponent = total(xs.map((x, i) => x * (lossesDb[i] - referenceLossDb))) / total(xs.map((x) => x * x));
  const residualsDb = xs.map((x, i) => lossesDb[i] - referenceLossDb - exponent * x);
  const count = xs.length;
  const line =
    count > 2 && xs.some((x) => x !== xs[0])
      ? fitLine({ distancesM: distancesM.map((distanceM) => 10 * Math.log10(distanceM)), lossesDb })
      : null;
  return {
    exponent,
    referenceM,
    referenceLossDb,
    sigmaDb: Math.sqrt(total(residualsDb.map((residual) => residual ** 2)) / (count - 1)),
    residualsDb,
    floating: line && {
      exponent: line.slope,
      referenceLossDb: line.intercept,
      sigmaDb: line.rmsResidual * Math.sqrt(count / (count - 2)),
    },
    bestReferenceM:
      line && Math.abs(line.slope - 2) > 0.05
        ? 10 ** ((line.intercept - freeSpaceLossDb({ distanceM: 1, frequencyHz })) / (20 - 10 * line.slope))
        : null,
  };
}
