import type { RandomStreams } from "@shadowfield/core";
import { type Kernel, LANES, type LaneStreams, VECTOR_BYTES } from "../../kernel/kernel.js";
import { type CellModel, GAIN_REACH, GAIN_STEPS, type Push, type Sites } from "../model.js";
import type { FieldStage } from "./field-stage.js";
import { TERM_CHUNK, Terms } from "./terms.js";
import type { TrialState } from "./trial-state.js";

const WORD = 2 ** -32;
const LAST_GAIN_STEP = 2 * GAIN_REACH * GAIN_STEPS - 1e-6;

/** The table of `shadeSites` in assembly/cells.ts. */
function siteTable({ levels, loadings, residualSds, cells }: Sites): Int32Array {
  const words = new Int32Array(4 * levels.length + 4);
  const floats = new Float32Array(words.buffer);
  for (let k = 0; k < levels.length; k++) {
    floats[4 * k] = levels[k];
    floats[4 * k + 1] = loadings[k];
    floats[4 * k + 2] = residualSds[k];
    words[4 * k + 3] = VECTOR_BYTES * cells[k];
  }
  return words;
}

/** Adds up the interferers that one trial draws. Here a vector holds four of them, from four streams of the trial's own. */
export class DeviceStage {
  private readonly terms: Terms;
  private readonly streams: LaneStreams;
  /** These are byte addresses in the kernel. */
  private readonly table: number;
  private readonly draws: number;
  private readonly slopes: number;
  private readonly levels: number;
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
    this.terms = new Terms(kernel, pushes, model.clusters ? ["device"] : ["device", "collective"]);
    this.streams = kernel.streams(family);
    this.table = kernel.words(siteTable(model.devices.sites));
    this.draws = kernel.vectors((2 * TERM_CHUNK) / LANES);
    this.slopes = kernel.vectors(TERM_CHUNK / LANES);
    this.levels = kernel.vectors(TERM_CHUNK / LANES);
  }

  start(trial: TrialState, number: number): void {
    this.trial = trial;
    this.number = number;
    this.isSeeded = false;
  }

  /** One interferer. `shared` is what its cluster adds to its level, and `slope` tilts the rest. */
  add(site: number, shared: number, slope: number): void {
    const { terms } = this;
    const { floats, words } = this.kernel.heap;
    words[(terms.sites >> 2) + terms.count] = site;
    floats[(terms.shared >> 2) + terms.count] = shared;
    floats[(this.slopes >> 2) + terms.count] = slope;
    if (++terms.count === TERM_CHUNK) this.flush();
  }

  /** `count` interferers at sites from the alias table at this address. */
  addPicked(count: number, aliasTable: number, slopes?: Float64Array): void {
    const { terms, draws } = this;
    const { stages, heap } = this.kernel;
    for (let left = count; left > 0;) {
      const taken = Math.min(left, TERM_CHUNK - terms.count);
      const site = (terms.sites >> 2) + terms.count;
      const shared = (terms.shared >> 2) + terms.count;
      const slope = (this.slopes >> 2) + terms.count;
      stages.fillWords(this.state(), draws, Math.ceil(taken / 2));
      stages.pickSites(4 * site, draws, taken, aliasTable, this.model.devices.sites.levels.length);
      heap.floats.fill(0, shared, shared + taken);
      if (slopes) for (let i = 0; i < taken; i++) heap.floats[slope + i] = slopes[heap.words[site + i]];
      else heap.floats.fill(0, slope, slope + taken);
      left -= taken;
      if ((terms.count += taken) === TERM_CHUNK) this.flush();
    }
  }

  /** Each listed device with its probability, but for number `skipped`. */
  addListed(probabilities: Float64Array, skipped: number, slopes?: Float64Array): void {
    const { stages, heap } = this.kernel;
    // `flush` has the first half of the buffer.
    const draws = this.draws + 4 * TERM_CHUNK;
    for (let first = 0; first < probabilities.length; first += TERM_CHUNK) {
      const count = Math.min(TERM_CHUNK, probabilities.length - first);
      stages.fillWords(this.state(), draws, Math.ceil(count / LANES));
      for (let i = 0, site = first; i < count; i++, site++)
        if (WORD * (heap.words[(draws >> 2) + i] >>> 0) < probabilities[site] && site !== skipped)
          this.add(site, 0, slopes === undefined ? 0 : slopes[site]);
    }
  }

  /** Adds those that wait to the trial. */
  flush(): void {
    const { terms, trial, levels } = this;
    const { count, sites, shared, own } = terms;
    if (count === 0) return;
    const { stages, heap } = this.kernel;
    const { floats, words } = heap;
    const vectors = Math.ceil(count / LANES);
    stages.fillNormals(this.state(), own, vectors);
    stages.shadeSites(
      levels,
      shared,
      own,
      this.slopes,
      sites,
      count,
      this.table,
      4 * (this.field.values + trial.lane),
    );
    for (let k = 0; k < this.model.gainTables.length; k++) this.addGain(k);
    stages.exponentiate(levels, levels, vectors);

    let sum = 0;
    for (let at = levels >> 2, end = at + count; at < end; at++) sum += floats[at];
    trial.drawnPower += sum;
    for (let i = 0; trial.sources && i < count; i++)
      trial.sources.sites[words[(sites >> 2) + i]] += floats[(levels >> 2) + i];
    terms.flush(trial.ratios);
  }

  private addGain(factor: number): void {
    const { count } = this.terms;
    const { stages, heap } = this.kernel;
    const { floats } = heap;
    const [normals, slopes, gains, levels] = [
      this.draws >> 2,
      this.slopes >> 2,
      this.terms.gains >> 2,
      this.levels >> 2,
    ];
    const table = this.model.gainTables[factor];
    const sd = this.model.gainSds[factor];
    const shift = sd * (this.trial.collective?.gainScale ?? 1);
    stages.fillNormals(this.state(), this.draws, Math.ceil(count / LANES));
    for (let i = 0; i < count; i++) {
      const deviate = floats[normals + i] + floats[slopes + i] * shift;
      const position = Math.max(0, Math.min(LAST_GAIN_STEP, GAIN_STEPS * (deviate + GAIN_REACH)));
      const step = position | 0;
      floats[gains + i] = sd * deviate + (factor > 0 ? floats[gains + i] : 0);
      floats[levels + i] += table[step] + (position - step) * (table[step + 1] - table[step]);
    }
  }

  private state(): number {
    if (!this.isSeeded) this.streams.start(LANES * this.number);
    this.isSeeded = true;
    return this.streams.state;
  }
}
