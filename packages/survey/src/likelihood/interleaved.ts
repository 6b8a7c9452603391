import type { Site } from "@shadowfield/kriging/parts";
import { groupedBy } from "@shadowfield/numerics/parts";
import { blocksOf } from "../rows.js";

/** Deals the sites into parts, so that near neighbours fall into different ones. */
export function interleaved(all: readonly Site[], parts: number): (readonly Site[])[] {
  if (parts === 1) return [all];
  const points = all.map(({ point }) => point);
  const order = [...groupedBy(all.keys(), (i) => all[i].group).values()].flatMap((own) =>
    blocksOf(own, points, own.length).flat(),
  );
  return Array.from({ length: parts }, (_, part) =>
    order.filter((_, k) => k % parts === part).map((i) => all[i]),
  );
}
