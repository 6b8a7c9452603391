// How each kind of layout draws its interferers and fills its pool, once the field is known.
import { sampleBinomial, samplePoisson } from "@shadowfield/numerics/parts";
import { type Kernel, LANES } from "../../kernel/kernel.js";
import { type CellModel, total } from "../model.js";
import { choiceOf } from "./alias-table.js";
import type { DeviceStage } from "./device-stage.js";
import type { FieldStage } from "./field-stage.js";
import type { TrialState } from "./trial-state.js";

export interface Stages {
  readonly kernel: Kernel;
  readonly model: CellModel;
  readonly field: FieldStage;
  readonly devices: DeviceStage;
}

export type Populate = (trial: TrialState) => void;

/** Sums over the cells of coefficients times e^G, or times e^2G. */
export function poolSums({ kernel, field }: Stages) {
  return {
    /** `scale` is what the sum will be multiplied by, which a trial that tracks its sources must know. */
    mean({ lane, sources }: TrialState, means: Float64Array, scale: number): number {
      const { floats } = kernel.heap;
      let sum = 0;
      for (let c = 0, at = field.gains + lane; c < means.length; c++, at += LANES) sum += means[c] * floats[at];
      for (let c = 0; sources && c < means.length; c++)
        sources.cells[c] += scale * means[c] * floats[field.gains + lane + LANES * c];
      return sum;
    },
    square({ lane }: TrialState, squares: Float64Array): number {
      const { floats } = kernel.heap;
      let sum = 0;
      for (let c = 0, at = field.gains + lane; c < squares.length; c++, at += LANES)
        sum += squares[c] * floats[at] * floats[at];
      return sum;
    },
  };
}

/** A table of devices. */
export function listed(stages: Stages): Populate {
  const { model, devices } = stages;
  const { pool } = model;
  const sums = poolSums(stages);
  const hasPool = total(pool.means) > 0;
  return (trial) => {
    const { collective } = trial;
    const forced = trial.focus === "device" ? trial.site : -1;
    if (forced >= 0) devices.add(forced, 0, trial.slope);
    devices.addListed((collective ?? model.devices.sites).probabilities, forced, collective?.slopes);
    if (!hasPool) return;
    trial.poolMean = sums.mean(trial, pool.means, 1);
    trial.poolVariance = sums.square(trial, pool.squares);
  };
}

/** Independent positions. A pushed interferer is one of a fixed number, and one more than a Poisson number. */
export function scattered(stages: Stages): Populate {
  const { model, devices } = stages;
  const { pool } = model;
  const { kind, size, sites } = model.devices;
  const sums = poolSums(stages);
  const plain = choiceOf(stages.kernel, sites.probabilities);
  const pooledChance = 1 - plain.drawnChance;
  const hasPool = total(pool.means) > 0 && pooledChance > 0;
  return (trial) => {
    const { aliasTable, drawnChance } = trial.collective ?? plain;
    const forced = trial.focus === "device" ? 1 : 0;
    const count =
      kind === "poisson"
        ? samplePoisson(size * drawnChance, trial.random)
        : sampleBinomial(size - forced, drawnChance, trial.random);
    if (forced) devices.add(trial.site, 0, trial.slope);
    devices.addPicked(count, aliasTable, trial.collective?.slopes);
    if (!hasPool) return;
    const rest = size - forced - count;
    const scale = kind === "poisson" ? size : rest / pooledChance;
    const mean = sums.mean(trial, pool.means, scale);
    trial.poolMean = scale * mean;
    trial.poolVariance = scale * (sums.square(trial, pool.squares) - (kind === "poisson" ? 0 : mean ** 2 / pooledChance));
  };
}
