// Metropolis sampling of a network's posterior, one node at a time.
import type { Random } from "@shadowfield/core";
import { dot } from "@shadowfield/numerics/parts";
import { traceOf } from "../../algebra/small.js";
import { exponentEnergy } from "../../noise-prior.js";
import { byNode, heardLinks, type Network, otherEnd } from "../network.js";
import { jumpOf, ownInformation } from "../single-node.js";
import { KINDS, type State } from "../terms.js";
import { Area } from "./area.js";
import type { Detection } from "./detection.js";
import { Readings, type Sample } from "./readings.js";
import type { SlowMode } from "./slow-mode.js";
import { type ByKind, byKind, gainSpreadOf, type Model, weightedTerms } from "./start.js";

const JUMP_SHARES = { tuning: 0.25, later: 0.08 };
/** So much of a jump's energy is left to the second stage of acceptance. */
const JUMP_SLACK = 10;
const WANTED_ACCEPTANCE = 0.3;

export class Chain {
  readonly sample: Sample;
  readonly readings: ByKind<Readings>;
  readonly area: Area;
  /** The spread of the nodes' gains, or 0 without levels. */
  gainSigmaDb: number;
  private readonly others: Readings[];
  private readonly neighbours: number[][];
  private readonly stepsM: Float64Array;
  private readonly spare = new Float64Array(4);

  constructor(
    readonly network: Network,
    readonly model: Model,
    readonly detection: Detection | null,
    start: { readonly state: State; readonly sigmas: ByKind<number> },
    readonly random: Random,
  ) {
    const { size, unknown, dimensions, extentM } = network;
    const { coordinates, loss, slope, powerDbm } = start.state;
    this.sample = {
      coordinates: coordinates.slice(),
      gainsDb: start.state.gainsDb?.slice() ?? new Float64Array(size),
      loss,
      slope,
      powerDbm,
    };
    this.readings = byKind(
      (kind) => new Readings(kind, model.measured[kind], this.sample, start.sigmas[kind]),
    );
    this.others = KINDS.slice(1)
      .map((kind) => this.readings[kind])
      .filter(({ count }) => count > 0);
    this.area = new Area(network);
    this.gainSigmaDb = this.readings.level.count > 0 ? gainSpreadOf(start.state, start.sigmas.level) : 0;
    this.neighbours = byNode(size, heardLinks(network)).map((own, node) => [
      ...new Set(own.map((link) => otherEnd(link, node))),
    ]);
    const terms = byNode(size, weightedTerms(model, start.sigmas));
    this.stepsM = new Float64Array(unknown).map((_, node) =>
      Math.min(
        extentM / 20,
        Math.sqrt(
          dimensions / traceOf(ownInformation(dimensions, node, terms[node], start.state, 3).information),
        ),
      ),
    );
    detection?.startAt(coordinates, heardLinks(network));
  }

  private priorEnergy(node: number): number {
    const { sample, area, gainSigmaDb } = this;
    return (
      (node < this.network.unknown ? area.gapM(sample.coordinates, node) / Math.exp(area.logReach) : 0) +
      (gainSigmaDb > 0 ? (sample.gainsDb[node] / gainSigmaDb) ** 2 / 2 : 0)
    );
  }

  /** Exchanges the node's position and gain in the sample with those in `spare`. */
  private swap(node: number): void {
    const { spare, sample } = this;
    for (let k = 0; k < 4; k++) {
      const values = k < 3 ? sample.coordinates : sample.gainsDb;
      const at = k < 3 ? 3 * node + k : node;
      const value = values[at];
      values[at] = spare[k];
      spare[k] = value;
    }
  }

  /** Who hears whom costs the most to work out, so it judges only the moves that all else accepts (Christen and Fox 2005). */
  private detectionAccepts(detection: Detection, node: number, isJump: boolean, carried: number): boolean {
    const { sample, readings } = this;
    this.swap(node);
    const before = detection.energyAt(sample, readings.level.sigma, node);
    this.swap(node);
    if (isJump) detection.relist(sample, node);
    return (
      carried + detection.energyAt(sample, readings.level.sigma, node) - before <
      -Math.log(this.random.uniform())
    );
  }

  /** Proposes a step or a jump, with a new gain, and returns whether it was taken. */
  private move(node: number, isJump: boolean): boolean {
    const { network, random, others, detection, spare } = this;
    const { coordinates, gainsDb } = this.sample;
    const { level } = this.readings;
    const at = 3 * node;
    for (let k = 0; k < 3; k++) spare[k] = coordinates[at + k];
    spare[3] = gainsDb[node];
    let energy = -this.priorEnergy(node);
    // Steps of many sizes suit a posterior that is narrow one way and long another.
    const size = Math.exp(2 * random.uniform() - 1);
    if (isJump) coordinates.set(jumpOf(network, coordinates, node, this.neighbours[node], random), at);
    else if (node < network.unknown)
      for (let k = 0; k < network.dimensions; k++)
        coordinates[at + k] += size * this.stepsM[node] * random.normal();
    // A node farther out with a higher gain reads much the same, so the gain follows the move. That shear keeps volumes.
    const odds = (level.degreeOf(node) * this.gainSigmaDb ** 2) / level.sigma ** 2;
    const jitterDb = (0.6 * size * this.gainSigmaDb * random.normal()) / Math.sqrt(1 + odds);
    const riseDb = (level.propose(node) * odds) / (1 + odds) + jitterDb;
    energy += level.energyOf(node, riseDb);
    for (const readings of others) {
      readings.propose(node);
      energy += readings.energyOf(node, 0);
    }
    gainsDb[node] += riseDb;
    // A jump out of a fold gains only in who hears whom, so the first stage must let it through.
    const slack = detection && isJump ? JUMP_SLACK : 0;
    energy += this.priorEnergy(node);
    const first = Math.sign(energy) * Math.max(0, Math.abs(energy) - slack);
    const passes = first < -Math.log(random.uniform());
    const isAccepted =
      passes && (!detection || this.detectionAccepts(detection, node, isJump, energy - first));
    level.settle(node, isAccepted);
    for (const readings of others) readings.settle(node, isAccepted);
    if (isAccepted) return true;
    this.swap(node);
    if (passes && isJump) detection?.relist(this.sample, node);
    return false;
  }

  private wholeEnergy(): number {
    const { sample, detection, gainSigmaDb } = this;
    let energy =
      this.area.energyAt(sample.coordinates)(this.area.logReach) +
      (detection?.wholeEnergy(sample, this.readings.level.sigma) ?? 0);
    for (const each of Object.values(this.readings))
      energy += each.product(each.innovations, each.innovations) / (2 * each.sigma ** 2);
    if (gainSigmaDb > 0) energy += dot(sample.gainsDb, sample.gainsDb) / (2 * gainSigmaDb ** 2);
    return energy + (this.model.freesSlope ? exponentEnergy(sample.slope) : 0);
  }

  /** Proposes a step of everything along each mode in turn. */
  stepAlong(modes: readonly SlowMode[]): void {
    const { sample, random } = this;
    const all = Object.values(this.readings);
    let [energy, isAccepted] = [this.wholeEnergy(), true];
    for (const mode of modes) {
      const { coordinates, gainsDb, powerDbm, slope } = sample;
      const before = { coordinates: coordinates.slice(), gainsDb: gainsDb.slice() };
      const step = Math.exp(1.5 * random.uniform() - 0.5) * random.normal();
      for (let i = 0; i < coordinates.length; i++) coordinates[i] += step * mode.coordinates[i];
      for (let i = 0; i < gainsDb.length; i++) gainsDb[i] += step * mode.gainsDb[i];
      sample.powerDbm += step * mode.powerDbm;
      sample.slope += step * mode.slope;
      for (const each of all) each.refresh();
      const next = this.wholeEnergy();
      isAccepted = next - energy < -Math.log(random.uniform());
      if (isAccepted) energy = next;
      else {
        coordinates.set(before.coordinates);
        gainsDb.set(before.gainsDb);
        Object.assign(sample, { powerDbm, slope });
      }
    }
    if (!isAccepted) for (const each of all) each.refresh();
  }

  /** Due every few sweeps, before the nodes have strayed far from where their partners were listed. */
  surveyHearing(): void {
    this.detection?.survey(this.sample, Math.hypot(this.readings.level.sigma, Math.SQRT2 * this.gainSigmaDb));
  }

  /** Moves every node once. While `isTuning`, their steps grow or shrink toward a good rate of acceptance. */
  sweep(isTuning: boolean): void {
    const { unknown, size } = this.network;
    for (let node = 0; node < (this.gainSigmaDb > 0 ? size : unknown); node++) {
      const isJump =
        node < unknown &&
        this.neighbours[node].length > 0 &&
        this.random.uniform() < JUMP_SHARES[isTuning ? "tuning" : "later"];
      const isAccepted = this.move(node, isJump);
      if (isTuning && !isJump && node < unknown)
        this.stepsM[node] *= Math.exp(0.15 * (Number(isAccepted) - WANTED_ACCEPTANCE));
    }
  }
}
