import { isModelOf } from "@shadowfield/core/parts";
import { gaussLegendre } from "@shadowfield/numerics";
import { centersOf, clustered } from "../layouts/clustered.js";
import { scatterReachM } from "../layouts/gaussian-cluster.js";
import type { Region } from "../layouts/api.js";
import { regionOf } from "../layouts/regions.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { forEachNode, type NodeOptions, pieces, regionNodes, thinned } from "./region-nodes.js";

/** The law of one interferer's level and spread, as a quadrature node. */
export interface TermNode {
  readonly weight: number;
  readonly levelDbm: number;
  readonly sigmaDb: number;
}

/** Cuts at the places where this scenario's models bend. */
export function cutsFor({ pathLoss, antenna }: Scenario, { innerRadiusM, isRadial }: LinkBudget) {
  return {
    innerRadiusM,
    isRadial,
    cutsM: pathLoss.edgesM ?? [],
    cutsDeg: thinned(antenna?.edgesDeg ?? [], 90),
  };
}

/** Nodes for expectations over one interferer in a region. */
export function termNodes(
  region: Region,
  scenario: Scenario,
  budget: LinkBudget,
  fineness: Pick<NodeOptions, "order" | "maxLogStep" | "maxArcDeg">,
): TermNode[] {
  return regionNodes(region, { ...cutsFor(scenario, budget), ...fineness }).map(
    ({ xM, yM, radiusM, weight }) => ({
      weight,
      levelDbm: budget.levelDbm(xM, yM),
      sigmaDb: budget.sigmaDb(radiusM),
    }),
  );
}

/** Visits nodes for expectations over one interferer. Returns false if the layout's density is not known. */
export function visitTerms(
  scenario: Scenario,
  budget: LinkBudget,
  order: number,
  visit: (node: TermNode) => void,
): boolean {
  const { layout } = scenario;
  const region = regionOf(layout);
  if (region) termNodes(region, scenario, budget, { order }).forEach(visit);
  if (region || !isModelOf(layout, clustered)) return region !== undefined;
  const centers = regionOf(centersOf(layout));
  if (!centers) return false;

  // Four dimensions: unless symmetry removes one, fewer nodes go along each.
  const lean = budget.isRadial ? order : Math.ceil(order / 3);
  const offsets: { xM: number; yM: number; weight: number }[] = [];
  forEachNode(
    pieces(0, scatterReachM(layout), [], 2.5 * layout.sdM),
    gaussLegendre(lean),
    (offsetM, weight) => {
      for (let i = 0.5; i < 4 * lean; i++) {
        const directionRad = (2 * Math.PI * i) / (4 * lean);
        const density = offsetM * Math.exp(-0.5 * (offsetM / layout.sdM) ** 2);
        offsets.push({
          xM: offsetM * Math.cos(directionRad),
          yM: offsetM * Math.sin(directionRad),
          weight: weight * density,
        });
      }
    },
  );
  const total = offsets.reduce((sum, { weight }) => sum + weight, 0);
  const cuts = cutsFor(scenario, budget);
  const coarse = { ...centers, edgesM: thinned(centers.edgesM, 12) };
  for (const center of regionNodes(coarse, {
    ...cuts,
    cutsDeg: thinned(cuts.cutsDeg, 12),
    order: lean + 1,
  })) {
    for (const offset of offsets) {
      const [xM, yM] = [center.xM + offset.xM, center.yM + offset.yM];
      const sigmaDb = budget.sigmaDb(Math.sqrt(xM * xM + yM * yM));
      visit({ weight: (center.weight * offset.weight) / total, levelDbm: budget.levelDbm(xM, yM), sigmaDb });
    }
  }
  return true;
}
