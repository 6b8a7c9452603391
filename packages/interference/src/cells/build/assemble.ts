import { type CellModel, type Clusters, type Pool, type Sites, tabulate, total } from "../model.js";
import type { CellField } from "./field.js";
import type { Ground } from "./ground.js";
import type { NodeClusters } from "./nodes.js";
import type { Drawn } from "./pooling.js";

/** A model, and where each node went in it. */
export interface Assembly {
  readonly model: CellModel;
  readonly field: CellField;
  /** By node: its site, or −1 if it is pooled. */
  readonly siteOf: Int32Array;
}

/** Nodes of one cell become one site if their levels and deviations are within this share of a level's deviation. */
const MERGE_STEP = 1 / 8;
const LEAST_MERGE_STEP = 0.002;

/** The sites of the drawn nodes, in the order of the nodes. Each has the mean power of those that it stands for. */
function deviceSites(ground: Ground, field: CellField, isDrawn: Uint8Array, sharedVariances?: Float64Array) {
  const { nodes, gains, clusters } = ground;
  const siteOf = new Int32Array(nodes.length).fill(-1);
  const merged: { node: number; chance: number; level: number; square: number; sd: number; power: number }[] =
    [];
  const numbers = new Map<number, number>();
  for (let i = 0; i < nodes.length; i++) {
    if (clusters && clusters.placeOf[i] !== clusters.placeOf[i - 1]) numbers.clear();
    const [chance, level, sd] = [nodes.probabilities[i], nodes.levels[i] - ground.level, nodes.sds[i]];
    if (!isDrawn[i] || !(chance > 0)) continue;
    const cell = field.cellOf[i];
    const ownSd = Math.sqrt(field.boxes[cell].centre[2] ** 2 + gains.whiteVariance);
    const step = Math.max(LEAST_MERGE_STEP, MERGE_STEP * ownSd);
    const key =
      nodes.kind === "listed"
        ? i
        : cell + 2 ** 12 * (Math.round((4 * sd) / step) + 2 ** 14 * Math.round(level / step));
    if (!numbers.has(key))
      numbers.set(key, merged.push({ node: i, chance: 0, level: 0, square: 0, sd: 0, power: 0 }) - 1);
    const site = merged[(siteOf[i] = numbers.get(key) as number)];
    const rise = nodes.levels[i] - nodes.levels[site.node];
    site.chance += chance;
    site.level += chance * rise;
    site.square += chance * rise ** 2;
    site.sd += chance * sd;
    site.power += chance * Math.exp(rise + sd ** 2 / 2);
  }

  const [levels, loadings, residualSds, sharedSds] = [0, 1, 2, 3].map(() => new Float64Array(merged.length));
  merged.forEach(({ node, chance, level, square, sd: sds, power }, k) => {
    const [cell, sd] = [field.cellOf[node], sds / chance];
    const spread = Math.max(0, square / chance - (level / chance) ** 2);
    loadings[k] = sd / field.boxes[cell].centre[2] || 0;
    const left = Math.max(0, sd ** 2 - loadings[k] ** 2 * field.variances[cell]);
    const shared = clusters && sharedVariances ? Math.min(left, sharedVariances[clusters.placeOf[node]]) : 0;
    levels[k] = nodes.levels[node] - ground.level + Math.log(power / chance) - (sd ** 2 + spread) / 2;
    residualSds[k] = Math.sqrt(left - shared + spread + gains.whiteVariance);
    sharedSds[k] = Math.sqrt(shared);
  });
  const probabilities = Float64Array.from(merged, ({ chance }) => chance);
  const cells = Int32Array.from(merged, ({ node }) => field.cellOf[node]);
  const sites: Sites = { probabilities, cells, levels, loadings, residualSds };
  return { sites, siteOf, sharedSds, firstNodes: merged.map(({ node }) => node) };
}

/** What each node would add to the pool of its cell. */
function poolTerms({ nodes, gains, level }: Ground, { cellOf, variances }: CellField): Pool {
  const momentOf = (i: number, order: number) =>
    nodes.probabilities[i] *
    Math.exp(
      order * (nodes.levels[i] - level) +
        (order ** 2 * (nodes.sds[i] ** 2 + gains.whiteVariance - variances[cellOf[i]])) / 2,
    );
  const means = tabulate(nodes.length, (i) => gains.mean * momentOf(i, 1));
  const squares = tabulate(
    nodes.length,
    (i) => gains.meanSquare * momentOf(i, 2) - (nodes.kind === "listed" ? means[i] ** 2 : 0),
  );
  return { means, squares };
}

/** What the devices of a cluster share beyond what their cells give them, and each one's shares by cell. */
function beyondCells(
  { nodes, shares, clusters }: Ground,
  { starts, probabilities }: NodeClusters,
  field: CellField,
) {
  const size = field.boxes.length;
  const spots: [cell: number, share: number][][] = [];
  const variances = probabilities.map((_, k) => {
    const byCell = new Map<number, number>();
    const all = total(shares, starts[k], starts[k + 1]) + 1e-300;
    let [pairs, room] = [0, 0];
    for (let i = starts[k]; i < starts[k + 1]; i++) {
      const cell = field.cellOf[i];
      byCell.set(cell, (byCell.get(cell) ?? 0) + shares[i] / all);
      room += (shares[i] / all) * (nodes.sds[i] ** 2 - field.variances[cell]);
    }
    for (const [c, share] of byCell)
      for (const [d, other] of byCell) pairs += share * other * Math.exp(field.covariance[c * size + d]);
    spots.push([...byCell].sort((first, second) => second[1] - first[1]));
    return Math.max(0, Math.min(room, (clusters?.variances[k] ?? 0) - Math.log(pairs)) || 0);
  });
  return { variances, spots };
}

function clusteredModel(ground: Ground, places: NodeClusters, field: CellField, drawn: Drawn, pool: Pool) {
  const { starts, probabilities, count } = places;
  const { variances, spots } = beyondCells(ground, places, field);
  const mainCells = spots.map((own) => own[0]?.[0] ?? 0);
  const devices = deviceSites(ground, field, drawn.nodes, variances);
  const terms = poolTerms(ground, field);
  const pooledSquares = new Float64Array(field.boxes.length);
  const [chosen, cells, means, squares]: number[][] = [[], [], [], []];
  const [poolStarts, deviceStarts, spotStarts] = [[0], [0], [0]];
  for (let k = 0, site = 0; k < probabilities.length; k++) {
    const [from, to] = [starts[k], starts[k + 1]];
    if (!drawn.places[k]) {
      let mean = 0;
      for (let i = from; i < to; i++) mean += terms.means[i] * Math.exp(field.variances[field.cellOf[i]] / 2);
      const square = (mean / probabilities[k]) * Math.exp(ground.clusters?.variances[k] ?? 0);
      for (let i = from; i < to; i++) {
        const cell = field.cellOf[i];
        pool.means[cell] += terms.means[i];
        pool.squares[cell] += terms.squares[i];
        pooledSquares[cell] += square * terms.means[i] * Math.exp(-1.5 * field.variances[cell]);
      }
      continue;
    }
    const entryOf = new Map<number, number>();
    for (let i = from; i < to; i++) {
      if (drawn.nodes[i]) continue;
      const cell = field.cellOf[i];
      if (!entryOf.has(cell)) entryOf.set(cell, cells.push(cell) - 1);
      const entry = entryOf.get(cell) as number;
      means[entry] = (means[entry] ?? 0) + (terms.means[i] * Math.exp(-variances[k] / 2)) / probabilities[k];
      squares[entry] =
        (squares[entry] ?? 0) + (terms.squares[i] * Math.exp(-2 * variances[k])) / probabilities[k];
    }
    while (devices.firstNodes[site] < to) site++;
    chosen.push(k);
    poolStarts.push(cells.length);
    deviceStarts.push(site);
    spotStarts.push(spotStarts[chosen.length - 1] + spots[k].length);
  }
  const each = (value: (place: number) => number) => Float64Array.from(chosen, value);
  const { levels, variances: shared } = ground.clusters as NonNullable<Ground["clusters"]>;
  const clusters: Clusters = {
    kind: "fixed",
    size: count,
    // Levels and loadings only guide the pushes.
    sites: {
      probabilities: each((k) => probabilities[k]),
      cells: Int32Array.from(chosen, (k) => mainCells[k]),
      levels: each((k) => levels[k] - ground.level - shared[k] / 2),
      loadings: each((k) =>
        Math.min(1, Math.max(0, shared[k] - variances[k]) / field.variances[mainCells[k]] || 0),
      ),
      residualSds: each((k) => Math.sqrt(variances[k])),
    },
    pools: {
      cells: Int32Array.from(cells),
      means: Float64Array.from(means),
      squares: Float64Array.from(squares),
    },
    poolStarts: Int32Array.from(poolStarts),
    deviceStarts: Int32Array.from(deviceStarts),
    spots: {
      starts: Int32Array.from(spotStarts),
      cells: Int32Array.from(chosen.flatMap((k) => spots[k].map(([cell]) => cell))),
      powers: Float64Array.from(
        chosen.flatMap((k) => spots[k].map(([, share]) => share * Math.exp(levels[k] - ground.level))),
      ),
    },
    sharedSds: devices.sharedSds,
    pooledSquares,
  };
  return { ...devices, clusters };
}

function scatteredModel(ground: Ground, field: CellField, drawn: Drawn, pool: Pool) {
  const terms = poolTerms(ground, field);
  field.cellOf.forEach((cell, i) => {
    if (drawn.nodes[i]) return;
    pool.means[cell] += terms.means[i];
    pool.squares[cell] += terms.squares[i];
  });
  return { ...deviceSites(ground, field, drawn.nodes), clusters: undefined };
}

export function assemble(ground: Ground, field: CellField, drawn: Drawn): Assembly {
  const { nodes, gains } = ground;
  const cellCount = field.boxes.length;
  const pool = { means: new Float64Array(cellCount), squares: new Float64Array(cellCount) };
  const { sites, siteOf, clusters } = nodes.clusters
    ? clusteredModel(ground, nodes.clusters, field, drawn, pool)
    : scatteredModel(ground, field, drawn, pool);
  const model: CellModel = {
    referenceMw: Math.exp(ground.level),
    cellCount,
    lower: field.lower,
    variances: field.variances,
    devices: { kind: nodes.kind, size: nodes.size, sites },
    clusters,
    pool,
    gainTables: gains.tables,
    gainSds: gains.sds,
  };
  return { model, field, siteOf };
}
