import { randomStreams, type Seed } from "@shadowfield/core";
import { lastAtMost } from "@shadowfield/numerics/parts";
import type { Engine } from "../../engine/job.js";
import { Kernel, LANES, simdKernel } from "../../kernel/kernel.js";
import { type CellModel, type Mixture, runningTotals, total } from "../model.js";
import { choiceOf } from "./alias-table.js";
import { clustered } from "./clustered.js";
import { DeviceStage } from "./device-stage.js";
import { FieldStage } from "./field-stage.js";
import { PlainKernel } from "./plain-kernel.js";
import { listed, scattered } from "./populations.js";
import { TrialState } from "./trial-state.js";

export interface TrialOptions {
  /** Sees each trial as it ends, with its power over the model's reference. */
  readonly observe?: (trial: TrialState, power: number, weight: number) => void;
  /** Whether the trials that it sees say where their power came from. */
  readonly tracksSources?: boolean;
  readonly kernel?: Kernel;
}

/** The trials of a model. Under a mixture with pushes, the weights of a range of trials follow their powers. */
export function cellEngine(
  model: CellModel,
  { pushes, shares }: Mixture,
  seed: Seed,
  { observe, tracksSources, kernel = simdKernel() ?? new PlainKernel() }: TrialOptions = {},
): Engine {
  const choices = randomStreams(seed, "cell choices");
  const field = new FieldStage(kernel, model, pushes, randomStreams(seed, "cell field"));
  const devices = new DeviceStage(kernel, model, field, pushes, randomStreams(seed, "cell devices"));
  const stages = { kernel, model, field, devices };
  const populate = model.clusters
    ? clustered(stages, model.clusters, pushes)
    : (model.devices.kind === "listed" ? listed : scattered)(stages);
  const sources = tracksSources
    ? { sites: new Float64Array(model.devices.sites.levels.length), cells: new Float64Array(model.cellCount) }
    : undefined;
  const lanes = Array.from({ length: LANES }, () => new TrialState(pushes.length, sources));
  const ready = pushes.map((push) => ({ ...push, ...choiceOf(kernel, push.probabilities) }));
  const shareEnds = runningTotals(Float64Array.from(shares));
  const plainShare = 1 - total(shares);

  /** Chooses the trial's push, and applies it to the field. */
  function begin(trial: TrialState, lane: number, number: number): void {
    const random = (trial.random = choices.at(number));
    const chosen = pushes.length > 0 ? lastAtMost(shareEnds, random.uniform()) + 1 : 0;
    trial.lane = lane;
    trial.collective = trial.focus = undefined;
    trial.drawnPower = trial.poolMean = trial.poolVariance = 0;
    for (let j = 0; j < pushes.length; j++) trial.ratios[j] = 0;
    if (chosen === pushes.length) return;
    const push = ready[chosen];
    if (push.kind === "collective") {
      trial.collective = push;
      return field.shift(lane, push.fieldShifts);
    }
    const site = (trial.site = push.picker.pick(random.uniform(), random.uniform()));
    trial.focus = push.kind;
    trial.slope = push.slopes[site];
    if (push.kind === "patch") return field.tilt(lane, site, trial.slope);
    if (push.kind === "cluster" && model.clusters)
      return field.tilt(lane, model.clusters.spots.cells[site], trial.slope);
    const { cells, loadings } = model.devices.sites;
    field.tilt(lane, cells[site], trial.slope * loadings[site]);
  }

  /** The plain law's density over the mixture's. */
  function weightOf({ ratios, lane }: TrialState, poolNormal: number): number {
    let density = plainShare;
    for (let j = 0; j < pushes.length; j++) {
      const push = pushes[j];
      if (push.kind === "patch") ratios[j] = field.sumOf(j, lane);
      if (push.kind === "collective")
        ratios[j] = Math.exp(
          Math.min(600, ratios[j] + push.constant + field.sumOf(j, lane) + push.poolShift * poolNormal),
        );
      density += shares[j] * ratios[j];
    }
    return 1 / density;
  }

  return (first, count) => {
    const results = new Float64Array(pushes.length > 0 ? 2 * count : count);
    for (let done = 0; done < count; done += LANES) {
      field.start(first + done);
      for (let lane = 0; lane < LANES; lane++) begin(lanes[lane], lane, first + done + lane);
      field.finish();
      for (let i = done; i < count && i < done + LANES; i++) {
        const trial = lanes[i - done];
        sources?.sites.fill(0);
        sources?.cells.fill(0);
        devices.start(trial, first + i);
        populate(trial);
        devices.flush();
        // The pool is one lognormal with its mean and variance.
        const poolNormal = trial.random.normal() + (trial.collective?.poolShift ?? 0);
        const logVariance = trial.poolVariance > 0 ? Math.log1p(trial.poolVariance / trial.poolMean ** 2) : 0;
        trial.poolScale = Math.exp(Math.sqrt(logVariance) * poolNormal - logVariance / 2);
        const power = trial.drawnPower + trial.poolMean * trial.poolScale;
        const weight = weightOf(trial, poolNormal);
        results[i] = model.referenceMw * power;
        if (pushes.length > 0) results[count + i] = weight;
        observe?.(trial, power, weight);
      }
    }
    return results;
  };
}
