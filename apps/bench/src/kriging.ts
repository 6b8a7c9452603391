// The two places where a kriging stays apart from the general one, and what that saves.
import { randomStreams } from "@shadowfield/core";
import { BlockFactor, KrigingSystem } from "@shadowfield/kriging/parts";
import { cholesky } from "@shadowfield/linalg";
import { dot } from "@shadowfield/numerics/parts";
import { grouped, medianTimed, printTable, requireAgreement } from "./report.js";

const BLOCK_SIZES = [13, 30, 144];
const [MAP_SITES, MAP_POINTS] = [300, 4000];

function scattered(count: number, stream: number): number[][] {
  const random = randomStreams(1, "bench").at(stream);
  return Array.from({ length: count }, () => [100 * random.uniform(), 100 * random.uniform()]);
}

const correlationOf = (a: number[], b: number[]) => Math.exp(-Math.hypot(a[0] - b[0], a[1] - b[1]) / 30);

function row(work: string, own: { ms: number }, general: { ms: number }): string[] {
  return [work, own.ms.toFixed(1), general.ms.toFixed(1), (general.ms / own.ms).toFixed(1)];
}

/** Both give the last pivot of each block, from the same stored matrix. */
function blockRow(size: number): string[] {
  const points = scattered(size, size);
  const matrix = points.map((a) => points.map((b) => correlationOf(a, b)));
  const blocks = Array.from({ length: Math.round(2e6 / size ** 2) });
  const factor = new BlockFactor(size);
  function grown(): number {
    for (let i = 0, at = 0; i < size; at += i++) {
      for (let j = 0; j < i; j++) factor.lower[at + j] = matrix[i][j];
      factor.setPivot(i, 1 - factor.eliminate(at, i));
    }
    return 1 / factor.inverses[size - 1];
  }
  const own = medianTimed(() => blocks.map(grown));
  const general = medianTimed(() =>
    blocks.map(() => Number(cholesky({ size, entry: (i, j) => matrix[i][j] }).lower.at(-1))),
  );
  requireAgreement(`blocks of ${size}`, own.result, general.result, 1e-10);
  return row(`${grouped(blocks.length)} Vecchia blocks of ${size} rows`, own, general);
}

/** Both give the mean at every point, from stored correlations. The general way gives the exact variance as well. */
function mapRow(): string[] {
  const [sites, points] = [scattered(MAP_SITES, 0), scattered(MAP_POINTS, 1)];
  const values = sites.map(([x, y]) => Math.sin(x / 9) + Math.cos(y / 7));
  const reaches = points.map((point) => Float64Array.from(sites, (site) => correlationOf(point, site)));
  const system = new KrigingSystem(
    MAP_SITES,
    (i, j) => correlationOf(sites[i], sites[j]) + (i === j ? 0.5 : 0),
  );
  const own = medianTimed(() => {
    const weights = system.dualWeights(values);
    return reaches.map((reach) => dot(reach, weights));
  });
  const general = medianTimed(() => {
    const [white] = system.whitened([(i) => values[i]]);
    return system.explain(
      reaches,
      (reach, i) => reach[i],
      (weights) => dot(weights, white),
    );
  });
  requireAgreement("a fingerprint map", own.result, general.result, 1e-10);
  return row(`A fingerprint map of ${MAP_POINTS} points from ${MAP_SITES} sites`, own, general);
}

export function kriging(): void {
  printTable(
    "Kriging that stays apart",
    ["Work", "Its own way, ms", "The general way, ms", "Ratio"],
    [...BLOCK_SIZES.map(blockRow), mapRow()],
  );
}
