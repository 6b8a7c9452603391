import { NEPERS_PER_DB, toRadians, wrapDegrees } from "@shadowfield/core";
import { type CorrelationModel, dependenceOf } from "@shadowfield/correlation";
import { gaussLegendre, type QuadratureRule } from "@shadowfield/numerics";
import type { Arc, Region } from "../layouts/api.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { arcPieces, forEachNode, logRange, pieces, radialRule, regionMass, thinned } from "./region-nodes.js";

/** E[weight(first) weight(second) kernel] over two independent positions. The kernel must be 0 where the correlation is. */
export interface PairIntegrand {
  /** Proportional to the level in linear units. Absent for a weight of 1. */
  readonly weight?: (levelDbm: number, sigmaDb: number) => number;
  kernel(correlation: number, firstSigmaDb: number, secondSigmaDb: number): number;
}

/** A circle around the receiver. */
interface Circle {
  readonly radiusM: number;
  readonly radiusDb: number;
}

/** The part of a circle that is in the region. The weight on it is `scale` times `varying`, if that is present. */
interface Ring extends Circle {
  readonly sigmaDb: number;
  readonly arcs: readonly Arc[];
  /** The bearings at which its arcs end. */
  readonly endsDeg: readonly number[];
  readonly scale: number;
  readonly varying?: (bearingDeg: number) => number;
  /** True if its arcs close the circle. */
  readonly isWhole: boolean;
}

/** Evaluations that one integral may take, about a third of a second. */
const WORK_LIMIT = 4e6;
const LOWEST_ORDER = 3;
const HIGHEST_ORDER = 11;
/** The order rises by 2 until the value changes by less than this share. Its own error is then some ten times less. */
const SETTLED = 2e-5;
/** An anisotropic model that changes by more has a ridge too narrow for the nodes. */
const UNRESOLVED = 0.02;
/** The bearings over which an anisotropic model is averaged to find its scale. It repeats after 180°. */
const PROBED_BEARINGS_DEG = [0, 30, 60, 90, 120, 150];

/** The correlation of a point on `near` at `bearingDeg` with one on `far` that is `angleDeg` ahead of it. */
function correlationAt(
  model: CorrelationModel,
  near: Circle,
  far: Circle,
  angleDeg: number,
  bearingDeg = 0,
): number {
  const sine = Math.sin(toRadians(angleDeg) / 2);
  const along = far.radiusM * (1 - 2 * sine * sine);
  const across = 2 * far.radiusM * sine * Math.sqrt(1 - sine * sine);
  const east = bearingDeg === 0 ? 1 : Math.cos(toRadians(bearingDeg));
  const north = bearingDeg === 0 ? 0 : Math.sin(toRadians(bearingDeg));
  const first = {
    xM: near.radiusM * east,
    yM: near.radiusM * north,
    zM: 0,
    lengthM: near.radiusM,
    lengthDb: near.radiusDb,
    bearingDeg,
  };
  const second = {
    xM: along * east - across * north,
    yM: along * north + across * east,
    zM: 0,
    lengthM: far.radiusM,
    lengthDb: far.radiusDb,
    bearingDeg: bearingDeg + angleDeg,
  };
  const gapM = far.radiusM - near.radiusM;
  const distanceM = Math.sqrt(gapM * gapM + 4 * near.radiusM * far.radiusM * sine * sine);
  const ratioDb = far.radiusDb - near.radiusDb;
  return model.between({ distanceM, angleDeg: Math.abs(angleDeg), ratioDb, first, second });
}

const circleAt = (logRadius: number): Circle => ({
  radiusM: Math.exp(logRadius),
  radiusDb: logRadius / NEPERS_PER_DB,
});

/** Cuts that crowd toward 0 as far as `shape` has its own scale there, such as a short decorrelation distance. */
function gradedCuts(shape: (x: number) => number, length: number): number[] {
  const [peak, rest] = [shape(0), shape(length)];
  const cuts: number[] = [];
  for (
    let x = length / 3;
    x > 1e-9 * length && Math.abs(shape(x) - peak) > 0.6 * Math.abs(rest - peak) + 1e-9;
    x /= 3
  ) {
    cuts.push(x);
  }
  return cuts.length > 0 ? [...cuts, cuts[cuts.length - 1] / 3] : cuts;
}

const isCorrelatedOn = ([from, to]: Arc, shape: (x: number) => number) =>
  [0.001, 0.25, 0.5, 0.75, 0.999].some((share) => Math.abs(shape(from + share * (to - from))) > 1e-10);

/**
 * Equation 13 of Szyszkowicz et al. (2011), in the order: ln r of the nearer point, ln r of the farther one, the
 * angle between them, and their common bearing. Only an anisotropic model depends on the last, and every axis
 * is cut where the integrand bends, so a few Gauss nodes per piece replace the paper's 50⁴-point sum.
 */
class PairQuadrature {
  work = 0;
  private readonly rule: QuadratureRule;
  private readonly usesDistance: boolean;
  private readonly isAnisotropic: boolean;
  /** By shift, where every whole ring varies alike. */
  private readonly wholeOverlaps?: Map<number, number>;

  constructor(
    private readonly region: Region,
    private readonly scenario: Scenario,
    private readonly budget: LinkBudget,
    private readonly integrand: PairIntegrand,
    private readonly order: number,
  ) {
    this.rule = gaussLegendre(order);
    this.usesDistance = !["angle", "angle-ratio"].includes(dependenceOf(scenario.correlation));
    this.isAnisotropic = dependenceOf(scenario.correlation) === "offset";
    if (!region.densityAt && scenario.power.ignoresPosition) this.wholeOverlaps = new Map();
  }

  /** The correlation that decides where the axes are cut. */
  private typical(near: Circle, far: Circle, angleDeg: number): number {
    const { correlation } = this.scenario;
    if (!this.isAnisotropic) return correlationAt(correlation, near, far, angleDeg);
    let sum = 0;
    for (const bearingDeg of PROBED_BEARINGS_DEG)
      sum += correlationAt(correlation, near, far, angleDeg, bearingDeg);
    return sum / PROBED_BEARINGS_DEG.length;
  }

  /** A model of distance has a scale of its own between its edges. */
  private cutsFor(edges: readonly number[], shape: (x: number) => number, length: number): readonly number[] {
    return edges.length > 0 && !this.usesDistance ? edges : [...edges, ...gradedCuts(shape, length)];
  }

  /** The integral, or NaN once the work passes `workLimit`. */
  integrate(workLimit: number): number {
    const { correlation, pathLoss } = this.scenario;
    const [least, greatest] = logRange(this.region, this.budget.innerRadiusM);
    const edges = [...thinned(this.region.edgesM, 10), ...(pathLoss.edgesM ?? [])].map(Math.log);
    const ratioEdges = (correlation.edges?.ratiosDb ?? []).map((ratioDb) => NEPERS_PER_DB * ratioDb);
    const rule = radialRule(this.region, this.order + 1);
    const outerCuts = [...edges, ...ratioEdges.map((edge) => greatest - edge)];
    let total = 0;
    forEachNode(pieces(least, greatest, outerCuts, 1), rule, (logNear, nearWeight) => {
      const near = this.ringAt(logNear);
      const outward = (step: number) => this.typical(near, circleAt(logNear + step), 0);
      const ownCuts = this.cutsFor(ratioEdges, outward, greatest - logNear);
      const steps = pieces(0, greatest - logNear, [...edges.map((edge) => edge - logNear), ...ownCuts], 1.5);
      forEachNode(
        steps.filter((piece) => isCorrelatedOn(piece, outward)),
        rule,
        (step, farWeight) => {
          if (this.work > workLimit) total = NaN;
          else total += nearWeight * farWeight * this.betweenRings(near, this.ringAt(logNear + step));
        },
      );
    });
    return (2 * total) / regionMass(this.region) ** 2;
  }

  private ringAt(logRadius: number): Ring {
    const { region, budget } = this;
    const { weight } = this.integrand;
    const { radiusM, radiusDb } = circleAt(logRadius);
    const sigmaDb = budget.sigmaDb(radiusM);
    const scale = radiusM * radiusM * (weight ? weight(budget.levelDbm(radiusM, 0), sigmaDb) : 1);
    const weightVaries = weight !== undefined && !budget.isRadial;
    const varying = weightVaries || region.densityAt ? this.variationOn(radiusM, weightVaries) : undefined;
    const uncut = region.arcsAt(radiusM);
    const cutsDeg = weightVaries ? thinned(this.scenario.antenna?.edgesDeg ?? [], 12) : [];
    const arcs = varying || this.isAnisotropic ? arcPieces(uncut, cutsDeg, 120) : uncut;
    const endsDeg: number[] = [];
    for (const arc of arcs)
      if (arc[1] - arc[0] < 360)
        for (const endDeg of arc) if (!endsDeg.includes(endDeg)) endsDeg.push(endDeg);
    this.work += region.edgesM.length;
    const isWhole = uncut.length === 1 && uncut[0][0] === 0 && uncut[0][1] === 360;
    return { radiusM, radiusDb, sigmaDb, arcs, endsDeg, scale, varying, isWhole };
  }

  /** The density on a ring, times the weight over the weight at a bearing of 0. */
  private variationOn(radiusM: number, weightVaries: boolean): (bearingDeg: number) => number {
    const { region, budget } = this;
    const { antenna } = this.scenario;
    if (antenna && this.wholeOverlaps) {
      const aheadDb = antenna.gainDb(0);
      return (bearingDeg) =>
        Math.exp(NEPERS_PER_DB * (antenna.gainDb(180 - wrapDegrees(180 - bearingDeg)) - aheadDb));
    }
    const aheadDbm = budget.levelDbm(radiusM, 0);
    return (bearingDeg) => {
      const xM = radiusM * Math.cos(toRadians(bearingDeg));
      const yM = radiusM * Math.sin(toRadians(bearingDeg));
      const density = region.densityAt?.(xM, yM) ?? 1;
      return weightVaries
        ? density * Math.exp(NEPERS_PER_DB * (budget.levelDbm(xM, yM) - aheadDbm))
        : density;
    };
  }

  private betweenRings(near: Ring, far: Ring): number {
    const sideways = (angleDeg: number) => this.typical(near, far, angleDeg);
    // The overlap of the two rings' arcs bends wherever the ends of two arcs pass each other.
    const passings =
      near.endsDeg.length * far.endsDeg.length <= 64
        ? near.endsDeg.flatMap((a) => far.endsDeg.map((b) => b - a))
        : undefined;
    const isUniform = near.isWhole && far.isWhole && !near.varying;
    const ownCuts = this.cutsFor(this.scenario.correlation.edges?.anglesDeg ?? [], sideways, 180);
    let total = 0;
    for (const piece of pieces(0, 180, ownCuts)) {
      if (!isCorrelatedOn(piece, sideways)) continue;
      for (const side of isUniform ? [1] : [-1, 1]) {
        const cuts = (passings ?? []).map((passing) => wrapDegrees(side * passing));
        for (const part of pieces(piece[0], piece[1], cuts, passings ? 60 : 15))
          total += this.overAngles(near, far, part, side, isUniform);
      }
    }
    return (isUniform ? 2 : 1) * total * near.scale * far.scale;
  }

  private overAngles(near: Ring, far: Ring, angles: Arc, side: number, isUniform: boolean): number {
    const { nodes, weights } = this.rule;
    const lengthDeg = angles[1] - angles[0];
    let total = 0;
    for (let i = 0; i < nodes.length; i++) {
      const angleDeg = angles[0] + lengthDeg * nodes[i];
      this.work++;
      if (this.isAnisotropic) {
        const around = isUniform
          ? this.aroundUniform(near, far, angleDeg)
          : this.overlap(near, far, side * angleDeg);
        total += weights[i] * around;
      } else {
        const overlap = isUniform ? 360 : this.knownOverlap(near, far, side * angleDeg);
        if (overlap > 0) total += weights[i] * overlap * this.kernel(near, far, angleDeg, 0);
      }
    }
    return total * lengthDeg;
  }

  private kernel(near: Ring, far: Ring, angleDeg: number, bearingDeg: number): number {
    const correlation = correlationAt(this.scenario.correlation, near, far, angleDeg, bearingDeg);
    return this.integrand.kernel(correlation, near.sigmaDb, far.sigmaDb);
  }

  /** An anisotropic kernel's integral over the common bearing. It is periodic, so even steps are best. */
  private aroundUniform(near: Ring, far: Ring, angleDeg: number): number {
    const steps = 2 * this.order;
    this.work += 2 * steps;
    let total = 0;
    for (let i = 0.5; i < steps; i++) total += this.kernel(near, far, angleDeg, (180 * i) / steps);
    return (360 * total) / steps;
  }

  private knownOverlap(near: Ring, far: Ring, shiftDeg: number): number {
    const known = near.isWhole && far.isWhole ? this.wholeOverlaps : undefined;
    let overlap = known?.get(shiftDeg);
    if (overlap === undefined) {
      overlap = this.overlap(near, far, shiftDeg);
      known?.set(shiftDeg, overlap);
    }
    return overlap;
  }

  /** The integral over the nearer point's bearing, with the farther one `shiftDeg` ahead. It holds an anisotropic kernel. */
  private overlap(near: Ring, far: Ring, shiftDeg: number): number {
    const { nodes, weights } = this.rule;
    this.work += (near.arcs.length * far.arcs.length) / 4;
    let total = 0;
    for (const nearArc of near.arcs) {
      for (const farArc of far.arcs) {
        const ahead = nearArc[0] + wrapDegrees(farArc[0] - shiftDeg - nearArc[0]);
        for (let start = ahead - 360; start < nearArc[1]; start += 360) {
          const from = Math.max(nearArc[0], start);
          const length = Math.min(nearArc[1], start + farArc[1] - farArc[0]) - from;
          if (length <= 0) continue;
          if (!near.varying && !this.isAnisotropic) {
            total += length;
            continue;
          }
          this.work += 2 * nodes.length;
          for (let i = 0; i < nodes.length; i++) {
            const bearingDeg = from + length * nodes[i];
            const weight =
              near.varying && far.varying ? near.varying(bearingDeg) * far.varying(bearingDeg + shiftDeg) : 1;
            total +=
              length *
              weights[i] *
              weight *
              (this.isAnisotropic ? this.kernel(near, far, shiftDeg, bearingDeg) : 1);
          }
        }
      }
    }
    return total;
  }
}

/**
 * An expectation over two independent positions, at the order where it settles or the highest that the work limit
 * allows, and its change from a lower order. Undefined if the region is too ragged for even the lowest, or the
 * correlation depends on the positions in a way that the nodes do not resolve.
 */
export function pairIntegral(
  region: Region,
  scenario: Scenario,
  budget: LinkBudget,
  integrand: PairIntegrand,
): { value: number; change: number } | undefined {
  const dependence = dependenceOf(scenario.correlation);
  if (dependence === "positions") return undefined;
  const at = (order: number) => new PairQuadrature(region, scenario, budget, integrand, order);
  const workLimit = dependence === "offset" ? WORK_LIMIT / 2 : WORK_LIMIT;
  const lowest = at(LOWEST_ORDER);
  let value = lowest.integrate(workLimit / 2);
  if (Number.isNaN(value)) return undefined;
  const affordable = Math.floor(LOWEST_ORDER * (workLimit / lowest.work) ** 0.25);
  const highest = Math.max(LOWEST_ORDER + 1, Math.min(HIGHEST_ORDER, affordable));
  let change = Infinity;
  for (let order = LOWEST_ORDER + 1 + (highest % 2); order <= highest; order += 2) {
    const lower = value;
    value = at(order).integrate(Infinity);
    change = Math.abs(value - lower);
    // Two neighbouring orders can agree by chance.
    if (order > LOWEST_ORDER + 1 && change <= SETTLED * Math.abs(value)) break;
  }
  return dependence === "offset" && change > UNRESOLVED * Math.abs(value) ? undefined : { value, change };
}
