// Nodes mostly lie among the anchors. The prior is flat over the anchors' hull and falls off outside it, over a
// distance that is sampled too, so it fades for a network that reaches far beyond its anchors.
import { type Hull, hullOf } from "../../geometry.js";
import type { Coordinates, Network } from "../network.js";

/** The least of that distance, over the anchors' extent, and that beyond which it takes evidence. */
const REACH = { min: 0.03, usual: 0.3 };

export class Area {
  /** The logarithm of the distance. */
  logReach: number;
  private readonly hull: Hull;
  private readonly heightsM: readonly [number, number];

  constructor(private readonly network: Network) {
    const { anchorsM, extentM } = network;
    const heightsM = anchorsM.map(([, , zM = 0]) => zM);
    this.hull = hullOf(anchorsM);
    this.heightsM = [Math.min(...heightsM), Math.max(...heightsM)];
    this.logReach = Math.log(extentM);
  }

  gapM(coordinates: Coordinates, node: number): number {
    const zM = coordinates[3 * node + 2];
    return (
      this.hull.gapM(coordinates[3 * node], coordinates[3 * node + 1]) +
      Math.max(0, this.heightsM[0] - zM, zM - this.heightsM[1])
    );
  }

  /** The energy of all the nodes, as a function of `logReach`. The area within a distance of a hull is Steiner's. */
  energyAt(coordinates: Coordinates): (logReach: number) => number {
    const { unknown, dimensions, extentM } = this.network;
    let gapsM = 0;
    for (let node = 0; node < unknown; node++) gapsM += this.gapM(coordinates, node);
    return (logReach) => {
      const reachM = Math.exp(logReach);
      if (reachM < REACH.min * extentM) return Infinity;
      const areaM2 = this.hull.areaM2 + reachM * (this.hull.perimeterM + 2 * Math.PI * reachM);
      const heightM = dimensions === 3 ? this.heightsM[1] - this.heightsM[0] + 2 * reachM : 1;
      return (
        2 * Math.log1p((reachM / (REACH.usual * extentM)) ** 2) +
        gapsM / reachM +
        unknown * Math.log(areaM2 * heightM)
      );
    };
  }
}
