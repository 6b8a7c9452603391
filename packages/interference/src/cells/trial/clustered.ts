import { lastAtMost } from "@shadowfield/numerics/parts";
import { sampleBinomial } from "../../counts/binomial.js";
import { samplePoisson } from "../../counts/poisson.js";
import { LANES } from "../../kernel/kernel.js";
import { type Clusters, type Push, total } from "../model.js";
import { AliasTable, choiceOf } from "./alias-table.js";
import type { Populate, Stages } from "./populations.js";
import { Terms } from "./terms.js";
import type { TrialState } from "./trial-state.js";

/** Each interferer joins one of the clusters at random. A pushed interferer takes one of them to where it is. */
export function clustered(stages: Stages, clusters: Clusters, pushes: readonly Push[]): Populate {
  const { kernel, model, field, devices } = stages;
  const { sites, spots, pools, poolStarts, deviceStarts, sharedSds } = clusters;
  const { kind, size, sites: deviceSites } = model.devices;
  const plain = choiceOf(kernel, sites.probabilities);
  const pooledChance = 1 - plain.drawnChance;
  const hasPool = total(model.pool.means) > 0 && pooledChance > 0;
  const devicePicker = new AliasTable(deviceSites.probabilities, deviceStarts);
  const drawnChances = sites.probabilities.map((chance, k) =>
    Math.min(1, total(deviceSites.probabilities, deviceStarts[k], deviceStarts[k + 1]) / chance),
  );
  const placeTerms = new Terms(kernel, pushes, ["collective"]);
  const spotTerms = new Terms(kernel, pushes, ["cluster"]);
  let [devicesLeft, clustersLeft] = [0, 0];

  function addPool(trial: TrialState, place: number, count: number, gain: number): void {
    const { floats } = kernel.heap;
    const scale = count / (1 - drawnChances[place]);
    let mean = 0;
    let square = 0;
    for (let entry = poolStarts[place]; entry < poolStarts[place + 1]; entry++) {
      const cellGain = gain * floats[field.gains + trial.lane + LANES * pools.cells[entry]];
      mean += pools.means[entry] * cellGain;
      square += pools.squares[entry] * cellGain * cellGain;
      if (trial.sources) trial.sources.cells[pools.cells[entry]] += scale * pools.means[entry] * cellGain;
    }
    trial.poolMean += scale * mean;
    trial.poolVariance += Math.max(0, scale * square - (scale * mean) ** 2 / count);
  }

  /** Returns the cluster's normal. */
  function addCluster(trial: TrialState, place: number, shift: number): number {
    const { random, lane } = trial;
    const normal = random.normal() + shift;
    const members = sampleBinomial(devicesLeft, 1 / clustersLeft--, random);
    const drawn = sampleBinomial(members, drawnChances[place], random);
    devicesLeft -= members;
    for (let k = 0; k < drawn; k++) {
      const site = devicePicker.pick(
        random.uniform(),
        random.uniform(),
        deviceStarts[place],
        deviceStarts[place + 1],
      );
      devices.add(site, sharedSds[site] * normal, 0);
    }
    const own = sites.residualSds[place] * normal;
    if (members > drawn) addPool(trial, place, members - drawn, Math.exp(own));
    if (pushes.length === 0) return normal;
    const { floats } = kernel.heap;
    placeTerms.add(place, 0, own, trial.ratios);
    for (let spot = spots.starts[place]; spot < spots.starts[place + 1]; spot++)
      spotTerms.add(spot, floats[field.values + lane + LANES * spots.cells[spot]], own, trial.ratios);
    return normal;
  }

  /** Devices of one cluster vary together, which adds to the variance of those that vary alone. */
  function addPooledClusters(trial: TrialState): void {
    const mean = field.pooled(0, trial.lane) / pooledChance;
    field.attribute(trial, devicesLeft / pooledChance);
    const alone = field.pooled(1, trial.lane) / pooledChance - mean ** 2;
    const together = field.pooled(2, trial.lane) / pooledChance - mean ** 2;
    trial.poolMean += devicesLeft * mean;
    trial.poolVariance += devicesLeft * Math.max(0, alone + ((devicesLeft - 1) / clustersLeft) * together);
  }

  return (trial) => {
    const { random, focus, site, slope, collective } = trial;
    devicesLeft = kind === "poisson" ? samplePoisson(size, random) : size - Number(focus === "device");
    clustersLeft = clusters.size;
    if (focus === "cluster") {
      const place = lastAtMost(spots.starts, site);
      addCluster(trial, place, slope * sites.residualSds[place]);
    }
    if (focus === "device") {
      const normal = addCluster(trial, lastAtMost(deviceStarts, site), slope * sharedSds[site]);
      devices.add(site, sharedSds[site] * normal, slope);
    }
    const { picker, drawnChance } = collective ?? plain;
    for (let count = sampleBinomial(clustersLeft, drawnChance, random); count > 0; count--) {
      const place = picker.pick(random.uniform(), random.uniform());
      addCluster(trial, place, collective ? collective.slopes[place] * sites.residualSds[place] : 0);
    }
    placeTerms.flush(trial.ratios);
    spotTerms.flush(trial.ratios);
    if (hasPool && devicesLeft > 0) addPooledClusters(trial);
  };
}
