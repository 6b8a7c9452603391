import { NEPERS_PER_DB, randomStreams, toRadians } from "@shadowfield/core";
import { comparePaths, type Path, pathTo } from "@shadowfield/correlation";
import { lastAtMost } from "@shadowfield/numerics/parts";
import type { Region } from "../layouts/api.js";
import type { ClusteredOptions } from "../layouts/clustered.js";
import { scatterOffsetM, shareCut } from "../layouts/gaussian-cluster.js";
import { type LinkBudget, shadowedMoment } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { logRange, regionMass } from "./region-nodes.js";

const BATCHES = 16;
const DRAWS_PER_BATCH = 2048;
const RINGS = 128;
/** Multiples of these, modulo 1, fill the cube of two centres and three offsets more evenly than random points do. */
const STRIDES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29].map(Math.sqrt);

/** A cluster's centre, and its density over the density that it was drawn with. */
interface Center {
  readonly xM: number;
  readonly yM: number;
  readonly weight: number;
}

interface Member {
  readonly path: Path;
  readonly sigmaDb: number;
  readonly meanMw: number;
}

/** Turns two uniforms into a centre. Rings are picked by their area, their mean power and its square in equal shares. */
function centerSampler(region: Region, sdM: number, budget: LinkBudget) {
  const [least, greatest] = logRange(region, 1e-3 * Math.min(sdM, region.edgesM[region.edgesM.length - 1]));
  const step = (greatest - least) / RINGS;
  const radiiM = Array.from({ length: RINGS }, (_, ring) => Math.exp(least + (ring + 0.5) * step));
  const meansMw = radiiM.map((radiusM) => {
    const typicalM = Math.hypot(radiusM, sdM);
    return shadowedMoment(budget.levelDbm(typicalM, 0), budget.sigmaDb(typicalM), 1);
  });
  const shares = new Float64Array(RINGS);
  for (const exponent of [0, 1, 2]) {
    const sizes = radiiM.map((radiusM, ring) => radiusM ** 2 * (meansMw[ring] / meansMw[0]) ** exponent);
    const total = sizes.reduce((sum, size) => sum + size);
    sizes.forEach((size, ring) => (shares[ring] += size / total / 3));
  }
  const starts = new Float64Array(RINGS);
  for (let ring = 1; ring < RINGS; ring++) starts[ring] = starts[ring - 1] + shares[ring - 1];
  const mass = regionMass(region);

  return (outward: number, around: number): Center | undefined => {
    const ring = lastAtMost(starts, outward);
    const radiusM = Math.exp(least + step * (ring + (outward - starts[ring]) / shares[ring]));
    const arcs = region.arcsAt(radiusM);
    let spanDeg = 0;
    for (const arc of arcs) spanDeg += arc[1] - arc[0];
    let restDeg = around * spanDeg;
    for (const arc of arcs) {
      const bearingRad = toRadians(arc[0] + restDeg);
      restDeg -= arc[1] - arc[0];
      if (restDeg >= 0) continue;
      const xM = radiusM * Math.cos(bearingRad);
      const yM = radiusM * Math.sin(bearingRad);
      const density = ((region.densityAt?.(xM, yM) ?? 1) * radiusM * radiusM) / mass;
      return { xM, yM, weight: (density * spanDeg * step) / shares[ring] };
    }
    return undefined;
  };
}

/**
 * C − A² for two interferers of a clustered layout, whose A is `meanMw`. They share a centre once in `clusters`
 * times. The batches are randomly shifted copies of one quasi-random sequence, so their spread shows the error.
 */
export function clusterCovariances(
  layout: ClusteredOptions,
  centers: Region,
  { correlation }: Scenario,
  budget: LinkBudget,
  meanMw: number,
): number[] {
  const { sdM, clusters } = layout;
  const cut = shareCut(layout);
  const centerAt = centerSampler(centers, sdM, budget);
  function memberOf(center: Center, outward: number, around: number): Member {
    const offsetM = scatterOffsetM(sdM, cut, 1 - outward);
    const xM = center.xM + offsetM * Math.cos(2 * Math.PI * around);
    const yM = center.yM + offsetM * Math.sin(2 * Math.PI * around);
    const path = pathTo(xM, yM);
    const sigmaDb = budget.sigmaDb(path.lengthM);
    return { path, sigmaDb, meanMw: shadowedMoment(budget.levelDbm(xM, yM), sigmaDb, 1) };
  }
  function shadowingExcess(first: Member, second: Member): number {
    const rho = correlation.between(comparePaths(first.path, second.path));
    return (
      first.meanMw * second.meanMw * Math.expm1(NEPERS_PER_DB ** 2 * first.sigmaDb * second.sigmaDb * rho)
    );
  }
  function covarianceAt(point: Float64Array): number {
    const center = centerAt(point[0], point[1]);
    if (!center) return 0;
    const first = memberOf(center, point[2], point[3]);
    const sibling = memberOf(center, point[4], point[5]);
    const together = (first.meanMw - meanMw) * (sibling.meanMw - meanMw) + shadowingExcess(first, sibling);
    const other = centerAt(point[6], point[7]);
    const apart = other ? other.weight * shadowingExcess(first, memberOf(other, point[8], point[9])) : 0;
    return (center.weight * (together + (clusters - 1) * apart)) / clusters;
  }

  // The seed is constant: moments belong to the scenario.
  const random = randomStreams(0, "moments").at(0);
  return Array.from({ length: BATCHES }, () => {
    const point = Float64Array.from(STRIDES, () => random.uniform());
    let sum = 0;
    for (let draw = 0; draw < DRAWS_PER_BATCH; draw++) {
      for (let axis = 0; axis < point.length; axis++) {
        const next = point[axis] + STRIDES[axis];
        point[axis] = next - Math.floor(next);
      }
      sum += covarianceAt(point);
    }
    return sum / DRAWS_PER_BATCH;
  });
}
