// How each kind of layout draws its interferers and fills its pool, once the field is known.
import { sampleBinomial } from "../../counts/binomial.js";
import { samplePoisson } from "../../counts/poisson.js";
import type { Kernel } from "../../kernel/kernel.js";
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

/** A table of devices. */
export function listed(stages: Stages): Populate {
  const { model, field, devices } = stages;
  const { pool } = model;
  const hasPool = total(pool.means) > 0;
  return (trial) => {
    const { collective } = trial;
    const forced = trial.focus === "device" ? trial.site : -1;
    if (forced >= 0) devices.add(forced, 0, trial.slope);
    devices.addListed((collective ?? model.devices.sites).probabilities, forced, collective?.slopes);
    if (!hasPool) return;
    trial.poolMean = field.pooled(0, trial.lane);
    trial.poolVariance = field.pooled(1, trial.lane);
    field.attribute(trial, 1);
  };
}

/** Independent positions. A pushed interferer is one of a fixed number, and one more than a Poisson number. */
export function scattered(stages: Stages): Populate {
  const { model, field, devices } = stages;
  const { pool } = model;
  const { kind, size, sites } = model.devices;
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
    const mean = field.pooled(0, trial.lane);
    field.attribute(trial, scale);
    trial.poolMean = scale * mean;
    trial.poolVariance =
      scale * (field.pooled(1, trial.lane) - (kind === "poisson" ? 0 : mean ** 2 / pooledChance));
  };
}
