// Zanella (2016), equations 20 to 23.
import { InputError, listField, numberField, orNone, withDefault } from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import { semidefiniteCholesky, solve } from "@shadowfield/linalg";
import { logDistance, multiSlope, type PathLoss } from "./path-loss.js";
import { numbersField, requireSameLength, total } from "./readings.js";

/** Readings against distance. Give at most one of `breaksM`, `slopes` and `maxSlopes`; the default is one slope. */
export interface SlopeOptions {
  readonly distancesM: readonly number[];
  readonly rssDbm: readonly number[];
  /** The level is constant below this. Default 1. */
  readonly referenceM?: number;
  /** Where the slope changes. */
  readonly breaksM?: readonly number[];
  /** Searches for the breaks between this many slopes, up to 4. */
  readonly slopes?: number;
  /** Also chooses their number, up to this, by the Bayesian information criterion. */
  readonly maxSlopes?: number;
}

/** A continuous line in the logarithm of distance. Its errors assume independent readings, which a drive test does not have. */
export interface SlopeFit {
  /** The level at the reference distance. */
  readonly referenceDbm: number;
  /** One for each slope, the nearest first. */
  readonly exponents: readonly number[];
  /** Where the slope changes. */
  readonly breaksM: readonly number[];
  /** The residuals' spread, over their number less that of the coefficients. */
  readonly sigmaDb: number;
  /** The same over one less than their number, as equation 23 has it. */
  readonly printedSigmaDb: number;
  /** Each reading less the line. */
  readonly residualsDb: readonly number[];
  /** The loss from a transmitter of 0 dBm. It refuses an exponent that no path has. */
  pathLoss(): PathLoss;
}

const CANDIDATES = 24;
/** A searched slope needs this many distinct distances. */
const LEAST_DISTANCES = 3;

const slopesField = orNone(numberField({ integer: true, min: 1, max: 4 }));
const optionsField = objectField({
  distancesM: numbersField({ min: 0 }, 3),
  rssDbm: numbersField(),
  referenceM: withDefault(numberField({ above: 0 }), 1),
  breaksM: orNone(listField(numberField({ above: 0 }), { max: 9 })),
  slopes: slopesField,
  maxSlopes: slopesField,
});

function* subsets(count: number, size: number, from = 1): Generator<number[]> {
  if (size === 0) yield [];
  else
    for (let first = from; first < count; first++)
      for (const rest of subsets(count, size - 1, first + 1)) yield [first, ...rest];
}

/**
 * Fits one slope or several by least squares.
 * @example
 * fitSlopes({ distancesM: [1, 2, 5, 10, 20, 50], rssDbm: [-40, -46, -54, -61, -73, -88], breaksM: [10] }).exponents;
 */
export function fitSlopes(options: SlopeOptions): SlopeFit {
  const { distancesM, rssDbm, referenceM, breaksM, slopes, maxSlopes } = optionsField.read(options, "");
  requireSameLength({ distancesM, rssDbm });
  if ([breaksM, slopes, maxSlopes].filter(Boolean).length > 1)
    throw new InputError("Give only one of breaksM, slopes and maxSlopes.");
  if (breaksM?.some((at, k) => at <= (breaksM[k - 1] ?? referenceM)))
    throw fieldError("breaksM", `must rise, from above the reference distance of ${referenceM} m.`);
  const count = rssDbm.length;
  const distinct = [...new Set(distancesM.map((distanceM) => Math.max(distanceM, referenceM)))].sort(
    (a, b) => a - b,
  );
  const searched =
    (slopes ?? maxSlopes ?? 1) > 1
      ? Array.from(
          { length: CANDIDATES },
          (_, k) => distinct[Math.floor(((k + 1) * distinct.length) / (CANDIDATES + 1))],
        )
      : [];
  const knots = [...new Set([referenceM, ...(breaksM ?? searched)])];
  // Each knot adds a change of slope. One Gram matrix of them all then serves every choice of breaks.
  const columns = [
    ...knots.map((knot) => distancesM.map((distanceM) => -10 * Math.log10(Math.max(1, distanceM / knot)))),
    rssDbm,
  ];
  const means = columns.map((column) => total(column) / count);
  const gram = columns.map((a, i) =>
    columns
      .slice(0, i + 1)
      .map((b, j) => a.reduce((sum, value, k) => sum + (value - means[i]) * (b[k] - means[j]), 0)),
  );
  const withLevel = gram[knots.length];

  function fitOn(chosen: readonly number[]) {
    const ends = [...chosen.map((k) => knots[k]), Infinity];
    const hasData = (from: number, k: number) =>
      distinct.filter((distanceM) => distanceM > from && distanceM <= ends[k + 1]).length >=
      (breaksM || chosen.length === 1 ? 1 : LEAST_DISTANCES);
    if (
      count <= chosen.length + 1 ||
      distinct.length <= chosen.length ||
      (distinct.length < 1000 && !ends.slice(0, -1).every(hasData))
    )
      return [];
    const factor = semidefiniteCholesky({ size: chosen.length, entry: (i, j) => gram[chosen[i]][chosen[j]] });
    if (factor.rank < chosen.length) return [];
    const changes = solve(
      factor,
      chosen.map((k) => withLevel[k]),
    );
    const squares =
      withLevel[knots.length] - total(changes.map((change, i) => change * withLevel[chosen[i]]));
    // A break counts as a parameter beside its slope.
    return [
      {
        chosen,
        changes,
        criterion: count * Math.log(Math.max(1e-12 * count, squares)) + 2 * chosen.length * Math.log(count),
      },
    ];
  }
  const sizes = maxSlopes
    ? Array.from({ length: maxSlopes }, (_, k) => k)
    : [breaksM?.length ?? (slopes ?? 1) - 1];
  const [best] = sizes
    .flatMap((size) => [...subsets(knots.length, size)].flatMap((rest) => fitOn([0, ...rest])))
    .sort((a, b) => a.criterion - b.criterion);
  if (!best)
    throw new InputError(
      `The distances cannot fix ${sizes[0] > 0 ? `${sizes[0] + 1} slopes: each needs readings of its own. Use fewer` : "a slope: they must differ, beyond the reference distance"}.`,
    );
  const { chosen, changes } = best;
  const trendAt = (valueOf: (k: number) => number) =>
    total(changes.map((change, i) => change * valueOf(chosen[i])));
  const referenceDbm = means[knots.length] - trendAt((k) => means[k]);
  const residualsDb = rssDbm.map((level, row) => level - referenceDbm - trendAt((k) => columns[k][row]));
  const squares = total(residualsDb.map((residual) => residual ** 2));
  const exponents = Array.from(changes, (_, i) => total(changes.subarray(0, i + 1)));
  const found = chosen.slice(1).map((k) => knots[k]);
  const shared = { referenceLossDb: -referenceDbm, referenceM, minDistanceM: referenceM };
  return {
    referenceDbm,
    exponents,
    breaksM: found,
    sigmaDb: Math.sqrt(squares / (count - chosen.length - 1)),
    printedSigmaDb: Math.sqrt(squares / (count - 1)),
    residualsDb,
    pathLoss: () =>
      found.length > 0
        ? multiSlope({ ...shared, exponents, breaksM: found })
        : logDistance({ ...shared, exponent: exponents[0] }),
  };
}
