import { counted, grouped } from "@shadowfield/core/parts";
import type { FixedOptions, InterferenceShares, ScenarioInput, Share } from "@shadowfield/interference";
import { arrangeFigures } from "../arrange.js";
import { shareMap } from "../share-map.js";
import { type Heading, withTitle } from "./common.js";

/** The part of the whole that a panel's subtitle accounts for. */
const MOST = 0.9;

/** How few of these shares add up to most of the whole. */
function fewestForMost(shares: readonly number[]): number {
  let sum = 0;
  const falling = Float64Array.from(shares).sort().reverse();
  return falling.findIndex((share) => (sum += share) >= MOST - 1e-9) + 1 || shares.length;
}

/** One colour bar for both panels. It reaches down to the least share, but spans from one to four decades. */
function colorRange(shares: readonly number[]): [low: number, high: number] {
  const high = shares.reduce((most, share) => Math.max(most, share), 0) || 1;
  const least = shares.reduce((low, share) => (share > 0 ? Math.min(low, share) : low), high);
  return [Math.min(high / 10, Math.max(high / 1e4, least)), high];
}

/** The layout coloured by share: one panel for the mean, and one for the level if there is one. */
export function sharesFigure(
  { levelDbm, devices, areas }: InterferenceShares,
  scenario: Pick<ScenarioInput, "layout">,
  heading: Heading = {},
): string {
  const titled = withTitle(heading, "Who causes the interference");
  const parts: readonly Share[] = devices ?? areas;
  const panels = [{ title: "Share of the mean power", shares: parts.map(({ ofMean }) => ofMean) }];
  if (levelDbm !== null)
    panels.push({
      title: `Share of the power when it reaches ${levelDbm.toFixed(2).replace("-", "−")} dBm`,
      shares: parts.map(({ ofLevel }) => ofLevel ?? 0),
    });
  const range = colorRange(panels.flatMap(({ shares }) => shares));
  const positionsM = (scenario.layout as Partial<FixedOptions>).positionsM ?? [];
  const figures = panels.map(({ title, shares }) =>
    shareMap({
      title,
      subtitle: `${100 * MOST} % comes from ${grouped(fewestForMost(shares))} of ${counted(shares.length, devices ? "device" : "area")}`,
      range,
      points: devices?.map(({ id }, i) => ({
        xM: positionsM[i][0],
        yM: positionsM[i][1],
        share: shares[i],
        label: id,
      })),
      areas: devices ? [] : areas.map((area, i) => ({ ...area, share: shares[i] })),
    }),
  );
  return arrangeFigures({
    ...titled,
    figures,
  });
}
