// Two cells get the covariance ln E[exp C(x, y)], with x in one and y in the other. That keeps the mean product of
// two interferers' powers, and so the variance of the sum, whatever the size of the cells.
import { NEPERS_PER_DB, toRadians } from "@shadowfield/core";
import type { CorrelationModel, Path } from "@shadowfield/correlation";
import { gaussLegendre } from "@shadowfield/numerics";
import { isOfPlace } from "../../scenario/dependence.js";
import { type Box, coherentStep, type Correlate, correlateBy, pathAt } from "./boxes.js";

/** A correlation below this, even where two cells are nearest, counts as none. */
const NEGLIGIBLE = 3e-5;
/** Pieces of the integral grow by this factor away from the cusp at no offset. */
const GRADING = 2.5;
const MAX_NODES = 256;
const ROOT_3 = Math.sqrt(3);

/**
 * A rule for two places that are uniform on two intervals. It integrates over their difference, whose density is a
 * trapezoid, and so can cut wherever the model bends. Each difference has two common positions, its Gauss points.
 */
class AxisRule {
  count = 0;
  readonly weights = new Float64Array(MAX_NODES);
  readonly differences = new Float64Array(MAX_NODES);
  /** The first of the two places, twice for each difference. */
  readonly places = new Float64Array(2 * MAX_NODES);
  private readonly cuts: number[] = [];
  private readonly rules = [gaussLegendre(2), gaussLegendre(3)];

  constructor(
    private readonly axis: number,
    private readonly bends: readonly number[],
  ) {}

  /** `gap` is the first centre less the second, and `step` the scale of the model about no offset, unless it `isSmooth` there. */
  fit(first: Box, second: Box, gap: number, step: number, isSmooth: boolean): void {
    const { axis, bends, cuts } = this;
    const centre = first.centre[axis];
    const a = ROOT_3 * first.spreads[axis];
    const b = ROOT_3 * second.spreads[axis];
    const from = gap - a - b;
    const to = gap + a + b;
    this.count = 0;
    if (!(to - from > 1e-9)) return this.push(1, gap, centre, 0);
    if (isSmooth) return this.pushPair(gap, centre, a, b);
    cuts.length = 0;
    // A bend just inside the end of the trapezoid has too little weight to matter.
    for (let k = 0; k < bends.length; k++) if (Math.abs(bends[k] - gap) < 0.8 * (a + b)) cuts.push(bends[k]);
    const straight = cuts.length;
    if (Math.abs(gap) < 1.5 * (a + b))
      for (let at = step; at < Math.max(-from, to) / 2 && cuts.length < 60; at *= GRADING) cuts.push(-at, at);
    if (cuts.length === 0 && Math.abs(gap) > 0.8 * (a + b)) return this.pushPair(gap, centre, a, b);
    const { nodes, weights } = this.rules[cuts.length > straight || first === second ? 1 : 0];
    cuts.push(gap - Math.abs(a - b), gap + Math.abs(a - b), to);
    cuts.sort((x, y) => x - y);
    for (let k = 0, start = from; k < cuts.length; k++) {
      const length = Math.min(to, cuts[k]) - start;
      if (length < 1e-3 * (a + b)) continue;
      for (let n = 0; n < nodes.length; n++) {
        const difference = start + length * nodes[n];
        const least = Math.max(-a, difference - gap - b);
        const greatest = Math.min(a, difference - gap + b);
        const density = a * b > 0 ? greatest - least : 1;
        this.push(
          length * weights[n] * density,
          difference,
          centre + (least + greatest) / 2,
          (greatest - least) / 2 / ROOT_3,
        );
      }
      start += length;
    }
  }

  /** The two differences that have the trapezoid's mean and variance. */
  private pushPair(gap: number, centre: number, a: number, b: number): void {
    const sd = Math.sqrt((a * a + b * b) / 3);
    this.push(0.5, gap - sd, centre - (a * a) / 3 / sd, (a * b) / 3 / sd);
    this.push(0.5, gap + sd, centre + (a * a) / 3 / sd, (a * b) / 3 / sd);
  }

  private push(weight: number, difference: number, place: number, offset: number): void {
    this.weights[this.count] = weight;
    this.differences[this.count] = difference;
    this.places[2 * this.count] = place - offset;
    this.places[2 * this.count++ + 1] = place + offset;
  }
}

type Movable = { -readonly [Key in keyof Path]: Path[Key] };

/** The mean of exp C over two boxes. The coordinates of each axis are worked out once, and the paths reused. */
function pairIntegrator(model: CorrelationModel, correlate: Correlate) {
  const bothSides = (edges: readonly number[]) => [0, ...edges.flatMap((edge) => [-edge, edge])];
  const radial = new AxisRule(0, bothSides((model.edges?.ratiosDb ?? []).map((db) => NEPERS_PER_DB * db)));
  const anglesDeg = [...(model.edges?.anglesDeg ?? []), 180];
  const angular = new AxisRule(1, bothSides([...anglesDeg, ...anglesDeg.map((deg) => 360 - deg)]));
  const paths: Movable[] = [pathAt(0, 0), pathAt(0, 0)];
  const [degrees, cosines, sines] = [0, 1, 2].map(() => new Float64Array(4 * MAX_NODES));
  const lengthsM = new Float64Array(4);
  const hasPointCusp = isOfPlace(model);
  const isApart = (first: Box, second: Box, axis: number, gap: number) =>
    Math.abs(gap) > 1.5 * ROOT_3 * (first.spreads[axis] + second.spreads[axis]);

  function move(path: Movable, logRadius: number, lengthM: number, turn: number): void {
    path.xM = lengthM * cosines[turn];
    path.yM = lengthM * sines[turn];
    path.lengthM = lengthM;
    path.lengthDb = logRadius / NEPERS_PER_DB;
    path.bearingDeg = degrees[turn];
  }

  return (first: Box, second: Box, gapDeg: number, radialStep: number, angularStepDeg: number): number => {
    const gap = first.centre[0] - second.centre[0];
    // A model of distance has its cusp only where both offsets are 0.
    const isSmooth = hasPointCusp && (isApart(first, second, 0, gap) || isApart(first, second, 1, gapDeg));
    radial.fit(first, second, gap, radialStep, isSmooth);
    angular.fit(first, second, gapDeg, angularStepDeg, isSmooth);
    for (let k = 0; k < 4 * angular.count; k++) {
      const deg = angular.places[k >> 1] - (k & 1) * angular.differences[k >> 2];
      degrees[k] = deg - 360 * Math.round(deg / 360);
      cosines[k] = Math.cos(toRadians(deg));
      sines[k] = Math.sin(toRadians(deg));
    }
    const scale = first.centre[2] * second.centre[2];
    let sum = 0;
    let mass = 0;
    for (let i = 0; i < radial.count; i++) {
      for (let k = 0; k < 4; k++)
        lengthsM[k] = Math.exp(radial.places[2 * i + (k >> 1)] - (k & 1) * radial.differences[i]);
      for (let j = 0; j < angular.count; j++) {
        // The common positions take turns, which costs nothing and keeps their variance.
        const side = (i + j) & 1;
        const logRadius = radial.places[2 * i + side];
        move(paths[0], logRadius, lengthsM[2 * side], 4 * j + 2 * side);
        move(paths[1], logRadius - radial.differences[i], lengthsM[2 * side + 1], 4 * j + 2 * side + 1);
        const weight = radial.weights[i] * angular.weights[j];
        sum += weight * Math.exp(scale * correlate(paths[0], paths[1]));
        mass += weight;
      }
    }
    return sum / mass;
  };
}

/** The covariance of the cells in nepers², row after row. */
export function cellCovariance(boxes: readonly Box[], model: CorrelationModel): Float64Array {
  const correlate = correlateBy(model);
  const meanOver = pairIntegrator(model, correlate);
  const size = boxes.length;
  const [radialSteps, angularSteps] = [0, 1].map((axis) =>
    boxes.map((box) => coherentStep(box, axis, 8 * box.spreads[axis], correlate)),
  );
  const centres = boxes.map(({ centre }) => pathAt(centre[0], centre[1]));
  /** The coordinate within a box that is nearest to `other`. */
  const nearest = ({ centre, spreads }: Box, axis: number, other: number) =>
    Math.max(centre[axis] - ROOT_3 * spreads[axis], Math.min(centre[axis] + ROOT_3 * spreads[axis], other));
  function isNegligible(c: number, d: number, gapDeg: number): boolean {
    if (!(Math.abs(correlate(centres[c], centres[d])) < NEGLIGIBLE)) return false;
    const first = boxes[c];
    const second = boxes[d];
    const lapDeg = first.centre[1] - gapDeg - second.centre[1];
    const logRadius = nearest(first, 0, second.centre[0]);
    const bearingDeg = nearest(first, 1, first.centre[1] - gapDeg);
    const other = pathAt(nearest(second, 0, logRadius), nearest(second, 1, bearingDeg - lapDeg));
    return Math.abs(correlate(pathAt(logRadius, bearingDeg), other)) < NEGLIGIBLE;
  }

  const covariance = new Float64Array(size * size);
  for (let c = 0; c < size; c++) {
    for (let d = 0; d <= c; d++) {
      const turnDeg = boxes[c].centre[1] - boxes[d].centre[1];
      const gapDeg = turnDeg - 360 * Math.round(turnDeg / 360);
      if (isNegligible(c, d, gapDeg)) continue;
      const radialStep = Math.min(radialSteps[c], radialSteps[d]);
      const mean = meanOver(
        boxes[c],
        boxes[d],
        gapDeg,
        radialStep,
        Math.min(angularSteps[c], angularSteps[d]),
      );
      covariance[c * size + d] = covariance[d * size + c] = Math.log(mean);
    }
  }
  return covariance;
}
