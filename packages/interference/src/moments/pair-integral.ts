import { NEPERS_PER_DB, toRadians, wrapDegrees } from "@shadowfield/core";
import { type CorrelationModel, dependenceOf } from "@shadowfield/correlation";
import { gaussLegendre, type QuadratureRule } from "@shadowfield/numerics";
import type { Arc, Region } from "../layouts/api.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { arcPieces, forEachNode, logRange, pieces, radialRule, regionMass, thinned } from "./region-nodes.js";

/** E[weight(first) weight(second) kernel] over two independent positions. The kernel must be 0 where the correlation is. */
export interface PairIntegrand {
  /** Absent for a weight of 1. */
  readonly weight?: (levelDbm: number, sigmaDb: number) => number;
  kernel(correlation: number, firstSigmaDb: number, secondSigmaDb: number): number;
}

/** One circle around the receiver. The weight on it is `scale` times `varying`, if that is present. */
interface Ring {
  readonly radiusM: number;
  readonly sigmaDb: number;
  readonly arcs: readonly Arc[];
  readonly scale: number;
  readonly varying?: (bearingDeg: number) => number;
}

/** Evaluations that one integral may take, about a third of a second. */
const WORK_LIMIT = 4e6;
const LOWEST_ORDER = 3;
const HIGHEST_ORDER = 11;

function correlationAt(model: CorrelationModel, nearM: number, farM: number, angleDeg: number): number {
  const sine = Math.sin(toRadians(angleDeg) / 2);
  const [xM, yM] = [farM * (1 - 2 * sine * sine), 2 * farM * sine * Math.sqrt(1 - sine * sine)];
  const first = {
    xM: nearM,
    yM: 0,
    zM: 0,
    lengthM: nearM,
    lengthDb: Math.log(nearM) / NEPERS_PER_DB,
    bearingDeg: 0,
  };
  const second = {
    xM,
    yM,
    zM: 0,
    lengthM: farM,
    lengthDb: Math.log(farM) / NEPERS_PER_DB,
    bearingDeg: angleDeg,
  };
  const distanceM = Math.sqrt((farM - nearM) ** 2 + 4 * nearM * farM * sine * sine);
  return model.between({ distanceM, angleDeg, ratioDb: second.lengthDb - first.lengthDb, first, second });
}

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
 * angle between them, and their common bearing. The correlation does not depend on the last, and every axis is
 * cut where the integrand bends, so a few Gauss nodes per piece replace the paper's 50⁴-point sum.
 */
class PairQuadrature {
  work = 0;
  private readonly rule: QuadratureRule;
  private readonly usesDistance: boolean;

  constructor(
    private readonly region: Region,
    private readonly scenario: Scenario,
    private readonly budget: LinkBudget,
    private readonly integrand: PairIntegrand,
    private readonly order: number,
  ) {
    this.rule = gaussLegendre(order);
    this.usesDistance = !["angle", "angle-ratio"].includes(dependenceOf(scenario.correlation));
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
      const near = this.ringAt(Math.exp(logNear));
      const outward = (step: number) =>
        correlationAt(correlation, near.radiusM, near.radiusM * Math.exp(step), 0);
      const ownCuts = this.cutsFor(ratioEdges, outward, greatest - logNear);
      const steps = pieces(0, greatest - logNear, [...edges.map((edge) => edge - logNear), ...ownCuts], 1.5);
      forEachNode(
        steps.filter((piece) => isCorrelatedOn(piece, outward)),
        rule,
        (step, farWeight) => {
          if (this.work > workLimit) total = NaN;
          else
            total +=
              nearWeight * farWeight * this.betweenRings(near, this.ringAt(near.radiusM * Math.exp(step)));
        },
      );
    });
    return (2 * total) / regionMass(this.region) ** 2;
  }

  private ringAt(radiusM: number): Ring {
    const { region, budget } = this;
    const { weight } = this.integrand;
    const sigmaDb = budget.sigmaDb(radiusM);
    const weightVaries = weight !== undefined && !budget.isRadial;
    const scale = radiusM ** 2 * (weight && !weightVaries ? weight(budget.levelDbm(radiusM, 0), sigmaDb) : 1);
    const arcs = region.arcsAt(radiusM);
    this.work += region.edgesM.length;
    if (!weightVaries && !region.densityAt) return { radiusM, sigmaDb, arcs, scale };
    const varying = (bearingDeg: number) => {
      const xM = radiusM * Math.cos(toRadians(bearingDeg));
      const yM = radiusM * Math.sin(toRadians(bearingDeg));
      return (
        (region.densityAt?.(xM, yM) ?? 1) * (weightVaries ? weight(budget.levelDbm(xM, yM), sigmaDb) : 1)
      );
    };
    const cutsDeg = weightVaries ? thinned(this.scenario.antenna?.edgesDeg ?? [], 12) : [];
    return { radiusM, sigmaDb, arcs: arcPieces(arcs, cutsDeg, 120), scale, varying };
  }

  private betweenRings(near: Ring, far: Ring): number {
    const { correlation } = this.scenario;
    const sideways = (angleDeg: number) => correlationAt(correlation, near.radiusM, far.radiusM, angleDeg);
    // The overlap of the two rings' arcs bends wherever the ends of two arcs pass each other.
    const endsOf = ({ arcs }: Ring) => [
      ...new Set(arcs.flatMap(([from, to]) => (to - from < 360 ? [from, to] : []))),
    ];
    const [nearEnds, farEnds] = [endsOf(near), endsOf(far)];
    const passings =
      nearEnds.length * farEnds.length <= 64 ? nearEnds.flatMap((a) => farEnds.map((b) => b - a)) : undefined;
    const ownCuts = this.cutsFor(correlation.edges?.anglesDeg ?? [], sideways, 180);
    let total = 0;
    for (const piece of pieces(0, 180, ownCuts).filter((range) => isCorrelatedOn(range, sideways))) {
      for (const side of [-1, 1]) {
        const cuts = (passings ?? []).map((passing) => wrapDegrees(side * passing));
        forEachNode(pieces(...piece, cuts, passings ? 60 : 15), this.rule, (angleDeg, weight) => {
          const overlap = this.overlap(near, far, side * angleDeg);
          if (overlap > 0)
            total += weight * overlap * this.integrand.kernel(sideways(angleDeg), near.sigmaDb, far.sigmaDb);
        });
      }
    }
    return total * near.scale * far.scale;
  }

  /** The integral over the nearer point's bearing, with the farther one `shiftDeg` ahead. */
  private overlap(near: Ring, far: Ring, shiftDeg: number): number {
    const { nodes, weights } = this.rule;
    this.work += 1 + (near.arcs.length * far.arcs.length) / 4;
    let total = 0;
    for (const nearArc of near.arcs) {
      for (const farArc of far.arcs) {
        const ahead = nearArc[0] + wrapDegrees(farArc[0] - shiftDeg - nearArc[0]);
        for (let start = ahead - 360; start < nearArc[1]; start += 360) {
          const from = Math.max(nearArc[0], start);
          const length = Math.min(nearArc[1], start + farArc[1] - farArc[0]) - from;
          if (length <= 0) continue;
          if (!near.varying || !far.varying) total += length;
          else {
            this.work += 2 * nodes.length;
            for (let i = 0; i < nodes.length; i++) {
              const bearingDeg = from + length * nodes[i];
              total += length * weights[i] * near.varying(bearingDeg) * far.varying(bearingDeg + shiftDeg);
            }
          }
        }
      }
    }
    return total;
  }
}

/**
 * An expectation over two independent positions, at the highest order that the work limit allows, and its change
 * from a lower order. Undefined if the region is too ragged for even the lowest, or the correlation is anisotropic.
 */
export function pairIntegral(
  region: Region,
  scenario: Scenario,
  budget: LinkBudget,
  integrand: PairIntegrand,
): { value: number; change: number } | undefined {
  if (["offset", "positions"].includes(dependenceOf(scenario.correlation))) return undefined;
  const at = (order: number) => new PairQuadrature(region, scenario, budget, integrand, order);
  const lowest = at(LOWEST_ORDER);
  const rough = lowest.integrate(WORK_LIMIT / 2);
  if (Number.isNaN(rough)) return undefined;
  const affordable = Math.floor(LOWEST_ORDER * (WORK_LIMIT / lowest.work) ** 0.25);
  const order = Math.max(LOWEST_ORDER + 1, Math.min(HIGHEST_ORDER, affordable));
  const value = at(order).integrate(Infinity);
  const lower = order - 2 > LOWEST_ORDER ? at(order - 2).integrate(Infinity) : rough;
  return { value, change: Math.abs(value - lower) };
}
