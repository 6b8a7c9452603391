import * as Plot from "@observablehq/plot";
import { InputError } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";
import { normalQuantile } from "@shadowfield/numerics";
import type { FigureOptions } from "./api.js";
import { atTopLeft, plainText, renderSvg, SERIES_COLORS } from "./svg.js";

/** One quantile of a distribution, and the ends of its band. Infinite ends run to the frame. */
export interface PaperPoint {
  /** The probability of staying at or below `db`. */
  readonly p: number;
  readonly db: number;
  readonly lowDb?: number;
  readonly highDb?: number;
}

/** One distribution. */
export interface PaperCurve {
  /** For the legend. */
  readonly label: string;
  /** In rising order. Points at zero power cannot be shown and are left out. */
  readonly points: readonly PaperPoint[];
}

/** What to draw on lognormal probability paper. */
export interface ProbabilityPaperOptions extends FigureOptions {
  /** The name and unit of the horizontal axis. */
  readonly levelLabel: string;
  /** Each gets a colour. */
  readonly curves: readonly PaperCurve[];
  /** Levels to mark with a vertical line, where they fall inside the frame. */
  readonly thresholdsDb?: readonly number[];
  /** In pixels. Default 800. */
  readonly width?: number;
}

const TAIL_TICKS = [0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10, 1e-12];
const PROBABILITY_TICKS = [...TAIL_TICKS, 0.25, 0.5, 0.75, ...TAIL_TICKS.map((tail) => 1 - tail)];

const percent = (p: number) => `${(100 * p).toFixed(10).replace(/\.?0+$/, "")} %`;

/**
 * Distributions of a level in dB against the normal quantile of their cdf, so that a lognormal is a straight line
 * and both tails are visible (Szyszkowicz 2007, equation 2.12). Returns an SVG document.
 * @example
 * const points = [{ p: 0.01, db: -18.6 }, { p: 0.99, db: 18.6 }];
 * probabilityPaper({ title: "Shadowing", levelLabel: "Gain (dB)", curves: [{ label: "8 dB", points }] });
 */
export function probabilityPaper(options: ProbabilityPaperOptions): string {
  const {
    title,
    subtitle = "",
    levelLabel,
    curves,
    thresholdsDb = [],
    width = 800,
  } = requireKeys("", options, ["levelLabel", "curves", "thresholdsDb", "width", "title", "subtitle"]);
  const shown = curves.map(({ points }) => points.filter(({ db }) => Number.isFinite(db)));
  const levels = shown
    .flat()
    .flatMap(({ db, lowDb = db, highDb = db }) => [lowDb, db, highDb])
    .filter(Number.isFinite);
  if (levels.length === 0)
    throw new InputError("There is nothing to plot: the power is zero at every probability shown.");
  const marginDb = Math.max(0.05, 0.03 * (Math.max(...levels) - Math.min(...levels)));
  const [leftDb, rightDb] = [Math.min(...levels) - marginDb, Math.max(...levels) + marginDb];
  const heights = curves.flatMap(({ points }) => points.map(({ p }) => normalQuantile(p)));
  const [bottom, top] = [Math.min(...heights) - 0.1, Math.max(...heights) + 0.1];
  const ticks = new Map(
    PROBABILITY_TICKS.map((p) => [normalQuantile(p), percent(p)] as const).filter(
      ([z]) => z >= bottom && z <= top,
    ),
  );
  const y = ({ p }: PaperPoint) => normalQuantile(p);

  return renderSvg({
    width,
    height: Math.round(Math.max(0.7 * width, Math.min(0.9 * width, 480))),
    marginTop: 70,
    marginRight: 30,
    marginBottom: 55,
    marginLeft: 105,
    x: {
      domain: [leftDb, rightDb],
      label: plainText(levelLabel, 80),
      labelAnchor: "center",
      labelArrow: "none",
      labelOffset: 42,
      grid: true,
    },
    y: {
      domain: [bottom, top],
      ticks: [...ticks.keys()],
      tickFormat: (z: number) => ticks.get(z),
      label: "Probability of staying at or below the level",
      labelAnchor: "center",
      labelArrow: "none",
      labelOffset: 92,
      grid: true,
    },
    marks: [
      Plot.frame({ strokeOpacity: 0.4 }),
      Plot.ruleX(
        thresholdsDb.filter((db) => db > leftDb && db < rightDb),
        { strokeDasharray: "2 4" },
      ),
      shown.map((points, i) => {
        const color = SERIES_COLORS[i % SERIES_COLORS.length];
        const x1 = ({ db, lowDb = db }: PaperPoint) => Math.max(leftDb, lowDb);
        const x2 = ({ db, highDb = db }: PaperPoint) => Math.min(rightDb, highDb);
        return [
          Plot.areaX(points, { x1, x2, y, fill: color, fillOpacity: 0.25 }),
          Plot.line(points, {
            x: "db",
            y,
            stroke: color,
            strokeWidth: 1.5,
            strokeDasharray: i % 2 === 1 ? "7 3" : undefined,
          }),
          atTopLeft(plainText(curves[i].label, 60), { dx: 14, dy: 14 + 20 * i, fill: color, fontSize: 14 }),
        ];
      }),
      atTopLeft(plainText(title, Math.floor(0.09 * width)), { dy: -52, fontSize: 17 }),
      atTopLeft(plainText(subtitle, Math.floor(width / 8)), { dy: -26, fill: "#555555" }),
    ],
  });
}
