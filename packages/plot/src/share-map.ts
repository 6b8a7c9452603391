import * as Plot from "@observablehq/plot";
import { InputError, toDegrees } from "@shadowfield/core";
import { fieldError, requireKeys } from "@shadowfield/core/parts";
import type { FigureOptions } from "./api.js";
import { type Polar, type PolarFrame, polarFrame } from "./polar-frame.js";
import { atTopLeft, plainText, rangeOf, renderSvg, tickText } from "./svg.js";

/** A device, placed relative to the receiver. */
export interface SharePoint {
  readonly xM: number;
  readonly yM: number;
  /** From 0 to 1. */
  readonly share: number;
  /** Written beside it if its share is one of the five largest. */
  readonly label?: string;
}

/** The area between two distances from the receiver and two bearings, counter-clockwise from the x axis. */
export interface ShareArea {
  readonly minRadiusM: number;
  readonly maxRadiusM: number;
  /** The bearing at which it starts. */
  readonly fromDeg: number;
  /** The bearing at which it ends. */
  readonly toDeg: number;
  /** From 0 to 1. */
  readonly share: number;
}

/** What {@link shareMap} draws. */
export interface ShareMapOptions extends FigureOptions {
  /** Drawn as dots, whose size also grows with the share. */
  readonly points?: readonly SharePoint[];
  /** Drawn as sectors of rings. */
  readonly areas?: readonly ShareArea[];
  /** The shares at the two ends of the colour bar; a smaller one is grey. Default: the largest, and a thousandth of it. */
  readonly range?: readonly [low: number, high: number];
}

/** An SVG element: its name, its attributes, and its text or children. */
type Shape = readonly [name: string, attributes: object, content?: string | readonly Shape[]];

/** Where a share lies on the colour bar, from 0 to 1; negative below it. */
type Strength = (share: number) => number;

const MARGIN = { top: 58, right: 92, bottom: 46, left: 20 };
const BAR = { gap: 14, width: 14, steps: 64 };
const LABELS = 5;
const GREY = "#c4c8cc";
const HALO = { stroke: "white", "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };

const rounded = (pixels: number) => Number(pixels.toFixed(1));
const pair = (point: readonly number[]) => point.map(rounded).join(" ");
const polarOf = ({ xM, yM }: SharePoint): Polar => [Math.hypot(xM, yM), toDegrees(Math.atan2(yM, xM))];
const distanceText = (radiusM: number) =>
  radiusM >= 1000 ? `${tickText(radiusM / 1000)} km` : `${tickText(radiusM)} m`;

/** The corners of an area, and enough places on its arcs for straight lines between them to look round. */
function outlineOf({ minRadiusM, maxRadiusM, fromDeg, toDeg }: ShareArea): Polar[] {
  const spanDeg = toDeg > fromDeg ? toDeg - fromDeg : toDeg - fromDeg + 360;
  const steps = Math.ceil(spanDeg / 3);
  const arc = (radiusM: number) =>
    Array.from({ length: steps + 1 }, (_, k): Polar => [radiusM, fromDeg + (spanDeg * k) / steps]);
  return [...arc(maxRadiusM), ...arc(minRadiusM).reverse()];
}

/** From yellow to nearly black, which keeps its order in grey and for colour-blind readers. */
function colorScale(): (strength: number) => string {
  const { apply } = Plot.scale({ color: { type: "linear", scheme: "Inferno", domain: [0, 1] } });
  return (strength) => (strength < 0 ? GREY : apply(0.9 - 0.8 * strength));
}

function guides(frame: PolarFrame, size: number): Shape {
  const [cx, cy] = frame.at([0, 0]).map(rounded);
  return [
    "g",
    { fill: "none", stroke: "#555555", "stroke-opacity": 0.35 },
    [
      ["path", { d: `M0 ${cy}H${size}M${cx} 0V${size}` }],
      ...frame.ringsM.map((radiusM): Shape => ["circle", { cx, cy, r: rounded(frame.pixelsOf(radiusM)) }]),
    ],
  ];
}

/** Writes each text at the first of its places that is inside the frame and free, or not at all. */
function labeller(size: number) {
  const taken: number[][] = [];
  function reserve(x: number, y: number, width: number): boolean {
    const isInside = x > width / 2 && x < size - width / 2 && y > 8 && y < size - 8;
    const isFree = taken.every(
      ([atX, atY, other]) => Math.abs(x - atX) > (width + other) / 2 || Math.abs(y - atY) > 13,
    );
    if (isInside && isFree) taken.push([x, y, width]);
    return isInside && isFree;
  }
  function write(text: string, placesFor: (width: number) => number[][], fill: string): Shape[] {
    const width = 6.8 * text.length + 4;
    const place = placesFor(width).find(([x, y]) => reserve(x, y, width));
    return place ? [["text", { x: rounded(place[0]), y: rounded(place[1] + 4), fill, ...HALO }, text]] : [];
  }
  return { reserve, write };
}

function labels(frame: PolarFrame, size: number, strongest: readonly SharePoint[]): Shape {
  const { reserve, write } = labeller(size);
  const places = strongest.map((point) => frame.at(polarOf(point)));
  for (const [x, y] of [frame.at([0, 0]), ...places]) reserve(x, y, 12);
  const names = strongest.flatMap(({ label }, i) => {
    const [x, y] = places[i];
    const around = (width: number) => [
      [x + width / 2 + 8, y],
      [x - width / 2 - 8, y],
      [x, y - 15],
      [x, y + 15],
    ];
    return label ? write(plainText(label, 18), around, "currentColor") : [];
  });
  const distances = frame.ringsM.flatMap((radiusM) => {
    const onRing = () =>
      [270, 90, 0, 180, 315, 45, 135, 225].map((bearingDeg) => frame.at([radiusM, bearingDeg]));
    return write(distanceText(radiusM), onRing, "#444444");
  });
  return ["g", { "font-size": 12 }, [...distances, ...names]];
}

/** The strongest are drawn last. Dots that would cover one another exactly are drawn once, so a million stay a small file. */
function dots(rising: readonly SharePoint[], frame: PolarFrame, strengthOf: Strength): Shape[] {
  const colorOf = colorScale();
  const leastRadius = Math.max(1.1, Math.min(3, 40 / Math.sqrt(rising.length)));
  const byPixel = new Map<string, Shape>();
  for (const point of rising) {
    const [cx, cy] = frame.at(polarOf(point)).map(rounded);
    const strength = strengthOf(point.share);
    const r = rounded(strength < 0 ? leastRadius : leastRadius + 0.7 + 4 * strength ** 2);
    const edge = strength > 0.3 && { stroke: "white", "stroke-width": 0.6 };
    const pixel = `${Math.round(cx / 1.5)} ${Math.round(cy / 1.5)}`;
    byPixel.delete(pixel);
    byPixel.set(pixel, ["circle", { cx, cy, r, fill: colorOf(strength), ...edge }]);
  }
  return [...byPixel.values()];
}

function colorBar([low, high]: readonly number[], strengthOf: Strength, size: number): Shape[] {
  const colorOf = colorScale();
  const [x, height] = [size + BAR.gap, size - 34];
  const tick = (y: number, text: string): Shape => [
    "text",
    {
      x: x + BAR.width + 5,
      y: rounded(y + 4),
      "text-anchor": "start",
      "font-size": 12,
      fill: "currentColor",
    },
    text,
  ];
  const swatch = (y: number, tall: number, fill: string): Shape => [
    "rect",
    { x, y: rounded(y), width: BAR.width, height: rounded(tall), fill },
  ];
  const factors = high / low > 200 ? [1] : [1, 2, 5];
  const ticks = Array.from({ length: 16 }, (_, k) => 10 ** (Math.floor(Math.log10(high)) - k))
    .flatMap((decade) => factors.map((factor) => factor * decade))
    .filter((share) => share >= low && share <= high);
  return [
    ...Array.from({ length: BAR.steps }, (_, k) =>
      swatch((k * height) / BAR.steps, height / BAR.steps + 1, colorOf(1 - (k + 0.5) / BAR.steps)),
    ),
    ...ticks.map((share) => tick(height * (1 - strengthOf(share)), `${tickText(100 * share)} %`)),
    swatch(size - BAR.width, BAR.width, GREY),
    tick(size - BAR.width / 2, "less"),
  ];
}

function elementOf([name, attributes, content = []]: Shape, document: Document): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  if (typeof content === "string") element.textContent = content;
  else for (const child of content) element.append(elementOf(child, document));
  return element;
}

/**
 * Devices or areas around a receiver, coloured by their share on a logarithmic scale. Bearings are true. The distance
 * is logarithmic too where the farthest is over 20 times the nearest. Returns an SVG document.
 * @example
 * const points = [{ xM: 80, yM: 20, share: 0.9, label: "A" }, { xM: -4000, yM: 9000, share: 0.1, label: "B" }];
 * shareMap({ title: "Share of the mean", points });
 */
export function shareMap(options: ShareMapOptions): string {
  const {
    title,
    subtitle = "",
    width = 560,
    points = [],
    areas = [],
    range,
  } = requireKeys("", options, ["points", "areas", "range", "title", "subtitle", "width"]);
  if (points.length + areas.length === 0)
    throw new InputError("There is nothing to plot: no points and no areas.");
  const largest = rangeOf([...points, ...areas].map(({ share }) => share))[1] || 1;
  const [low, high] = range ?? [largest / 1000, largest];
  if (!(low > 0 && high > low))
    throw fieldError("range", `must rise from a share above 0, but is ${low} to ${high}.`);
  const strengthOf = (share: number) =>
    share >= low ? Math.min(1, Math.log(share / low) / Math.log(high / low)) : -1;
  const size = width - MARGIN.left - MARGIN.right;
  const outlines = areas.map(outlineOf);
  const frame = polarFrame([...points.map(polarOf), ...outlines.flat()], size);
  const colorOf = colorScale();
  const sectors = outlines.map((outline, i): Shape => {
    const d = `M${outline.map((place) => pair(frame.at(place))).join("L")}Z`;
    return ["path", { d, fill: colorOf(strengthOf(areas[i].share)), stroke: "white", "stroke-width": 0.5 }];
  });
  const rising = points.toSorted((a, b) => a.share - b.share);
  const strongest = rising
    .slice(-LABELS)
    .filter(({ share }) => share >= low)
    .reverse();
  const receiver = (at: readonly number[]): Shape => [
    "path",
    { d: `M${pair(at)}m0 -7l6 11h-12Z`, fill: "#0072b2", stroke: "white" },
  ];
  const note = (x: number, y: number, text: string): Shape => [
    "text",
    { x, y, "text-anchor": "start", "font-size": 12, fill: "#555555" },
    text,
  ];
  const picture: Shape = [
    "g",
    { transform: `translate(${MARGIN.left} ${MARGIN.top})` },
    [
      // An inner viewport cuts the circles off at the frame.
      [
        "svg",
        { width: size, height: size, overflow: "hidden" },
        [
          ["g", { "aria-label": "areas" }, sectors],
          guides(frame, size),
          ["g", { "aria-label": "points" }, dots(rising, frame, strengthOf)],
          ["g", { "aria-label": "receiver" }, [receiver(frame.at([0, 0]))]],
          labels(frame, size, strongest),
        ],
      ],
      ["rect", { width: size, height: size, fill: "none", stroke: "currentColor", "stroke-opacity": 0.4 }],
      ...colorBar([low, high], strengthOf, size),
      receiver([7, size + 19]),
      note(
        18,
        size + 23,
        `Receiver. x (east) is right, y (north) up.${frame.isLogarithmic ? " Distance is logarithmic." : ""}`,
      ),
    ],
  ];
  return renderSvg({
    width,
    height: size + MARGIN.top + MARGIN.bottom,
    margin: 0,
    marks: [
      atTopLeft(plainText(title, Math.floor(width / 8.4)), { dx: MARGIN.left, dy: 14, fontSize: 15 }),
      atTopLeft(plainText(subtitle, Math.floor(width / 6.5)), {
        dx: MARGIN.left,
        dy: 36,
        fontSize: 12,
        fill: "#555555",
      }),
      (_index, _scales, _values, _dimensions, { document }) => elementOf(picture, document),
    ],
  });
}
