import { type LevelRangeOptions, rangeFromLevel } from "@shadowfield/model";
import { sampleQuantile } from "@shadowfield/numerics";
import { lineChart } from "../charts.js";
import { type Heading, withTitle } from "./common.js";

const MOST_READINGS = 2000;

/** Distance against level under a model, with its interval and with these readings. */
export function rangeFigure(
  readings: Omit<LevelRangeOptions, "rssDbm"> & { readonly rssDbm: readonly number[] },
  heading: Heading = {},
): string {
  const titled = withTitle(heading, "Distance from a level");
  const rangeAt = (rssDbm: number) => ({ rssDbm, ...rangeFromLevel({ ...readings, rssDbm }) });
  const [lowest, highest] = [0, 1].map((p) => sampleQuantile(readings.rssDbm, p));
  const swept = Array.from({ length: 41 }, (_, k) =>
    rangeAt(lowest - 5 + (k / 40) * (highest - lowest + 10)),
  );
  const pointsOf = (ranges: typeof swept) =>
    ranges.map(({ rssDbm, likeliestM }) => [rssDbm, likeliestM] as const);
  const band = swept.map(({ rssDbm, lowM, highM }) => [rssDbm, lowM, highM] as const);
  return lineChart({
    ...titled,
    xLabel: "Level (dBm)",
    yLabel: "Distance (m)",
    logAxes: ["y"],
    curves: [
      { label: "Likeliest, with its interval", points: pointsOf(swept), band },
      {
        label: "Readings",
        style: "dots",
        points: pointsOf(readings.rssDbm.slice(0, MOST_READINGS).map(rangeAt)),
      },
    ],
  });
}
