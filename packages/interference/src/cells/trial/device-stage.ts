import type { RandomStreams } from "@shadowfield/core";
import { type Kernel, LANES, type LaneStreams } from "../../kernel/kernel.js";
import { type CellModel, GAIN_REACH, GAIN_STEPS, type Push } from "../model.js";
import type { AliasTable } from "./alias-table.js";
import type { FieldStage } from "./field-stage.js";
import { TERM_CHUNK, Terms } from "./terms.js";
import type { TrialState } from "./trial-state.js";

const WORD = 2 ** -32;
const LAST_GAIN_STEP = 2 * GAIN_REACH * GAIN_STEPS - 1e-6;

/** Adds up the interferers that one trial draws. Here a vector holds four of them, from four streams of the trial's own. */
export class DeviceStage {
  private readonly terms: Terms;
  private readonly streams: LaneStreams;
  private readonly words: number;
  private readonly normals: number;
  private readonly levels: number;
  private readonly slopes = new Float64Array(TERM_CHUNK);
  private trial!: TrialState;
  private number = 0;
  private isSeeded = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly model: CellModel,
    private readonly field: FieldStage,
    pushes: readonly Push[],
    family: RandomStreams,
  ) {
    this.terms = new Terms(pushes, "device", !model.clusters, model.devices.sites.levels.length);
    this.streams = kernel.streams(family);
    this.words = kernel.vectors((2 * TERM_CHUNK) / LANES) / 4;
    this.normals = kernel.vectors(TERM_CHUNK / LANES) / 4;
    this.levels = kernel.vectors(TERM_CHUNK / LANES) / 4;
  }

  start(trial: TrialState, number: number): void {
    this.trial = trial;
    this.number = number;
    this.isSeeded = false;
  }

  /** One interferer. `shared` is what its cluster adds to its level, and `slope` tilts the rest. */
  add(site: number, shared: number, slope: number): void {
    const { terms } = this;
    terms.sites[terms.count] = site;
    terms.shared[terms.count] = shared;
    this.slopes[terms.count] = slope;
    if (++terms.count === TERM_CHUNK) this.flush();
  }

  /** `count` interferers at sites that the picker chooses. */
  addPicked(count: number, picker: AliasTable, slopes?: Float64Array): void {
    const { words } = this.kernel.heap;
    for (let left = count; left > 0; left -= TERM_CHUNK) {
      const end = this.words + this.drawWords(2 * Math.min(left, TERM_CHUNK));
      for (let at = this.words; at < end; at += 2) {
        const site = picker.pick(WORD * (words[at] >>> 0), WORD * (words[at + 1] >>> 0));
        this.add(site, 0, slopes === undefined ? 0 : slopes[site]);
      }
    }
  }

  /** Each listed device with its probability, but for number `skipped`. */
  addListed(probabilities: Float64Array, skipped: number, slopes?: Float64Array): void {
    const { words } = this.kernel.heap;
    for (let first = 0; first < probabilities.length; first += TERM_CHUNK) {
      const count = this.drawWords(Math.min(TERM_CHUNK, probabilities.length - first));
      for (let i = 0, site = first; i < count; i++, site++)
        if (WORD * (words[this.words + i] >>> 0) < probabilities[site] && site !== skipped)
          this.add(site, 0, slopes === undefined ? 0 : slopes[site]);
    }
  }

  /** Adds those that wait to the trial. */
  flush(): void {
    const { terms, trial, slopes, normals, levels: out } = this;
    const { count, sites, shared, own, gains } = terms;
    if (count === 0) return;
    const { cells, levels, loadings, residualSds } = this.model.devices.sites;
    const { floats } = this.kernel.heap;
    const values = this.field.values + trial.lane;
    this.drawNormals(count);
    for (let i = 0; i < count; i++) {
      const site = sites[i];
      const sd = residualSds[site];
      shared[i] += loadings[site] * floats[values + LANES * cells[site]];
      own[i] = sd * (floats[normals + i] + slopes[i] * sd);
      gains[i] = 0;
      floats[out + i] = levels[site] + shared[i] + own[i];
    }
    for (let k = 0; k < this.model.gainTables.length; k++) this.addGain(k);

    this.kernel.stages.exponentiate(4 * out, 4 * out, Math.ceil(count / LANES));
    let sum = 0;
    for (let i = 0; i < count; i++) sum += floats[out + i];
    trial.drawnPower += sum;
    if (trial.sources) for (let i = 0; i < count; i++) trial.sources.sites[sites[i]] += floats[out + i];
    terms.addRatios(trial.ratios);
    terms.count = 0;
  }

  private addGain(factor: number): void {
    const { slopes, normals, levels } = this;
    const { count, gains } = this.terms;
    const { floats } = this.kernel.heap;
    const table = this.model.gainTables[factor];
    const sd = this.model.gainSds[factor];
    const shift = sd * (this.trial.collective?.gainScale ?? 1);
    this.drawNormals(count);
    for (let i = 0; i < count; i++) {
      const deviate = floats[normals + i] + slopes[i] * shift;
      const position = Math.max(0, Math.min(LAST_GAIN_STEP, GAIN_STEPS * (deviate + GAIN_REACH)));
      const step = position | 0;
      gains[i] += sd * deviate;
      floats[levels + i] += table[step] + (position - step) * (table[step + 1] - table[step]);
    }
  }

  private state(): number {
    if (!this.isSeeded) this.streams.start(LANES * this.number);
    this.isSeeded = true;
    return this.streams.state;
  }

  private drawWords(count: number): number {
    this.kernel.stages.fillWords(this.state(), 4 * this.words, Math.ceil(count / LANES));
    return count;
  }

  private drawNormals(count: number): void {
    this.kernel.stages.fillNormals(this.state(), 4 * this.normals, Math.ceil(count / LANES));
  }
}
