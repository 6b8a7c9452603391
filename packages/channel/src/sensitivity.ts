// A receiver logs only what it hears, which flattens a fitted slope. Zanella (2016), equations 33 to 35.
import { choiceField, InputError, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { logNormalCdf, normalQuantile } from "@shadowfield/numerics";
import { newtonMinimize } from "@shadowfield/numerics/parts";
import { numbersField, requireSameLength } from "./readings.js";
import { fitSlopes } from "./slopes.js";

/** Readings near a receiver's threshold. */
export interface SensitivityOptions {
  readonly distancesM: readonly number[];
  /** `null` for a packet that was lost. A reading at or below the threshold counts as lost too. */
  readonly rssDbm: readonly (number | null)[];
  /** The receiver's sensitivity. */
  readonly sensitivityDbm: number;
  /** Default 1. */
  readonly referenceM?: number;
  /**
   * `censored` is the likelihood with the lost packets, and the default if there are any. `truncated`, the default
   * otherwise, is that of the received ones alone. `critical` is Zanella's: it drops the links that may lose packets.
   */
  readonly method?: "censored" | "truncated" | "critical";
  /** For the critical distance: the share of packets that a link may lose. Default 0.01. */
  readonly lossShare?: number;
}

/** One slope, corrected for the threshold. */
export interface SensitivityFit {
  /** The one that ran. */
  readonly method: "censored" | "truncated" | "critical";
  /** The mean level at the reference distance. */
  readonly referenceDbm: number;
  /** Of the path loss. */
  readonly exponent: number;
  /** For independent readings. */
  readonly exponentError: number;
  /** The spread of the readings about the line. */
  readonly sigmaDb: number;
  /** Beyond this, links lose more than `lossShare` of their packets. */
  readonly criticalDistanceM: number;
  /** The number of rows that the fit used. */
  readonly rows: number;
  /** That of plain least squares on what was received. */
  readonly naiveExponent: number;
}

const optionsField = objectField({
  distancesM: numbersField({ min: 0 }),
  rssDbm: listField(orNone(numberField())),
  sensitivityDbm: numberField(),
  referenceM: withDefault(numberField({ above: 0 }), 1),
  method: orNone(choiceField(["censored", "truncated", "critical"])),
  lossShare: withDefault(numberField({ above: 0, below: 0.5 }), 0.01),
});

/** Fits one slope to readings that a threshold has thinned. */
export function fitWithSensitivity(options: SensitivityOptions): SensitivityFit {
  const { distancesM, rssDbm, sensitivityDbm, referenceM, lossShare, ...given } = optionsField.read(
    options,
    "",
  );
  requireSameLength({ distancesM, rssDbm });
  const rows = distancesM.map((distanceM, i) => ({
    distanceM,
    x: 10 * Math.log10(Math.max(1, distanceM / referenceM)),
    level: rssDbm[i] ?? -Infinity,
  }));
  const received = rows.filter(({ level }) => level > sensitivityDbm);
  const method = given.method ?? (received.length < rows.length ? "censored" : "truncated");
  function plainOn(kept: typeof rows) {
    if (kept.length < 4)
      throw new InputError(
        `Only ${kept.length} readings are clear of the threshold of ${sensitivityDbm} dBm. Measure nearer the transmitter.`,
      );
    const fit = fitSlopes({
      distancesM: kept.map(({ distanceM }) => distanceM),
      rssDbm: kept.map(({ level }) => level),
      referenceM,
    });
    const center = kept.reduce((sum, { x }) => sum + x, 0) / kept.length;
    const exponentError = fit.sigmaDb / Math.sqrt(kept.reduce((sum, { x }) => sum + (x - center) ** 2, 0));
    return {
      referenceDbm: fit.referenceDbm,
      exponent: fit.exponents[0],
      exponentError,
      sigmaDb: fit.sigmaDb,
      center,
    };
  }
  const naive = plainOn(received);
  function resultOf(
    { referenceDbm, exponent, exponentError, sigmaDb }: Omit<typeof naive, "center">,
    count: number,
  ): SensitivityFit {
    if (!(exponent > 0))
      throw new InputError(
        "The readings do not fall with distance, so no threshold explains them. Check the distances.",
      );
    const criticalDistanceM =
      referenceM *
      10 ** ((referenceDbm - sensitivityDbm + sigmaDb * normalQuantile(lossShare)) / (10 * exponent));
    return {
      method,
      referenceDbm,
      exponent,
      exponentError,
      sigmaDb,
      criticalDistanceM,
      rows: count,
      naiveExponent: naive.exponent,
    };
  }
  for (let kept = received; method === "critical";) {
    const fit = resultOf(plainOn(kept), kept.length);
    kept = kept.filter(({ distanceM }) => distanceM <= fit.criticalDistanceM);
    if (kept.length === fit.rows) return fit;
  }

  const used = method === "censored" ? rows : received;
  const scale = Math.max(0.01, naive.sigmaDb);
  function cost([middle, exponent, logSigma]: readonly number[]): number {
    const sigma = Math.exp(logSigma);
    return used.reduce((sum, { x, level }) => {
      const mean = scale * middle - exponent * (x - naive.center);
      if (level <= sensitivityDbm) return sum - logNormalCdf((sensitivityDbm - mean) / sigma);
      return (
        sum +
        logSigma +
        ((level - mean) / sigma) ** 2 / 2 +
        (method === "truncated" ? logNormalCdf((mean - sensitivityDbm) / sigma) : 0)
      );
    }, 0);
  }
  const start = [
    (naive.referenceDbm - naive.exponent * naive.center) / scale,
    naive.exponent,
    Math.log(scale),
  ];
  const { point, variances, converged } = newtonMinimize(cost, start, {
    tolerance: 1e-10 * used.length,
    step: 1e-4,
  });
  if (!converged || !variances.every(Number.isFinite))
    throw new InputError(
      `The readings lie too near the threshold of ${sensitivityDbm} dBm to fix a slope. Measure nearer the transmitter, or log the lost packets.`,
    );
  return resultOf(
    {
      referenceDbm: scale * point[0] + point[1] * naive.center,
      exponent: point[1],
      exponentError: Math.sqrt(variances[1]),
      sigmaDb: Math.exp(point[2]),
    },
    used.length,
  );
}
