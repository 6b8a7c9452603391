import { type Clique, indexOf, type Site, whitener } from "@shadowfield/kriging/parts";
import { groupedBy, robustSpread } from "@shadowfield/numerics/parts";
import type { PredictionModel } from "../api.js";
import { covarianceOf } from "../predict/covariance.js";
import type { Rows } from "../rows.js";

/** In robust deviations. A normal reading is that far out once in 2000. */
const LIMIT = 3.5;
const NEIGHBOURS = 12;

/** The readings that their neighbours, or without correlation the trend, contradict. */
export function contradicted(
  { points, groups, transmitters }: Rows,
  residualsDb: ArrayLike<number>,
  model: PredictionModel,
): number[] {
  const { sill, shape, nuggetVariance } = covarianceOf(model);
  const sites = groups.map((group, row) => ({
    point: points?.[row] ?? [0, 0],
    place: points?.[row] ?? [0, 0],
    group,
    count: 1,
    columns: [residualsDb[row]],
    row,
  }));
  let suspects = new Set<number>();
  // An outlier makes its neighbours look odd too, so they are judged again without it.
  for (let round = 0; round < 2; round++) {
    const scores = Float64Array.from(residualsDb);
    const cliques = [...(points && sill > 0 ? groupedBy(sites, ({ group }) => group).values() : [])].flatMap(
      (own) => {
        const index = indexOf(own);
        return own.map((site): Clique => {
          const near = index.neighbors(
            site.point[0],
            site.point[1],
            NEIGHBOURS,
            Infinity,
            (k) => own[k] !== site && !suspects.has(own[k].row),
          );
          return { sites: [...near.map((k) => own[k]), site], given: near.length };
        });
      },
    );
    const note = (site: Site, score: number) => (scores[(site as (typeof sites)[number]).row] = score);
    if (cliques.length > 0)
      whitener(cliques, transmitters.length)(
        { sill, shape, noiseOf: () => nuggetVariance + 0.01 * sill },
        note,
      );
    const { center, spread } = robustSpread(scores);
    suspects = new Set(
      [...scores.keys()].filter((row) => spread > 1e-9 && Math.abs(scores[row] - center) > LIMIT * spread),
    );
  }
  return [...suspects];
}
