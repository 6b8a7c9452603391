// Who is drawn one by one. A pool has the right mean and variance given the field, so its error starts with the third
// cumulant κ, which moves a probability by at most 0.13 κ / w³ standard errors of one trial, for a sum of deviation w.
import { normalCdf } from "@shadowfield/numerics";
import { tabulate, total } from "../model.js";
import type { CellField } from "./field.js";
import type { Ground } from "./ground.js";
import { cappedMean } from "./typical-shares.js";

/** A rough picture of the law of the sum, as ln of mW. */
export interface Outline {
  /** The median, and the lowest level of interest. Each has the rate at which it rises with the normal deviate. */
  readonly body: readonly { readonly level: number; readonly deviation: number }[];
  /** Levels in the upper tail, with the probability of exceeding each. */
  readonly tail: readonly { readonly level: number; readonly probability: number }[];
}

/** Which nodes, and which places of clusters, are drawn. */
export interface Drawn {
  readonly nodes: Uint8Array;
  readonly places: Uint8Array;
}

const THIRD_CUMULANT_WEIGHT = 0.1;
/** A lognormal has most of the skew of a pool that the field makes uneven. This is the share that it lacks. */
const SPOILING_SHARE = 0.1;
/** About this much of the variance of the shadowing is left to each interferer by its cell. */
const RESIDUAL_SHARE = 0.2;
/** A term counts against a rare level if it reaches this share of it alone. */
const DOMINANT_SHARE = 0.3;
/** An error in a rare probability, as a share of it, counts this much beside the errors in the body. */
const TAIL_WEIGHT = 0.005;
/** Fewer terms than this are all drawn: they cost little, and a pool of them would be far from lognormal. */
const FEW_TERMS = 64;
const LEAST_POOLED = 30;
/** Terms are ranked by their risk, in this many steps from `LEAST_RISK` to 1. */
const RANKS = 240;
const LEAST_RISK = 1e-26;

const rankOf = (risk: number) =>
  Math.max(1, Math.min(RANKS - 1, Math.ceil(RANKS * (1 - Math.log(risk) / Math.log(LEAST_RISK)))));

/** Terms of one kind, ranked. Those from a rank on are drawn. */
class Ranking {
  readonly ranks: Uint8Array;
  /** Of the terms below each rank. */
  private readonly risks = new Float64Array(RANKS + 1);
  private readonly counts = new Float64Array(RANKS + 1);

  constructor(risks: Float64Array, counts: Float64Array) {
    this.ranks = Uint8Array.from(risks, rankOf);
    this.ranks.forEach((rank, i) => {
      this.risks[rank + 1] += counts[i] * risks[i];
      this.counts[rank + 1] += counts[i];
    });
    for (let rank = 1; rank <= RANKS; rank++) {
      this.risks[rank] += this.risks[rank - 1];
      this.counts[rank] += this.counts[rank - 1];
    }
  }

  /** The rank from which terms are in fact drawn, when this one is asked for. */
  firstDrawn(rank: number): number {
    return this.counts[RANKS] <= FEW_TERMS || this.counts[rank] < LEAST_POOLED ? 0 : rank;
  }

  riskAt = (rank: number) => this.risks[this.firstDrawn(rank)];
  drawnAt = (rank: number) => this.counts[RANKS] - this.counts[this.firstDrawn(rank)];
}

/** Ranks interferers and clusters by the harm of pooling one of them. */
export class Pooling {
  private readonly devices: Ranking;
  private readonly clusters?: Ranking;

  constructor(ground: Ground, field: CellField, { body, tail }: Outline) {
    const { nodes, gains, clusters } = ground;
    const ownVariance = gains.whiteVariance + gains.upperVariance;
    const [{ level: median, deviation }] = body;
    const counts = new Float64Array(field.boxes.length).fill(1e-30);
    const terms = Math.min(nodes.size, nodes.clusters?.count ?? Infinity);
    const meanPowers = new Float64Array(field.boxes.length);
    field.cellOf.forEach((cell, i) => {
      counts[cell] += terms * nodes.probabilities[i];
      meanPowers[cell] +=
        nodes.size * nodes.probabilities[i] * Math.exp(nodes.levels[i] + nodes.sds[i] ** 2 / 2);
    });

    /** Of a term at node i, beside the rest of the sum or beside its own cluster, whichever is greater. */
    function riskOf(level: number, variance: number, i: number, floor = -Infinity, inCluster = 0): number {
      const cell = field.cellOf[i];
      const withSum = field.withSum[cell];
      // The variances of its level: against the sum's, against its cell's here, and against that of a finer cell.
      const apart = Math.max(1e-9, variance - (floor > median ? inCluster : 2 * withSum - field.sumVariance));
      const inCell = Math.max(0, variance - field.variances[cell]);
      const own = Math.min(
        apart,
        Math.max(ownVariance + RESIDUAL_SHARE * (variance - ownVariance), inCell ** 2 / variance || 0),
      );
      const part = Math.exp(level + variance / 2 + inCell) / meanPowers[cell];
      const cap = Math.max(1, 1 / counts[cell]);
      let risk = 0;
      for (const sum of body) {
        // Where the field makes the sum low, it makes the term low too.
        const lowered = level + Math.min(1, withSum / deviation ** 2) * (sum.level - median);
        const scale = Math.min(1, sum.deviation);
        const excess = lowered - Math.max(sum.level, floor) - Math.log(scale);
        // Three bounds for y, the term over the sum's deviation. One that is above 1 is rare, and does its harm by
        // swelling the pool's variance: E[y² min(y, 1)].
        const swelling = Math.exp(2 * (excess + apart)) * cappedMean(excess + 2 * apart, apart);
        // If the field makes it so great, it spoils that trial only, which all in its cell do together.
        const spoiling = cap * cappedMean(3 * (excess + 1.5 * own) - Math.log(cap), 9 * (apart - own));
        // And it has no more of the sum than its part of its cell's.
        const crowded = field.boxes[cell].share * (part / scale) ** 3;
        const least = Math.min(swelling, crowded, SPOILING_SHARE * spoiling + swelling * (own / apart) ** 3);
        risk = Math.max(risk, THIRD_CUMULANT_WEIGHT * least);
      }
      for (const rare of tail) {
        const deviate =
          (Math.max(rare.level, floor) + Math.log(DOMINANT_SHARE) - level) / Math.sqrt(variance);
        if (deviate < 12) risk += (TAIL_WEIGHT * normalCdf(-deviate)) / rare.probability;
      }
      return risk;
    }

    const risks = tabulate(nodes.length, (i) => {
      const [level, variance] = [nodes.levels[i] + gains.median, nodes.sds[i] ** 2 + ownVariance];
      const place = clusters?.placeOf[i] ?? 0;
      return riskOf(level, variance, i, clusters?.levels[place], clusters?.variances[place]);
    });
    this.devices = new Ranking(
      risks,
      nodes.probabilities.map((chance) => nodes.size * chance),
    );
    if (!clusters || !nodes.clusters) return;
    const { count, probabilities, starts } = nodes.clusters;
    const clusterRisks = clusters.levels.map((level, k) => {
      const variance = clusters.variances[k];
      return riskOf(level - variance / 2, variance, starts[k]);
    });
    // A device can be drawn only if its cluster is.
    risks.forEach((risk, i) => {
      const place = clusters.placeOf[i];
      clusterRisks[place] = Math.max(clusterRisks[place], Math.min(risk, 1));
    });
    this.clusters = new Ranking(
      clusterRisks,
      probabilities.map((chance) => count * chance),
    );
  }

  /** The bias of pooling all below this rank, in standard errors of one trial. */
  riskAt(rank: number): number {
    return this.devices.riskAt(rank) + (this.clusters?.riskAt(rank) ?? 0);
  }

  /** How many interferers and clusters a trial then draws, on average. */
  drawnAt(rank: number): { devices: number; clusters: number } {
    return { devices: this.devices.drawnAt(rank), clusters: this.clusters?.drawnAt(rank) ?? 0 };
  }

  /** The highest rank whose risk is at most `goal`, or the lowest that draws at most `most`. */
  rankFor(goal: number, most: number): number {
    const draws = (rank: number) => total(Object.values(this.drawnAt(rank)));
    let rank = RANKS;
    while (rank > 0 && this.riskAt(rank) > goal && draws(rank - 1) <= most) rank--;
    return rank;
  }

  drawn(rank: number, placeOf?: Int32Array): Drawn {
    const from = (ranking: Ranking) => {
      const first = ranking.firstDrawn(rank);
      return ranking.ranks.map((own) => Number(own >= first));
    };
    const nodes = from(this.devices);
    const places = this.clusters ? from(this.clusters) : new Uint8Array();
    placeOf?.forEach((place, i) => (places[place] |= nodes[i]));
    return { nodes, places };
  }
}
