// Vecchia's (1988) approximation in groups (Guinness 2018): a few sites at a time, given their nearest predecessors.
import { groupedBy } from "@shadowfield/numerics/parts";
import Flatbush from "flatbush";
import type { Site } from "../sites.js";
import { coarseToFine } from "./ordering.js";

/** Sites of one transmitter. Those from `given` on are explained, by all before them. */
export interface Clique {
  readonly sites: readonly Site[];
  readonly given: number;
}

/** Up to this many sites of one transmitter make one clique, so that the likelihood is exact. */
const EXACT_SITES = 250;

export function indexOf(sites: readonly Site[]): Flatbush {
  const index = new Flatbush(sites.length, 8);
  for (const { point } of sites) index.add(point[0], point[1]);
  index.finish();
  return index;
}

function cliquesOfOne(own: readonly Site[], members: number, neighbours: number): Clique[] {
  const sites = Array.from(
    coarseToFine(
      own.map(({ point }) => point[0]),
      own.map(({ point }) => point[1]),
    ),
    (i) => own[i],
  );
  const start = Math.min(sites.length, members + neighbours);
  const cliques: Clique[] = [{ sites: sites.slice(0, start), given: 0 }];
  const isPlaced = new Uint8Array(sites.length).fill(1, 0, start);
  // Each generation adds half again as many sites. A clique's members are neighbours within one.
  for (let first = start, end = 0; first < sites.length; first = end) {
    end = Math.min(sites.length, Math.ceil(1.5 * first));
    const index = indexOf(sites.slice(0, end));
    for (let seed = first; seed < end; seed++) {
      if (isPlaced[seed]) continue;
      const [x, y] = sites[seed].point;
      const parents = index.neighbors(x, y, neighbours, Infinity, (k) => isPlaced[k] === 1);
      const farthest = sites[parents[parents.length - 1]].point;
      const near = index.neighbors(
        x,
        y,
        members - 1,
        0.75 * Math.hypot(farthest[0] - x, farthest[1] - y),
        (k) => isPlaced[k] === 0 && k !== seed,
      );
      for (const k of [seed, ...near]) isPlaced[k] = 1;
      cliques.push({ sites: [...parents, seed, ...near].map((k) => sites[k]), given: parents.length });
    }
  }
  return cliques;
}

/** Cliques that explain every site once: large ones for a final answer, and small ones for a search. */
export function cliquesOf(all: readonly Site[], purpose: "search" | "answer"): Clique[] {
  const [members, neighbours] = purpose === "search" ? [8, 22] : all.length > 20_000 ? [12, 48] : [24, 120];
  // Many transmitters of a few hundred sites each would be too slow to search exactly.
  const exact = purpose === "answer" ? 2 * EXACT_SITES : all.length <= EXACT_SITES ? EXACT_SITES : 0;
  return [...groupedBy(all, ({ group }) => group).values()].flatMap((own) =>
    own.length <= exact ? [{ sites: own, given: 0 }] : cliquesOfOne(own, members, neighbours),
  );
}
