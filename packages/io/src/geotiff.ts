// One fixed kind of TIFF takes these few lines; the geotiff package would add eight dependencies for its decoders.
import { InputError } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";

/** Bands of values on a square grid. */
export interface Raster {
  /** The number of cells along x and y. */
  readonly size: readonly [nx: number, ny: number];
  /** The side of a cell. */
  readonly stepM: number;
  /** The centre of the cell at the lowest x and y. */
  readonly originM: readonly number[];
  /** Each band row after row, from the lowest y. */
  readonly bands: readonly Float64Array[];
  /** The EPSG code of the projected coordinates. Without one they are local metres. */
  readonly epsg?: number | null;
}

const [SHORT, LONG, DOUBLE] = [
  { code: 3, bytes: 2 },
  { code: 4, bytes: 4 },
  { code: 12, bytes: 8 },
];

type Tag = readonly [id: number, type: typeof SHORT, values: readonly number[]];

function geoKeys(epsg: number | null | undefined): number[] {
  // Model type, pixels as areas, the system, and metres.
  const keys = [...(epsg ? [[1024, 1]] : []), [1025, 1], ...(epsg ? [[3072, epsg]] : []), [3076, 9001]];
  return [1, 1, 0, keys.length, ...keys.flatMap(([id, value]) => [id, 0, 1, value])];
}

function tagsOf({ size: [nx, ny], stepM, originM, bands, epsg }: Raster, dataStart: number): Tag[] {
  const eachBand = (value: number) => bands.map(() => value);
  const strips = Array.from({ length: bands.length * ny }, (_, k) => dataStart + 4 * nx * k);
  const tags: Tag[] = [
    [256, LONG, [nx]],
    [257, LONG, [ny]],
    [258, SHORT, eachBand(32)],
    // No compression, and grey levels.
    [259, SHORT, [1]],
    [262, SHORT, [1]],
    [273, LONG, strips],
    [277, SHORT, [bands.length]],
    [278, LONG, [1]],
    [279, LONG, strips.map(() => 4 * nx)],
    // A band after another, all but the first of no set meaning, as floating point.
    [284, SHORT, [bands.length > 1 ? 2 : 1]],
    [338, SHORT, eachBand(0).slice(1)],
    [339, SHORT, eachBand(3)],
    [33550, DOUBLE, [stepM, stepM, 0]],
    [33922, DOUBLE, [0, 0, 0, originM[0] - stepM / 2, originM[1] + (ny - 0.5) * stepM, 0]],
    [34735, SHORT, geoKeys(epsg)],
  ];
  return tags.filter(([, , values]) => values.length > 0);
}

const paddedBytes = ([, { bytes }, { length }]: Tag) =>
  bytes * length > 4 ? 8 * Math.ceil((bytes * length) / 8) : 0;

/** A GeoTIFF of single-precision values, north up, in pieces. */
export function* encodeGeoTiff(raster: Raster): Generator<Uint8Array> {
  // A map that a sampler drew may be spread into a raster.
  requireKeys("", raster, ["size", "stepM", "originM", "bands", "epsg", "seed", "valuesDb", "covariance"]);
  const [nx, ny] = raster.size;
  const directoryEnd = 8 * Math.ceil((14 + 12 * tagsOf(raster, 0).length) / 8);
  const dataStart = tagsOf(raster, 0).reduce((end, tag) => end + paddedBytes(tag), directoryEnd);
  if (dataStart + 4 * nx * ny * raster.bands.length >= 2 ** 32)
    throw new InputError("A GeoTIFF holds at most 4 GB. Save the map as .npy.");
  const tags = tagsOf(raster, dataStart);
  const head = new DataView(new ArrayBuffer(dataStart));
  head.setUint32(0, 0x49492a00);
  head.setUint32(4, 8, true);
  head.setUint16(8, tags.length, true);
  let free = directoryEnd;
  for (const [k, tag] of tags.entries()) {
    const [id, type, values] = tag;
    const entry = 10 + 12 * k;
    head.setUint16(entry, id, true);
    head.setUint16(entry + 2, type.code, true);
    head.setUint32(entry + 4, values.length, true);
    const at = paddedBytes(tag) > 0 ? free : entry + 8;
    if (at === free) head.setUint32(entry + 8, free, true);
    const setter = type === SHORT ? "setUint16" : type === LONG ? "setUint32" : "setFloat64";
    values.forEach((value, i) => head[setter](at + i * type.bytes, value, true));
    free += paddedBytes(tag);
  }
  yield new Uint8Array(head.buffer);
  for (const band of raster.bands) {
    const data = new DataView(new ArrayBuffer(4 * nx * ny));
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++) data.setFloat32(4 * (j * nx + i), band[(ny - 1 - j) * nx + i], true);
    yield new Uint8Array(data.buffer);
  }
}
