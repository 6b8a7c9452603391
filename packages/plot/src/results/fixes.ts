import type { Point } from "@shadowfield/core";
import { grouped, outlineOf, significant } from "@shadowfield/core/parts";
import { type Fix, type PositionErrors, positionErrors } from "@shadowfield/localization";
import { arrangeFigures } from "../arrange.js";
import { lineChart } from "../charts.js";
import { estimateMap } from "../estimate-map.js";
import { type Heading, METRES, thinnedTo, withTitle } from "./common.js";

/** Known places, such as sensors or anchors. */
export interface KnownPlaces {
  /** In the singular, such as "anchor". */
  readonly role: string;
  /** Where they are. */
  readonly pointsM: readonly Point[];
  /** Their labels. */
  readonly ids?: readonly string[];
}

/** What to draw beside estimated positions. */
export interface FixesFigureOptions extends Heading {
  /** The places that they were located from. */
  readonly stations?: KnownPlaces;
  /** The true position of each. */
  readonly truthsM?: readonly (Point | null)[];
}

const MOST_ESTIMATES = 1500;
const MOST_ELLIPSES = 60;
const MOST_STATIONS = 3000;

function distribution({ errorsM, summary }: PositionErrors): string {
  const sorted = errorsM.filter((error) => error !== null).sort((a, b) => a - b);
  const share = (count: number) => (100 * count) / sorted.length;
  const steps = thinnedTo(1000)([...sorted.keys()].reverse()).reverse();
  return lineChart({
    title: "Distribution of the errors",
    subtitle: Object.entries({ Mean: summary?.meanM, median: summary?.medianM, RMS: summary?.rmsM })
      .map(([name, value]) => `${name} ${significant(Number(value), 3)} m`)
      .join(", "),
    xLabel: "Error (m)",
    yLabel: "Positions within that error (%)",
    curves: [
      {
        label: "",
        points: [
          [0, 0],
          ...steps.flatMap((k) => [k, k + 1].map((count) => [sorted[k], share(count)] as const)),
        ],
      },
    ],
  });
}

/** The map of the estimates, and beside it the distribution of their errors if there are several. */
export function fixesFigure(
  fixes: readonly (Fix & { readonly id?: string })[],
  options: FixesFigureOptions = {},
): string {
  const { title, subtitle, stations, truthsM } = withTitle(
    options,
    "Estimated positions",
    "stations",
    "truthsM",
  );
  const errors = truthsM && positionErrors(fixes, truthsM);
  const found = fixes.flatMap((fix, i) =>
    fix.positionM ? [{ ...fix, at: fix.positionM, truth: truthsM?.[i] }] : [],
  );
  const shown = thinnedTo(MOST_ESTIMATES)(found);
  const withEllipse = found.filter(({ ellipse }) => ellipse);
  const outlined = new Set(thinnedTo(MOST_ELLIPSES)(shown.filter(({ ellipse }) => ellipse)));
  const map = estimateMap({
    title: "Estimates",
    subtitle: [
      fixes.length > 1 && `${grouped(shown.length)} of ${grouped(fixes.length)} drawn`,
      outlined.size < withEllipse.length && `${outlined.size} with their ellipses`,
    ]
      .filter(Boolean)
      .join(", "),
    ...METRES,
    estimates: shown.map((fix) => ({
      at: fix.at,
      truth: fix.truth,
      label: fix.id,
      isSuspect: fix.flags.length > 0,
      outline: fix.ellipse && outlined.has(fix) ? outlineOf(fix.at, fix.ellipse) : null,
    })),
    outlineLabel: "95 % ellipse",
    stations: thinnedTo(MOST_STATIONS)(
      stations?.pointsM.map((at, i) => ({ at, label: stations.ids?.[i] })) ?? [],
    ),
    stationLabel: stations?.role.replace(/^./, (letter) => letter.toUpperCase()),
  });
  const hasDistribution = errors?.summary && errors.summary.count > 1;
  return arrangeFigures({
    title,
    subtitle,
    figures: hasDistribution ? [map, distribution(errors)] : [map],
  });
}
