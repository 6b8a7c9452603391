// A smooth map of the globe, interpolated on tiles. A geodesic for each of 15,000 rows takes a third of a second.

/** A place's position in metres. */
export type ToMetres = (latitudeDeg: number, longitudeDeg: number) => [xM: number, yM: number];

const TILE_DEG = 4;
/** Chebyshev points on [0, 1]. Six along each side of a tile give a few micrometres. */
const NODES = Array.from({ length: 6 }, (_, k) => (1 - Math.cos((Math.PI * (k + 0.5)) / 6)) / 2);

/** Fills in the weight of each node at `t`, by Lagrange's formula. */
function fillWeights(weights: Float64Array, t: number): void {
  for (let k = 0; k < NODES.length; k++) {
    weights[k] = 1;
    for (let j = 0; j < NODES.length; j++) if (j !== k) weights[k] *= (t - NODES[j]) / (NODES[k] - NODES[j]);
  }
}

/** Calls `exact` at the nodes of each tile that is asked for, once. A result depends on its place alone. */
export function tiled(exact: ToMetres): ToMetres {
  const tiles = new Map<number, Float64Array>();
  const [alongLatitude, alongLongitude] = [new Float64Array(NODES.length), new Float64Array(NODES.length)];
  function tileAt(southDeg: number, westDeg: number): Float64Array {
    const key = 1000 * southDeg + westDeg;
    let tile = tiles.get(key);
    if (!tile) {
      const values = NODES.flatMap((up) =>
        NODES.flatMap((right) => exact(southDeg + TILE_DEG * up, westDeg + TILE_DEG * right)),
      );
      tiles.set(key, (tile = Float64Array.from(values)));
    }
    return tile;
  }
  return (latitudeDeg, longitudeDeg) => {
    const southDeg = Math.min(90 - TILE_DEG, TILE_DEG * Math.floor((latitudeDeg + 90) / TILE_DEG) - 90);
    const westDeg = TILE_DEG * Math.floor(longitudeDeg / TILE_DEG);
    const tile = tileAt(southDeg, westDeg);
    fillWeights(alongLatitude, (latitudeDeg - southDeg) / TILE_DEG);
    fillWeights(alongLongitude, (longitudeDeg - westDeg) / TILE_DEG);
    let xM = 0;
    let yM = 0;
    for (let i = 0, at = 0; i < NODES.length; i++) {
      for (let j = 0; j < NODES.length; j++) {
        const weight = alongLatitude[i] * alongLongitude[j];
        xM += weight * tile[at++];
        yM += weight * tile[at++];
      }
    }
    return [xM, yM];
  };
}
