// A device table's coordinates as metres from the receiver, and the mistakes that put the receiver elsewhere.
import { InputError, type OptionWording } from "@shadowfield/core";
import { counted, grouped, linesText, naming } from "@shadowfield/core/parts";
import { degreeColumnsText, looksLikeDegrees } from "../places/coordinates.js";

/** Where the user has put the receiver. An option that serves both kinds of table gives both. */
export interface Receiver {
  readonly inMetres?: readonly number[];
  /** Latitude, then longitude. */
  readonly inDegrees?: readonly number[];
  /** What messages call the two. */
  readonly metresName: string;
  readonly degreesName: string;
}

/** The rows' origin, for messages. */
interface Rows {
  readonly source: string;
  readonly lines: readonly number[];
  readonly describeOption: OptionWording;
}

interface Positions {
  readonly positionsM: number[][];
  readonly warnings: string[];
}

/** With no device nearer than this, the receiver may be misplaced. */
const DOUBTFUL_M = 50e3;
/** With none nearer than this, it probably is. */
const FAR_M = 1000e3;
/** No terrestrial propagation model reaches farther. */
const OUT_OF_REACH_M = 2000e3;
/** South of this lies only Antarctica, where a swap puts the east of the Americas. */
const ANTARCTIC_DEG = -60;
/** Enough devices to tell where a table lies. */
const PROBES = 200;

const kilometres = (distanceM: number) => `${grouped(Math.round(distanceM / 1000))} km`;
const lengthOf = (position: readonly number[]) => Math.sqrt(position[0] ** 2 + position[1] ** 2);
const nearestOf = (positionsM: readonly number[][]) =>
  positionsM.reduce((least, position) => Math.min(least, lengthOf(position)), Infinity);
const isPlace = (latitude: number, longitude: number) =>
  Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360;

/** Degrees are written to four decimals or more, which as metres would be a tenth of a millimetre. */
const isFine = (value: number) => Math.abs(1000 * value - Math.round(1000 * value)) > 1e-6;

/**
 * Also a table too wide for `looksLikeDegrees`: one that as metres would lie within a few steps of a receiver off the
 * origin, or within a few steps of its own middle, far from the origin and measured finer than a millimetre.
 */
function mayBeDegrees(xs: Float64Array, ys: Float64Array, [first, second]: readonly number[]): boolean {
  if (!xs.every((x, i) => isPlace(ys[i], x)) && !xs.every((x, i) => isPlace(x, ys[i]))) return false;
  const isMost = (holds: (x: number, i: number) => boolean) => xs.filter(holds).length > xs.length / 2;
  const crowds = (atX: number, atY: number) =>
    Math.hypot(atX, atY) > 10 && isMost((x, i) => Math.hypot(x - atX, ys[i] - atY) < 5);
  const middle = (values: Float64Array) => values.toSorted()[values.length >> 1];
  return (
    looksLikeDegrees(xs, ys) ||
    crowds(first, second) ||
    crowds(second, first) ||
    (xs.length > 1 && crowds(middle(xs), middle(ys)) && isMost(isFine))
  );
}

/** @param degreeHeaders - The headers of a latitude and a longitude that the table has as well. */
export function positionsFromMetres(
  xs: Float64Array,
  ys: Float64Array,
  { source, describeOption }: Rows,
  { inMetres, inDegrees, metresName, degreesName }: Receiver,
  degreeHeaders?: readonly string[],
): Positions {
  if (inDegrees && !inMetres)
    throw new InputError(
      `${source} has x and y in metres, so ${degreesName} does not apply. Give ${metresName}, or name the columns lat and lon if they are degrees.`,
    );
  const [receiverX, receiverY] = inMetres ?? [0, 0];
  const positionsM = Array.from(xs, (x, i) => [x - receiverX, ys[i] - receiverY]);
  const nearestM = nearestOf(positionsM);
  const warnings: string[] = [];
  if (degreeHeaders) {
    const [lat, lon] = degreeHeaders;
    const remedy = `To use "${lat}" and "${lon}", pass ${degreeColumnsText(describeOption, lat, lon)}, with ${degreesName} as LAT,LON.`;
    if (inMetres && inDegrees && isPlace(receiverX, receiverY) && lengthOf(inMetres) > 0 && nearestM > FAR_M)
      throw new InputError(
        `${source} is read by x and y, and in those metres ${metresName} is ${kilometres(nearestM)} from the nearest device. ${remedy}`,
      );
    warnings.push(`${source} has both kinds of coordinates. x and y were read, as metres. ${remedy}`);
  }
  if (mayBeDegrees(xs, ys, [receiverX, receiverY]))
    warnings.push(
      `${source}: x and y were read as metres, but look like degrees. If they are, name the columns lon and lat, or choose them with ${degreeColumnsText(describeOption)}, and give ${degreesName} as LAT,LON.`,
    );
  else if (!degreeHeaders && isPlace(receiverX, receiverY) && isFine(receiverX) && isFine(receiverY))
    warnings.push(
      `${source} has x and y in metres, so ${metresName} was read as metres too, but ${receiverX},${receiverY} looks like degrees. If it is, give it in the table's coordinates, or give the table the columns lat and lon.`,
    );
  // Projected coordinates start hundreds of kilometres from their origin.
  if (nearestM > (inMetres ? FAR_M : 2 * DOUBTFUL_M))
    warnings.push(
      `${source}: the nearest device is ${kilometres(nearestM)} from the receiver at (${receiverX}, ${receiverY}). If that is wrong, give ${metresName} as X,Y in the table's coordinates, in metres.`,
    );
  return { positionsM, warnings };
}

/** The slip of the pen that would put the receiver ten times nearer to the devices, as advice. */
async function likelySlip(
  lats: Float64Array,
  lons: Float64Array,
  [lat, lon]: readonly number[],
  nearestM: number,
): Promise<string | undefined> {
  const { metresAround } = await import("@shadowfield/io/geodesic");
  const probes = [...lats.keys()].filter((i) => i % Math.ceil(lats.length / PROBES) === 0);
  const slips = [
    {
      place: [lon, lat],
      advice: `Latitude and longitude seem swapped, in the receiver or in the table: the latitude comes first, as in ${lon},${lat}.`,
    },
    {
      place: [lat, -lon],
      advice: `A longitude seems to have the wrong sign: west is negative. Is the receiver at ${lat},${-lon}?`,
    },
    {
      place: [-lat, lon],
      advice: `A latitude seems to have the wrong sign: south is negative. Is the receiver at ${-lat},${lon}?`,
    },
  ];
  return slips.find(({ place: [first, second] }) => {
    if (!isPlace(first, second)) return false;
    const toMetres = metresAround(first, second);
    return nearestOf(probes.map((i) => toMetres(lats[i], lons[i]))) < nearestM / 10;
  })?.advice;
}

/** Engines differ in the last bits of a sine, and a study's digest must not. */
const toMillimetre = (metres: number) => Math.round(1000 * metres) / 1000 + 0;

/** x is east and y true north at the receiver. */
export async function positionsFromDegrees(
  lats: Float64Array,
  lons: Float64Array,
  { source, lines }: Rows,
  { inMetres, inDegrees, metresName, degreesName }: Receiver,
): Promise<Positions> {
  if (!inDegrees)
    throw new InputError(
      `${source} has latitudes and longitudes, so the receiver needs them too. Give ${degreesName} as LAT,LON${inMetres ? `, in place of ${metresName}` : ""}.`,
    );
  const [lat, lon] = inDegrees;
  if (!isPlace(lat, lon))
    throw new InputError(
      `${source} has latitudes and longitudes, so ${degreesName} is LAT,LON in degrees, and cannot be ${lat},${lon}.${isPlace(lon, lat) ? " The two seem swapped: the latitude comes first." : ""}`,
    );
  const { metresAround } = await import("@shadowfield/io/geodesic");
  const toMetres = metresAround(lat, lon);
  const outside = lats.findIndex((_, i) => !isPlace(lats[i], lons[i]));
  if (outside >= 0) naming(`${source}, line ${lines[outside]}`, () => toMetres(lats[outside], lons[outside]));
  const positionsM = lines.map((_, i) => toMetres(lats[i], lons[i]).map(toMillimetre));
  const nearestM = nearestOf(positionsM);
  const warnings: string[] = [];
  const slip = nearestM > DOUBTFUL_M ? await likelySlip(lats, lons, inDegrees, nearestM) : undefined;
  if (slip || nearestM > FAR_M) {
    const message = `${source}: the nearest device is ${kilometres(nearestM)} from the receiver at latitude ${lat}, longitude ${lon}. ${slip ?? `Check ${degreesName}, and the table's columns.`}`;
    if (nearestM > (slip ? FAR_M : OUT_OF_REACH_M)) throw new InputError(message);
    warnings.push(message);
  }
  // A swap in both the table and the receiver leaves them close together.
  if (lat < ANTARCTIC_DEG && isPlace(lon, lat))
    warnings.push(
      `${source}: latitude ${lat}, longitude ${lon} puts the receiver in the Antarctic. If that is wrong, latitude and longitude are swapped, in the table and in ${degreesName}.`,
    );
  const strays = lines.filter((_, i) => lengthOf(positionsM[i]) > OUT_OF_REACH_M);
  if (strays.length > 0)
    warnings.push(
      `${source} has ${counted(strays.length, "device")} over ${kilometres(OUT_OF_REACH_M)} from the receiver, on ${linesText(strays)}. Look there for a swapped pair, a lost sign or a 0 that stands for no value.`,
    );
  return { positionsM, warnings };
}
