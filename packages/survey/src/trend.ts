import { fitSlopes, freeSpaceLossDb, type PathLossJson } from "@shadowfield/channel";
import {
  choiceField,
  type Field,
  InputError,
  listField,
  numberField,
  orNone,
  withDefault,
} from "@shadowfield/core";
import { sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Rows } from "./rows.js";

/** A level is its transmitter's offset + `known` + slopes · `features`, with one slope for each of `startsM`. */
export interface Trend {
  /** Where each slope begins. The first is the reference distance. */
  readonly startsM: readonly number[];
  readonly minDistanceM: number;
  readonly hasOffsets: boolean;
  known(distanceM: number): number;
}

/** −10 log10 of the distance covered within each slope. */
export const featuresAt = (
  { startsM, minDistanceM }: Pick<Trend, "startsM" | "minDistanceM">,
  distanceM: number,
): number[] =>
  startsM.map(
    (startM, k) =>
      -10 *
      Math.log10(
        Math.min(startsM[k + 1] ?? Infinity, Math.max(distanceM, k === 0 ? minDistanceM : startM)) / startM,
      ),
  );

const positive = numberField({ above: 0 });
const slopesField: Field<number | "auto"> = {
  read: (value, path) =>
    (typeof value === "string" ? choiceField(["auto"]) : numberField({ integer: true, min: 1, max: 4 })).read(
      value,
      path,
    ),
  schema: {},
};

export const trendFields = {
  exponent: orNone(numberField({ min: 0, max: 10 })),
  breaksM: orNone(listField(positive, { max: 9 })),
  slopes: orNone(slopesField),
  frequencyHz: orNone(positive),
  referenceM: withDefault(positive, 1),
  powerDbm: withDefault(numberField(), 0),
  minDistanceM: orNone(positive),
};

export type TrendSettings = {
  readonly [Key in keyof typeof trendFields]: ReturnType<(typeof trendFields)[Key]["read"]>;
};

/** True if some transmitter was heard at distances that differ by a hundredth. */
function hasSpan({ distancesM, groups }: Rows, minDistanceM: number): boolean {
  const firsts = new Map<number, number>();
  return (distancesM ?? []).some((given, i) => {
    const distanceM = Math.max(given, minDistanceM);
    if (!firsts.has(groups[i])) firsts.set(groups[i], distanceM);
    return Math.abs(Math.log(distanceM / Number(firsts.get(groups[i])))) > 0.01;
  });
}

/** The readings less their transmitter's offset from a common slope, so that one curve can be fitted to all. */
export function levelled(
  { rssDbm, groups, transmitters }: Rows,
  distancesM: readonly number[],
  minDistanceM: number,
): readonly number[] {
  if (transmitters.length === 1) return rssDbm;
  const xs = distancesM.map((distanceM) => Math.log(Math.max(distanceM, minDistanceM)));
  const means = new Map(
    [...groupedBy(groups.keys(), (i) => groups[i])].map(([group, own]) => [
      group,
      [xs, rssDbm].map((list) => sampleMean(own.map((i) => list[i]))),
    ]),
  );
  const [dx, dy] = [xs, rssDbm].map((list, axis) =>
    list.map((value, i) => value - (means.get(groups[i]) as number[])[axis]),
  );
  const slope = dx.reduce((sum, x, i) => sum + x * dy[i], 0) / dx.reduce((sum, x) => sum + x * x, 0) || 0;
  return dy.map((y, i) => y + slope * (xs[i] - dx[i]));
}

export function chooseTrend(rows: Rows, settings: TrendSettings): Trend {
  const { exponent, slopes, frequencyHz, referenceM, powerDbm } = settings;
  const { distancesM } = rows;
  if ([exponent, settings.breaksM, slopes].filter((given) => given !== null).length > 1)
    throw new InputError("Give only one of exponent, breaksM and slopes.");
  if (!distancesM) {
    if ((exponent ?? settings.breaksM ?? slopes ?? frequencyHz) === null)
      return { startsM: [], minDistanceM: 1, hasOffsets: true, known: () => 0 };
    throw new InputError("A path loss needs distances. Give them, or the position of every transmitter.");
  }
  const nearestM = distancesM.reduce(
    (least, distanceM) => (distanceM > 0 ? Math.min(least, distanceM) : least),
    Infinity,
  );
  const minDistanceM =
    settings.minDistanceM ?? Math.min(1, Math.max(nearestM, sampleQuantile(distancesM, 0.5) / 1000));
  const levelDbm = frequencyHz ? powerDbm - freeSpaceLossDb({ distanceM: referenceM, frequencyHz }) : 0;
  const known = (distanceM: number) =>
    levelDbm + (exponent ? exponent * featuresAt({ startsM: [referenceM], minDistanceM }, distanceM)[0] : 0);
  const shared = { minDistanceM, hasOffsets: !frequencyHz, known };
  if (exponent !== null || !(frequencyHz || hasSpan(rows, minDistanceM))) return { ...shared, startsM: [] };
  if (!settings.breaksM && (slopes ?? 1) === 1) return { ...shared, startsM: [referenceM] };
  const wishes = settings.breaksM
    ? { breaksM: settings.breaksM }
    : slopes === "auto"
      ? { maxSlopes: 3 }
      : { slopes: Number(slopes) };
  const { breaksM } = fitSlopes({
    distancesM,
    rssDbm: levelled(rows, distancesM, minDistanceM),
    referenceM: minDistanceM,
    ...wishes,
  });
  if (breaksM[0] <= referenceM)
    throw new InputError(
      `A break at ${breaksM[0]} m is not beyond the reference distance. Lower referenceM.`,
    );
  return { ...shared, startsM: [referenceM, ...breaksM] };
}

/** The fitted trend as a path loss, and each transmitter's power. `null` if no exponent was fitted or held. */
export function describeTrend(
  trend: Trend,
  { exponent, referenceM, powerDbm }: TrendSettings,
  slopes: readonly number[],
  offsets: readonly number[],
) {
  const levels = offsets.map(
    (offset) =>
      offset +
      trend.known(Math.max(referenceM, trend.minDistanceM)) -
      (exponent ?? 0) * featuresAt({ ...trend, startsM: [referenceM] }, referenceM)[0],
  );
  const exponents = exponent === null ? slopes : [exponent];
  if (exponents.length === 0) return { pathLoss: null, powersDbm: levels };
  const shared = {
    referenceLossDb: powerDbm - sampleMean(levels),
    referenceM,
    minDistanceM: trend.minDistanceM,
  };
  const pathLoss: PathLossJson =
    exponents.length > 1
      ? { kind: "multi-slope", exponents, breaksM: trend.startsM.slice(1), ...shared }
      : { kind: "log-distance", exponent: exponents[0], ...shared };
  return {
    pathLoss,
    powersDbm: levels.map((level) => (levels.length === 1 ? powerDbm : level + shared.referenceLossDb)),
  };
}
