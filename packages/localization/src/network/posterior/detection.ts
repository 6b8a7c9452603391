// What it says that a pair hears each other or does not. Links that exist are mostly short; a sampler that ignored
// this would stretch a sparse network and flatten its exponent.
import { normalCdf, sampleMean, sampleQuantile } from "@shadowfield/numerics";
import { groupedBy } from "@shadowfield/numerics/parts";
import type { Pair } from "../../link-covariance.js";
import { absentWarning, forAbsentPairs, sensitivityOf, showsSensitivity } from "../levels.js";
import { type Coordinates, lengthOf, type Network, pairKey } from "../network.js";
import type { Sample } from "./readings.js";

/** A missed pair whose margin is below this says nothing. */
const FAR = -3;
const [TABLE_REACH, TABLE_STEPS] = [12, 16];
const CHANCES = Float64Array.from({ length: 2 * TABLE_REACH * TABLE_STEPS + 2 }, (_, i) =>
  normalCdf(i / TABLE_STEPS - TABLE_REACH),
);
/** A network is sparse once it has this many links, and lacks this share of its pairs. */
const SPARSE = { links: 30, absent: 0.2 };
const HEARD = 255;
/** A node's list of partners reaches this much farther than they count. */
const SKIN = 1.2;

function lookUp(table: Float64Array, margin: number): number {
  const place = (Math.max(-TABLE_REACH, Math.min(TABLE_REACH, margin)) + TABLE_REACH) * TABLE_STEPS;
  const i = Math.floor(place);
  return table[i] + (place - i) * (table[i + 1] - table[i]);
}

/** A pair with 1 plus 254 times the share of its packets that were heard. */
export interface CodedPair extends Pair {
  readonly code: number;
}

/**
 * A pair is heard with the chance Φ(margin), unless it is lost whatever its strength. With a `thresholdDbm` the margin
 * is that of its mean level (Patwari et al. 2001, section 4). Otherwise it is (`logReach` − ln length) / `width`.
 */
export class Detection {
  logReach = 0;
  width = 0.2;
  /** Each ordered pair's code, or 0 if nothing is known of it. */
  private readonly codes: Uint8Array;
  /** For each node, in rising order. */
  private readonly partners: number[][] = [];
  private readonly ifHeard: Float64Array;
  private ifMissed = new Float64Array();
  private farSquareM2 = Infinity;
  /** Whether any pair is known not to be heard. If none is, the reach cannot be learned and stays where it starts. */
  hasMisses = false;
  readonly warnings: string[] = [];

  private constructor(
    private readonly size: number,
    readonly thresholdDbm: number | null,
  ) {
    this.codes = new Uint8Array(size * size);
    // A level that was read already tells that it passed the threshold.
    this.ifHeard = CHANCES.map((chance) => (thresholdDbm === null ? -Math.log(chance) : 0));
    this.setLost(0.02);
  }

  /** `null` if nearly all pairs hear each other, or too few to tell a rule. */
  static of(network: Network, isBare: boolean): Detection | null {
    const { size, levels, missed, rates, options } = network;
    const isByLevel =
      levels.length > 0 && (missed.length > 0 || (showsSensitivity(network) && options.absent !== "untried"));
    const detection = new Detection(size, isByLevel ? sensitivityOf(network) : null);
    const pairs = [...groupedBy(rates, pairKey).values()];
    for (const same of pairs) {
      const shares = same.map(({ value }) => value);
      detection.set(same[0], isBare ? sampleMean(shares) : Math.ceil(Math.max(...shares)));
    }
    const absent = forAbsentPairs(network, missed.length === 0, (pair) => detection.set(pair, 0));
    if (isByLevel && absent > 0 && options.absent === "auto")
      detection.warnings.push(absentWarning(absent, sensitivityOf(network), network));
    if (isByLevel) return detection.hasMisses ? detection : null;
    const possible = options.absent === "untried" ? (size * (size - 1)) / 2 : pairs.length + absent;
    const isSparse = pairs.length >= SPARSE.links && pairs.length < (1 - SPARSE.absent) * possible;
    return isBare || isSparse || (options.absent === "missed" && absent > 0) ? detection : null;
  }

  private set({ a, b }: Pair, share: number): void {
    this.codes[a * this.size + b] = this.codes[b * this.size + a] = 1 + Math.round((HEARD - 1) * share);
    this.hasMisses ||= share < 1;
  }

  isMissed({ a, b }: Pair): boolean {
    return this.codes[a * this.size + b] === 1;
  }

  private setLost(share: number): void {
    this.ifMissed = CHANCES.map((chance) => -Math.log(1 - (1 - share) * chance));
  }

  startAt(coordinates: Coordinates, links: readonly Pair[]): void {
    const lengthsM = links.map(({ a, b }) => lengthOf(coordinates, a, b));
    this.logReach = Math.log(sampleQuantile(lengthsM, this.hasMisses ? 0.85 : 0.97));
  }

  /** Estimates anew how many pairs are lost, from those that should be heard. */
  fitLost(sample: Sample, sigmaDb: number, pairs: readonly CodedPair[]): void {
    let [heard, expected] = [4.9, 5];
    for (const { a, b, code } of pairs) {
      const margin = this.marginOf(sample, sigmaDb, a, b);
      if (margin < 0.5) continue;
      heard += (code - 1) / (HEARD - 1);
      expected += lookUp(CHANCES, margin);
    }
    this.setLost(Math.max(0.005, 1 - heard / expected));
  }

  /** Sets how far a missed pair counts, for a spread that includes the gains, and lists those pairs. */
  survey(sample: Sample, spreadDb: number): void {
    const { loss, slope, powerDbm } = sample;
    const { thresholdDbm } = this;
    const farM =
      thresholdDbm === null
        ? Math.exp(this.logReach - FAR * this.width)
        : loss.distanceAt((powerDbm - thresholdDbm - FAR * spreadDb) / slope);
    this.farSquareM2 = farM ** 2;
    for (let node = 0; node < this.size; node++) this.relist(sample, node);
  }

  marginOf(
    { coordinates, gainsDb, loss, slope, powerDbm }: Sample,
    sigmaDb: number,
    a: number,
    b: number,
  ): number {
    const lengthM = lengthOf(coordinates, a, b);
    if (this.thresholdDbm === null) return (this.logReach - Math.log(lengthM)) / this.width;
    return (powerDbm + gainsDb[a] + gainsDb[b] - slope * loss.at(lengthM) - this.thresholdDbm) / sigmaDb;
  }

  energyOf(code: number, margin: number): number {
    if (code === 1) return lookUp(this.ifMissed, margin);
    const share = (code - 1) / (HEARD - 1);
    return (
      share * lookUp(this.ifHeard, margin) + (code < HEARD ? (1 - share) * lookUp(this.ifMissed, margin) : 0)
    );
  }

  /** Lists anew the nodes whose pair with this one counts, or may after a few steps. */
  relist({ coordinates }: Sample, node: number): void {
    const { codes, size } = this;
    const [x, y, row] = [coordinates[3 * node], coordinates[3 * node + 1], node * size];
    const listedSquareM2 = SKIN * SKIN * this.farSquareM2;
    const list: number[] = [];
    for (let other = 0; other < size; other++) {
      const dx = coordinates[3 * other] - x;
      const dy = coordinates[3 * other + 1] - y;
      if (codes[row + other] > (dx * dx + dy * dy < listedSquareM2 ? 0 : 1)) list.push(other);
    }
    this.partners[node] = list;
  }

  private counts({ coordinates }: Sample, a: number, b: number, code: number): boolean {
    const dx = coordinates[3 * a] - coordinates[3 * b];
    const dy = coordinates[3 * a + 1] - coordinates[3 * b + 1];
    return code > 1 || dx * dx + dy * dy < this.farSquareM2;
  }

  /** Of the node's pairs with those from `first` on. */
  energyAt(sample: Sample, sigmaDb: number, node: number, first = 0): number {
    const list = this.partners[node];
    let sum = 0;
    for (let k = list.length - 1; k >= 0 && list[k] >= first; k--) {
      const code = this.codes[node * this.size + list[k]];
      if (this.counts(sample, node, list[k], code))
        sum += this.energyOf(code, this.marginOf(sample, sigmaDb, node, list[k]));
    }
    return sum;
  }

  wholeEnergy(sample: Sample, sigmaDb: number): number {
    let sum = 0;
    for (let node = 0; node < this.size; node++) sum += this.energyAt(sample, sigmaDb, node, node + 1);
    return sum;
  }

  /** Every pair that counts, once. */
  pairsAt(sample: Sample): CodedPair[] {
    const pairs: CodedPair[] = [];
    this.partners.forEach((list, a) => {
      for (const b of list) {
        const code = this.codes[a * this.size + b];
        if (b > a && this.counts(sample, a, b, code)) pairs.push({ a, b, code });
      }
    });
    return pairs;
  }
}
