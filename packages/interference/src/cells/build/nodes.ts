import {
  dbToLinear,
  NEPERS_PER_DB,
  randomStreams,
  toDegrees,
  toRadians,
  wrapDegrees,
} from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { lastAtMost } from "@shadowfield/numerics/parts";
import type { Region } from "../../layouts/api.js";
import { centersOf, clustered } from "../../layouts/clustered.js";
import { fixed } from "../../layouts/fixed.js";
import { scatterOffsetM, scatterReachM, shareCut } from "../../layouts/gaussian-cluster.js";
import { regionOf } from "../../layouts/regions.js";
import { logRange } from "../../moments/region-nodes.js";
import { visitTerms } from "../../moments/term-nodes.js";
import { interferersAt, type LinkBudget, shadowedMoment } from "../../scenario/link-budget.js";
import type { Scenario } from "../../scenario/scenario.js";
import { type Population, total } from "../model.js";

/** A layout as weighted points: the devices of a table, or a fine lattice over a density. */
export interface Nodes extends Pick<Population, "kind" | "size"> {
  readonly length: number;
  readonly logRadii: Float64Array;
  /** Within one turn from the layout's `fromDeg`. */
  readonly bearingsDeg: Float64Array;
  /** That one interferer is here and transmits. */
  readonly probabilities: Float64Array;
  /** ln of the mW received before shadowing and the random gains. */
  readonly levels: Float64Array;
  /** Of the correlated shadowing, in nepers. */
  readonly sds: Float64Array;
  readonly clusters?: NodeClusters;
}

/** The places where a cluster can be. The nodes of number k run from `starts[k]` to `starts[k + 1]`. */
export interface NodeClusters {
  readonly count: number;
  readonly probabilities: Float64Array;
  readonly starts: Int32Array;
  /** For each node, the side of the square that it stands for. */
  readonly spacingsM: Float64Array;
}

type Visit = (logRadius: number, bearingDeg: number, weight: number) => void;

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const REGION_RINGS = 2048;
const NODES_PER_RING = 4;
const CLUSTER_NODES = 16_384;
const BEAM_STEPS = 3600;

/** A measure of bearing that is dense where the antenna's gain is high, so that a narrow beam gets half of the nodes. */
function beamMeasure({ antenna }: Scenario) {
  if (!antenna) return { of: (deg: number) => deg, bearingAt: (at: number) => at, densityAt: () => 1 };
  const stepDeg = 360 / BEAM_STEPS;
  const gains = new Float64Array(BEAM_STEPS).map((_, i) => dbToLinear(antenna.gainDb((i + 0.5) * stepDeg)));
  const meanGain = total(gains) / BEAM_STEPS;
  const densities = gains.map((gain) => (1 + gain / meanGain) / 2);
  const starts = new Float64Array(BEAM_STEPS);
  for (let i = 1; i < BEAM_STEPS; i++) starts[i] = starts[i - 1] + stepDeg * densities[i - 1];
  const stepOf = (deg: number) => Math.min(BEAM_STEPS - 1, Math.floor(wrapDegrees(deg) / stepDeg));
  return {
    of(deg: number) {
      const [step, within] = [stepOf(deg), wrapDegrees(deg)];
      return deg - within + starts[step] + (within - step * stepDeg) * densities[step];
    },
    bearingAt(at: number) {
      const within = wrapDegrees(at);
      const step = lastAtMost(starts, within);
      return step * stepDeg + (within - starts[step]) / densities[step];
    },
    densityAt: (deg: number) => densities[stepOf(deg)],
  };
}

/** Even steps in ln r, each turned on from the last by the golden section, so that no two nodes share a bearing. */
function visitLattice(
  region: Region,
  innerRadiusM: number,
  [rings, perRing]: readonly [number, number],
  beam: ReturnType<typeof beamMeasure>,
  visit: Visit,
): void {
  const [least, greatest] = logRange(region, innerRadiusM);
  for (let ring = 0; ring < rings; ring++) {
    const logRadius = least + ((ring + 0.5) / rings) * (greatest - least);
    const radiusM = Math.exp(logRadius);
    const arcs = region.arcsAt(radiusM).map(([from, to]) => [beam.of(from), beam.of(to)]);
    const length = arcs.reduce((sum, [from, to]) => sum + to - from, 0);
    for (let k = 0; k < perRing && length > 0; k++) {
      let along = (length * (k + (((ring + 0.5) * GOLDEN) % 1))) / perRing;
      let arc = 0;
      for (; arc + 1 < arcs.length && along > arcs[arc][1] - arcs[arc][0]; arc++)
        along -= arcs[arc][1] - arcs[arc][0];
      const bearingDeg = beam.bearingAt(arcs[arc][0] + along);
      const bearingRad = toRadians(bearingDeg);
      const density = region.densityAt?.(radiusM * Math.cos(bearingRad), radiusM * Math.sin(bearingRad)) ?? 1;
      visit(logRadius, bearingDeg, (radiusM ** 2 * length * density) / beam.densityAt(bearingDeg));
    }
  }
}

/** Collects nodes, and works out what the link budget says of each. */
function collector(scenario: Scenario, budget: LinkBudget) {
  const { fromDeg = 0 } = scenario.layout.extent;
  const [logRadii, bearingsDeg, weights, levels, sds]: number[][] = [[], [], [], [], []];
  const add: Visit = (logRadius, bearingDeg, weight) => {
    const radiusM = Math.exp(logRadius);
    const bearingRad = toRadians(bearingDeg);
    logRadii.push(logRadius);
    bearingsDeg.push(fromDeg + wrapDegrees(bearingDeg - fromDeg));
    weights.push(weight);
    levels.push(
      NEPERS_PER_DB * budget.levelDbm(radiusM * Math.cos(bearingRad), radiusM * Math.sin(bearingRad)),
    );
    sds.push(NEPERS_PER_DB * budget.sigmaDb(radiusM));
  };
  function nodes(): Nodes {
    const scale = budget.activity / total(weights);
    return {
      kind: scenario.count,
      size: scenario.interferers,
      length: weights.length,
      logRadii: new Float64Array(logRadii),
      bearingsDeg: new Float64Array(bearingsDeg),
      probabilities: new Float64Array(weights).map((weight) => scale * weight),
      levels: new Float64Array(levels),
      sds: new Float64Array(sds),
    };
  }
  return { add, weights, nodes };
}

function regionNodes(region: Region, scenario: Scenario, budget: LinkBudget): Nodes {
  const { add, nodes: collected } = collector(scenario, budget);
  visitLattice(region, budget.innerRadiusM, [REGION_RINGS, NODES_PER_RING], beamMeasure(scenario), add);
  const nodes = collected();
  // The lattice misses the mean by up to a thousandth, which a narrow distribution would show.
  let [exact, ours] = [0, 0];
  visitTerms(scenario, budget, 8, ({ weight, levelDbm, sigmaDb }) => {
    exact += budget.activity * weight * shadowedMoment(levelDbm, sigmaDb, 1);
  });
  for (let i = 0; i < nodes.length; i++)
    ours += nodes.probabilities[i] * Math.exp(nodes.levels[i] + nodes.sds[i] ** 2 / 2);
  const correction = Math.log(exact / ours);
  return { ...nodes, levels: nodes.levels.map((level) => level + correction) };
}

/**
 * A spiral of equally likely points about each centre. A cluster that comes near the receiver gets a second spiral
 * about the receiver, where few devices give much of the power, and each point is weighted against both.
 */
function clusterNodes(layout: ReturnType<typeof clustered>, scenario: Scenario, budget: LinkBudget): Nodes {
  const { sdM, clusters } = layout;
  const [cut, reachM] = [shareCut(layout), scatterReachM(layout)];
  const places = Math.max(512, Math.min(2048, 2 * clusters));
  const perPlace = Math.floor(CLUSTER_NODES / places);
  const { add, weights, nodes } = collector(scenario, budget);
  const [placeWeights, starts, spacingsM]: number[][] = [[], [0], []];
  const innerM = Math.max(budget.innerRadiusM, layout.extent.minRadiusM);
  const region = regionOf(centersOf(layout)) as Region;
  const leastM = Math.min(sdM, reachM, region.edgesM[region.edgesM.length - 1]) / 30;
  visitLattice(region, leastM, [places, 1], beamMeasure(scenario), (logRadius, bearingDeg, placeWeight) => {
    const centerM = Math.exp(logRadius);
    const [fromM, toM] = [Math.max(innerM, centerM - reachM), Math.min(centerM + reachM, 3 * sdM)];
    const nearCount = toM > 3 * fromM ? perPlace : 0;
    const first = weights.length;
    // The cluster lies along the x axis here, and is turned to its bearing as each node is added.
    function addPoint(xM: number, yM: number): void {
      const squareOffset = (xM - centerM) ** 2 + yM ** 2;
      if (squareOffset > reachM ** 2) return;
      const density = Math.exp(-squareOffset / (2 * sdM ** 2)) / (2 * Math.PI * sdM ** 2 * (1 - cut));
      const radiusM = Math.max(innerM, Math.hypot(xM, yM));
      const nearDensity =
        nearCount > 0 && radiusM < toM ? 1 / (2 * Math.PI * radiusM ** 2 * Math.log(toM / fromM)) : 0;
      const areaM2 = 1 / (perPlace * density + nearCount * nearDensity);
      add(Math.log(radiusM), bearingDeg + toDegrees(Math.atan2(yM, xM)), density * areaM2);
      spacingsM.push(Math.sqrt(areaM2));
    }
    // Each place shifts its spirals differently, so that their errors cancel over the places.
    const [shift, turn] = [Math.SQRT2, Math.sqrt(3)].map((step) => ((placeWeights.length + 0.5) * step) % 1);
    for (let k = 0; k < perPlace; k++) {
      const directionRad = 2 * Math.PI * (turn + k * GOLDEN);
      const [cosine, sine] = [Math.cos(directionRad), Math.sin(directionRad)];
      const offsetM = Math.min(0.999999 * reachM, scatterOffsetM(sdM, cut, (k + shift) / perPlace));
      addPoint(centerM + offsetM * cosine, offsetM * sine);
      const radiusM = fromM * (toM / fromM) ** ((k + shift) / perPlace);
      if (nearCount > 0) addPoint(radiusM * cosine, radiusM * sine);
    }
    const scale = placeWeight / total(weights, first);
    for (let i = first; i < weights.length; i++) weights[i] *= scale;
    placeWeights.push(placeWeight);
    starts.push(weights.length);
  });
  const allPlaces = total(placeWeights);
  return {
    ...nodes(),
    clusters: {
      count: clusters,
      probabilities: new Float64Array(placeWeights).map((weight) => weight / allPlaces),
      starts: new Int32Array(starts),
      spacingsM: new Float64Array(spacingsM),
    },
  };
}

function deviceNodes(scenario: Scenario, budget: LinkBudget): Nodes {
  const { layout, interferers: length } = scenario;
  const { fromDeg = 0, maxRadiusM } = layout.extent;
  const sample = layout.sample(length, randomStreams(0, "nodes").at(0));
  const { paths, levelsDbm, sigmasDb, activities } = interferersAt(sample, length, scenario, budget);
  const each = (value: (i: number) => number) => new Float64Array(length).map((_, i) => value(i));
  return {
    kind: "listed",
    size: 1,
    length,
    // A model of distance allows a device on the receiver.
    logRadii: each((i) => Math.log(Math.max(paths[i].lengthM, 1e-9 * maxRadiusM))),
    bearingsDeg: each((i) => fromDeg - 1e-6 + wrapDegrees(paths[i].bearingDeg - fromDeg + 1e-6)),
    probabilities: each((i) => budget.activity * (activities?.[i] ?? 1)),
    levels: each((i) => NEPERS_PER_DB * levelsDbm[i]),
    sds: each((i) => NEPERS_PER_DB * sigmasDb[i]),
  };
}

/** True for the built-in layouts, whose law is known. */
export function hasNodes({ layout }: Scenario): boolean {
  return (
    isModelOf(layout, fixed) ||
    regionOf(isModelOf(layout, clustered) ? centersOf(layout) : layout) !== undefined
  );
}

export function nodesOf(scenario: Scenario, budget: LinkBudget): Nodes {
  const { layout } = scenario;
  if (isModelOf(layout, clustered)) return clusterNodes(layout, scenario, budget);
  const region = regionOf(layout);
  return region ? regionNodes(region, scenario, budget) : deviceNodes(scenario, budget);
}
