import type { Fading } from "@shadowfield/channel";
import { InputError, linearToDb, NEPERS_PER_DB, toDegrees, wrapDegrees } from "@shadowfield/core";
import { isModelOf, requireNumber } from "@shadowfield/core/parts";
import { type Path, pathTo } from "@shadowfield/correlation";
import type { LayoutSample } from "../layouts/api.js";
import { fixed } from "../layouts/fixed.js";
import type { Scenario } from "./scenario.js";

/**
 * One term of the sum, split as in Szyszkowicz et al. (2011), equation 7: a level and a spread that depend on
 * position, times a random gain T that does not.
 */
export interface LinkBudget {
  /** The received level before shadowing and T. A power or a loss that is given replaces the scenario's. */
  levelDbm(xM: number, yM: number, powerDbm?: number, lossDb?: number): number;
  /** The standard deviation of the correlated shadowing. */
  sigmaDb(radiusM: number): number;
  /** True if the level depends on the distance alone. */
  readonly isRadial: boolean;
  /** Where grids and integrals start: the layout's least radius, or a negligible one if that is 0. */
  readonly innerRadiusM: number;
  /** T is 0 with probability 1 − `activity`, and otherwise a lognormal of `spreadDb` times each of `gains`. */
  readonly activity: number;
  readonly spreadDb: number;
  readonly gains: readonly Fading[];
}

/** The interferers of one trial. */
export interface Interferers {
  readonly paths: readonly Path[];
  readonly levelsDbm: readonly number[];
  readonly sigmasDb: readonly number[];
  /** Each one's own probability of transmitting, if the layout gives any. The budget's `activity` multiplies it. */
  readonly activities?: readonly number[];
}

/** A disc that holds less than this share of the mean square power is treated as a point. */
const NEGLIGIBLE_DB = -55;

function innerRadiusOf({ layout, pathLoss }: Scenario): number {
  const { extent } = layout;
  if (extent.minRadiusM > 0) return extent.minRadiusM;
  // The path loss is not used then, and may be singular at the receiver.
  if (isModelOf(layout, fixed) && layout.lossesDb)
    return layout.positionsM.reduce(
      (least, [x, y]) => Math.min(least, Math.hypot(x, y) || Infinity),
      extent.maxRadiusM,
    );
  let radiusM = extent.maxRadiusM;
  for (let peakDb = -Infinity; radiusM > 1e-12 * extent.maxRadiusM; radiusM /= 2) {
    const areaDb = 2 * linearToDb(radiusM);
    peakDb = Math.max(peakDb, areaDb - 2 * pathLoss.lossDb(radiusM));
    if (areaDb - 2 * pathLoss.lossDb(0) < peakDb + NEGLIGIBLE_DB) break;
  }
  return radiusM;
}

export function linkBudget(scenario: Scenario): LinkBudget {
  const { pathLoss, sigma, power, antenna, fading } = scenario;
  return {
    levelDbm(
      xM,
      yM,
      powerDbm = power.levelDbm(xM, yM),
      lossDb = pathLoss.lossDb(Math.sqrt(xM * xM + yM * yM)),
    ) {
      const gainDb = antenna ? antenna.gainDb(toDegrees(Math.atan2(yM, xM))) : 0;
      const levelDbm = powerDbm - lossDb + gainDb;
      if (Math.abs(levelDbm) < 1000) return levelDbm;
      throw new InputError(
        `At (${xM}, ${yM}) the power is ${powerDbm} dBm, the path loss ${lossDb} dB and the antenna gain ${gainDb} dB. ` +
          "Each must be a finite number, and the received level within ±1000 dBm.",
      );
    },
    sigmaDb(radiusM) {
      const sigmaDb = sigma.sigmaDb(radiusM);
      return sigmaDb >= 0 && sigmaDb <= 30
        ? sigmaDb
        : requireNumber(`sigma at ${radiusM} m`, sigmaDb, { min: 0, max: 30 });
    },
    isRadial: antenna === null && power.ignoresPosition === true,
    innerRadiusM: innerRadiusOf(scenario),
    activity: scenario.activity * requireNumber("power.activity", power.activity ?? 1, { above: 0, max: 1 }),
    spreadDb: Math.hypot(
      scenario.nuggetDb,
      requireNumber("power.spreadDb", power.spreadDb ?? 0, { min: 0, max: 30 }),
    ),
    gains: [power.gain, fading].filter((gain) => gain !== undefined && gain !== null),
  };
}

/** One of a sample's optional lists. A user's sampler is checked nowhere else. */
function checkedList(
  sample: LayoutSample,
  name: "lossesDb" | "sigmasDb" | "activities",
  max: number,
  kind: string,
): number[] | undefined {
  const values = sample[name];
  if (!values) return undefined;
  return Array.from({ length: sample.xM.length }, (_, i) =>
    values[i] >= 0 && values[i] <= max
      ? values[i]
      : requireNumber(`${name}[${i}] of the "${kind}" layout`, values[i], { min: 0, max }),
  );
}

/** Works out the level and spread of each position, and holds a user's sampler to its count and extent. */
export function interferersAt(
  sample: LayoutSample,
  count: number,
  { layout }: Scenario,
  budget: LinkBudget,
): Interferers {
  const { xM, yM, powersDbm } = sample;
  if (xM?.length !== count || yM?.length !== count) {
    throw new InputError(
      `The "${layout.kind}" layout was asked for ${count} positions. Its sample must return that many xM and yM.`,
    );
  }
  const { minRadiusM, maxRadiusM, fromDeg = 0, spanDeg = 360 } = layout.extent;
  const lossesDb = checkedList(sample, "lossesDb", 1000, layout.kind);
  const sigmasDb = checkedList(sample, "sigmasDb", 30, layout.kind);
  const activities = checkedList(sample, "activities", 1, layout.kind);
  const interferers = { paths: [] as Path[], levelsDbm: [] as number[], sigmasDb: [] as number[] };
  for (let i = 0; i < count; i++) {
    const path = pathTo(xM[i], yM[i]);
    const radiusM = Math.sqrt(xM[i] ** 2 + yM[i] ** 2);
    const inSector = spanDeg >= 360 || wrapDegrees(path.bearingDeg - fromDeg + 1e-6) <= spanDeg + 2e-6;
    if (!(inSector && radiusM >= minRadiusM * (1 - 1e-6) && radiusM <= maxRadiusM * (1 + 1e-6))) {
      throw new InputError(
        `The "${layout.kind}" layout gave the position (${xM[i]}, ${yM[i]}), outside its extent. Widen the extent.`,
      );
    }
    interferers.paths.push(path);
    interferers.levelsDbm.push(budget.levelDbm(xM[i], yM[i], powersDbm?.[i], lossesDb?.[i]));
    interferers.sigmasDb.push(sigmasDb?.[i] ?? budget.sigmaDb(radiusM));
  }
  return activities ? { ...interferers, activities } : interferers;
}

/** The mean of the power's `order`-th power under shadowing: of X = 10^((level + shadowing)/10), E[X^order]. */
export function shadowedMoment(levelDbm: number, sigmaDb: number, order: number): number {
  return Math.exp(order * NEPERS_PER_DB * levelDbm + 0.5 * (order * NEPERS_PER_DB * sigmaDb) ** 2);
}
