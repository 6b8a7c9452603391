import { InputError, linearToDb, type Random, wrapDegrees } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { type BoxAxis, boxAxis } from "./box-axis.js";
import { requireWidths, type TriangleWidths } from "./widths.js";

/** The most normals that one polar field may take. */
export const MAX_POLAR_NOISE = 1_000_000;

/** Where a polar field lies and how fine it is. */
export interface PolarGridOptions extends TriangleWidths {
  /** Cells across `widthDeg`. They need not divide the circle: the last cell is then narrower. */
  readonly angularCellsPerWidth: number;
  /** Cells across `widthDb`. The last ring may overshoot `maxRadiusM`. */
  readonly radialCellsPerWidth: number;
  readonly minRadiusM: number;
  readonly maxRadiusM: number;
  /** Where the covered sector starts. Default 0°. */
  readonly fromDeg?: number;
  /** Its width, counter-clockwise. Default 360°. */
  readonly spanDeg?: number;
  /**
   * Snapping points to cell centres widens the law of a sum of powers, by an amount that falls as the square of the
   * cell size. Blending each cell with the next narrows it in the same way. At 1, the correlation at each lag moves
   * by 1/12 of its second difference, which cancels the error for an even density; compact layouts need about half.
   * Each point must then add its own normal of deviation `residualSd`. Default 0: the paper's field.
   */
  readonly blend?: number;
}

/** The size of a polar grid. */
export interface PolarGridSize {
  readonly sectors: number;
  readonly rings: number;
  /** An upper bound on the normals that one field takes. */
  readonly noise: number;
}

/** Cells in bearing and in log distance around a receiver. Cell `sector × rings + ring` holds one value. */
export interface PolarGrid extends PolarGridSize {
  readonly fromDeg: number;
  readonly sectorDeg: number;
  /** 10 log10 of the innermost radius in metres. */
  readonly fromDb: number;
  readonly ringDb: number;
  readonly angular: BoxAxis;
  readonly radial: BoxAxis;
  /** In a blended grid, the angular node one cell on from each sector. The radial axis then has one more node than rings. */
  readonly nextNodes?: Int32Array;
  /** The share of that next node in a cell's value. */
  readonly blendShare: number;
  /** The field's variance is 1 less the square of this. */
  readonly residualSd: number;
}

const cellsIn = (length: number) => Math.max(1, Math.ceil(length - 1e-7));

/** The size of a grid, without building it. */
export function polarGridSize(options: PolarGridOptions): PolarGridSize {
  const {
    widthDeg,
    widthDb,
    angularCellsPerWidth,
    radialCellsPerWidth,
    minRadiusM,
    maxRadiusM,
    spanDeg = 360,
  } = options;
  requireWidths(options);
  requireNumber("angularCellsPerWidth", angularCellsPerWidth, { integer: true, min: 1 });
  requireNumber("radialCellsPerWidth", radialCellsPerWidth, { integer: true, min: 1 });
  requireNumber("minRadiusM", minRadiusM, { above: 0 });
  requireNumber("maxRadiusM", maxRadiusM, { min: minRadiusM });
  requireNumber("spanDeg", spanDeg, { min: 0, max: 360 });
  const sectors = cellsIn((spanDeg / widthDeg) * angularCellsPerWidth);
  const rings = cellsIn((linearToDb(maxRadiusM / minRadiusM) / widthDb) * radialCellsPerWidth);
  const extra = options.blend ? 1 : 0;
  const pieces = (cells: number, perWidth: number) => cells + extra - 1 + Math.min(cells + extra, perWidth);
  const circle = (360 / widthDeg) * angularCellsPerWidth;
  const angularPieces = pieces(sectors, angularCellsPerWidth) + 2 + 3 * extra;
  const closes = Math.abs(circle - Math.round(circle)) < 1e-7;
  const noise =
    (closes ? Math.min(Math.round(circle), angularPieces) : angularPieces) *
    pieces(rings, radialCellsPerWidth);
  return { sectors, rings, noise };
}

/**
 * The grid of Szyszkowicz et al. (2011), section IV-B, for any widths. Cell centres have exactly the model's
 * correlation; points that share a cell share one value, which is the method's only error.
 */
export function polarGrid(options: PolarGridOptions): PolarGrid {
  const { widthDeg, widthDb, angularCellsPerWidth, radialCellsPerWidth, minRadiusM, fromDeg = 0 } = options;
  const size = polarGridSize(options);
  if (size.noise > MAX_POLAR_NOISE) {
    throw new InputError(
      `A polar grid of ${size.sectors} × ${size.rings} cells needs ${size.noise} normals per field, and the limit is ` +
        `${MAX_POLAR_NOISE}. Use a lower resolution, or the exact sampler, which needs no grid.`,
    );
  }
  const sectorDeg = widthDeg / angularCellsPerWidth;
  const circle = 360 / sectorDeg;
  // Centres, counted from the first. The last is nearer if the circle cuts its cell short.
  const sectorCentres = Array.from({ length: size.sectors }, (_, i) => (i + Math.min(i + 1, circle) - 1) / 2);
  const blend = requireNumber("blend", options.blend ?? 0, { min: 0, max: 1 });
  const blended = blend > 0;
  const beyondCentres = blended ? sectorCentres.slice(-2).map((centre) => (centre + 1 + 1e-9) % circle) : [];
  const ringCentres = Array.from({ length: size.rings + (blended ? 1 : 0) }, (_, i) => i);
  const variance = (1 - blend / (6 * angularCellsPerWidth)) * (1 - blend / (6 * radialCellsPerWidth));
  const firstBeyond = size.sectors - beyondCentres.length;
  return {
    ...size,
    fromDeg: requireNumber("fromDeg", fromDeg),
    sectorDeg,
    fromDb: linearToDb(minRadiusM),
    ringDb: widthDb / radialCellsPerWidth,
    angular: boxAxis([...sectorCentres, ...beyondCentres], angularCellsPerWidth, circle),
    radial: boxAxis(ringCentres, radialCellsPerWidth),
    nextNodes: blended
      ? Int32Array.from(sectorCentres, (_, i) => i + (i < firstBeyond ? 1 : beyondCentres.length))
      : undefined,
    // The share q solves q (1 − q) = blend / 12.
    blendShare: (1 - Math.sqrt(1 - blend / 3)) / 2,
    residualSd: Math.sqrt(1 - variance),
  };
}

/** The cell that holds a point, given by its bearing and 10 log10 of its distance. Points outside get the nearest cell. */
export function polarCellAt(grid: PolarGrid, bearingDeg: number, lengthDb: number): number {
  const { sectors, sectorDeg, rings } = grid;
  const offsetDeg = wrapDegrees(bearingDeg - grid.fromDeg);
  const nearerToFirst = 360 - offsetDeg < offsetDeg - sectors * sectorDeg;
  const sector = nearerToFirst ? 0 : Math.min(sectors - 1, Math.floor(offsetDeg / sectorDeg));
  const ring = Math.floor((lengthDb - grid.fromDb) / grid.ringDb);
  return sector * rings + Math.max(0, Math.min(rings - 1, ring));
}

/** The box sums at all nodes. Running sums make the cost independent of the widths. */
function drawNodes({ angular, radial }: PolarGrid, random: Pick<Random, "normal">): Float64Array {
  const [sectors, rings] = [angular.firstPiece.length, radial.firstPiece.length];
  const rows = angular.noiseScales.length;
  const alongRadius = new Float64Array(radial.noiseScales.length + 1);
  const alongCircle = new Float64Array((rows + 1) * rings);
  for (let row = 0; row < rows; row++) {
    for (let piece = 0; piece < radial.noiseScales.length; piece++) {
      alongRadius[piece + 1] = alongRadius[piece] + radial.noiseScales[piece] * random.normal();
    }
    for (let ring = 0; ring < rings; ring++) {
      const box = alongRadius[radial.endPiece[ring]] - alongRadius[radial.firstPiece[ring]];
      alongCircle[(row + 1) * rings + ring] =
        alongCircle[row * rings + ring] + angular.noiseScales[row] * box;
    }
  }
  const field = new Float64Array(sectors * rings);
  for (let sector = 0; sector < sectors; sector++) {
    const first = angular.firstPiece[sector] * rings;
    const end = angular.endPiece[sector] * rings;
    const lap = end <= first ? rows * rings : 0;
    for (let ring = 0; ring < rings; ring++) {
      field[sector * rings + ring] =
        alongCircle[end + ring] - alongCircle[first + ring] + alongCircle[lap + ring];
    }
  }
  return field;
}

/** Draws a field, one value per cell. Its variance is 1 unless the grid is blended. */
export function drawPolarField(grid: PolarGrid, random: Pick<Random, "normal">): Float64Array {
  const { sectors, rings, nextNodes } = grid;
  const nodes = drawNodes(grid, random);
  if (!nextNodes) return nodes;
  const blend = (own: number, next: number) => own + grid.blendShare * (next - own);
  const outward = (node: number, ring: number) =>
    blend(nodes[node * (rings + 1) + ring], nodes[node * (rings + 1) + ring + 1]);
  return new Float64Array(sectors * rings).map((_, cell) => {
    const sector = Math.floor(cell / rings);
    return blend(outward(sector, cell % rings), outward(nextNodes[sector], cell % rings));
  });
}
