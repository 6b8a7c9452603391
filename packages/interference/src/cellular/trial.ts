import { dbToLinear, type Random } from "@shadowfield/core";
import { gainQuantiles } from "../scenario/random-gain.js";
import { type Cell, cellsWithin, type Place, placeInCell, siteOf, squareBetween } from "./hexagons.js";
import type { Network } from "./network.js";
import { pathShadowing } from "./path-shadowing.js";

/** A user as seen from the site that serves it. */
interface User {
  readonly ownGain: number;
  /** The gain to any site, by its steps from the serving one. It is valid until the next user is drawn. */
  gainTo(cell: Cell): number;
}

/** Returns a function that draws the signal and the interference, given that some cell is active. */
export function cellularTrial(network: Network): (random: Random) => [signal: number, interference: number] {
  const {
    cells,
    link,
    exponent,
    sigmaDb,
    activity,
    anyActive,
    fading,
    powerControl,
    controlErrorDb,
    correlation,
    cellRadiusM,
  } = network;
  const candidates = cellsWithin(network.association === "best" ? 2 : 0);
  const [atUser, atSite] = [0, 1].map(() =>
    pathShadowing(correlation, cellRadiusM, cells.length + candidates.length),
  );
  const gainOf = (from: Place, to: Place, shadowing: number) =>
    squareBetween(from, to) ** (-exponent / 2) * dbToLinear(sigmaDb * shadowing);
  const [fade] = gainQuantiles({ spreadDb: 0, gains: fading ? [fading] : [] });
  function faded(random: Random): number {
    const p = fade ? random.uniform() : 0;
    return fade ? dbToLinear(p < 0.5 ? fade.lowerDb(p) : fade.upperDb(1 - p)) : 1;
  }

  // All cells are alike, so a user dropped in one and shifted to its server is a typical user of that server.
  function drawUser(random: Random, place = placeInCell(random)): User {
    atUser.restart(place);
    const gainAt = (cell: Cell) => gainOf(place, siteOf(cell), atUser.next(siteOf(cell), random));
    const gains = candidates.map(gainAt);
    const best = gains.indexOf(Math.max(...gains));
    const server = candidates[best];
    function gainTo(cell: Cell): number {
      const [i, j] = [server[0] + cell[0], server[1] + cell[1]];
      return gains[candidates.findIndex((known) => known[0] === i && known[1] === j)] ?? gainAt([i, j]);
    }
    return { ownGain: gains[best], gainTo };
  }

  /** Under the nearest site a user's place is known first, so its path to the site studied can follow those of the others. */
  function uplinkUser(
    cell: Cell,
    random: Random,
    within = placeInCell(random),
  ): { gain: number; ownGain: number } {
    const site = siteOf(cell);
    const place: Place = [site[0] + within[0], site[1] + within[1]];
    const shadowing = atSite.next(place, random);
    const gain = gainOf(place, [0, 0], shadowing);
    if (!powerControl || (cell[0] === 0 && cell[1] === 0)) return { gain, ownGain: gain };
    atUser.restart(place);
    atUser.next([0, 0], random, shadowing);
    return { gain, ownGain: gainOf(place, site, atUser.next(site, random)) };
  }

  function activeCells(random: Random): readonly Cell[] {
    if (activity === 1) return cells;
    const first = Math.min(
      cells.length - 1,
      Math.floor(Math.log1p(-anyActive * random.uniform()) / Math.log1p(-activity)),
    );
    return cells.filter((_, k) => k === first || (k > first && random.uniform() < activity));
  }

  /** The gain of the wanted path, then for each interferer that of its path to the receiver and that of its own link. */
  function drawPaths(random: Random): [number, { gain: number; ownGain: number }[]] {
    const [active, fixed] = [activeCells(random), network.user ?? undefined];
    if (link === "uplink" && candidates.length === 1) {
      atSite.restart([0, 0]);
      return [uplinkUser([0, 0], random, fixed).gain, active.map((cell) => uplinkUser(cell, random))];
    }
    const wanted = drawUser(random, fixed);
    if (link === "downlink")
      return [
        wanted.ownGain,
        active
          .map(wanted.gainTo)
          .map((gain) => ({ gain, ownGain: powerControl ? drawUser(random).ownGain : 1 })),
      ];
    const fromCell = ([i, j]: Cell) => {
      const { gainTo, ownGain } = drawUser(random);
      return { gain: gainTo([-i, -j]), ownGain };
    };
    return [wanted.ownGain, active.map(fromCell)];
  }

  return (random) => {
    const received = (gain: number, ownGain: number) =>
      gain * faded(random) * (powerControl ? dbToLinear(controlErrorDb * random.normal()) / ownGain : 1);
    const [wanted, others] = drawPaths(random);
    return [
      received(wanted, wanted),
      others.reduce((sum, { gain, ownGain }) => sum + received(gain, ownGain), 0),
    ];
  };
}
