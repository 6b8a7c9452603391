import type { Site, Sites } from "@shadowfield/kriging/parts";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Rows } from "../rows.js";
import { featuresAt, type Trend } from "../trend.js";

const LEAST_REPEATS = 20;

/** Every reading as a site of its own. */
export const rowSites = ({ rssDbm, points, distancesM, groups }: Rows, trend: Trend): Site[] =>
  rssDbm.map((level, i) => {
    const distanceM = distancesM?.[i] ?? 1;
    const point = points?.[i] ?? [0, 0];
    return {
      point,
      place: point,
      group: groups[i],
      count: 1,
      columns: [1, ...featuresAt(trend, distanceM), level - trend.known(distanceM)],
    };
  });

/** Merges repeats, which would otherwise fill each other's neighbourhoods and make the covariance singular. */
export function mergedSites(rows: Rows, trend: Trend): Sites {
  let [squares, spare] = [0, 0];
  const all = [...groupedBy(rowSites(rows, trend), ({ group, point }) => `${group} ${point}`).values()].map(
    (own) => {
      if (own.length === 1) return own[0];
      const columns = own[0].columns.map(
        (_, k) => own.reduce((sum, site) => sum + site.columns[k], 0) / own.length,
      );
      const last = columns.length - 1;
      squares += own.reduce((sum, site) => sum + (site.columns[last] - columns[last]) ** 2, 0);
      spare += own.length - 1;
      return { ...own[0], count: own.length, columns };
    },
  );
  all.sort(
    (a, b) =>
      a.group - b.group ||
      a.point[0] - b.point[0] ||
      a.point[1] - b.point[1] ||
      (a.point[2] ?? 0) - (b.point[2] ?? 0),
  );
  return {
    all,
    groupCount: rows.transmitters.length,
    repeatVariance: spare >= LEAST_REPEATS ? squares / spare : 0,
  };
}
