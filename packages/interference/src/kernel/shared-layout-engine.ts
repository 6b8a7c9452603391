import { dbToLinear } from "@shadowfield/core";
import { type Correlator, geometriesOf, type Geometry } from "../engine/geometry.js";
import {
  channelOfTrial,
  type Engine,
  type Job,
  jobStreams,
  layoutOfTrial,
  type Reuse,
} from "../engine/job.js";
import type { PolarGrid } from "../polar/polar-field.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { fieldStage, residualStage } from "./field-stage.js";
import { CHUNK, DOUBLINGS_PER_DB, Kernel, LANES, type LaneStreams, VECTOR_BYTES } from "./kernel.js";
import { sumStage } from "./sum-stage.js";

const MAX_BANK_BYTES = 64e6;
const MOTION_BYTES = 32;

/** Returns the address of the four fields from channel `first` on. Those that will be used again are kept. */
function fieldBank(
  kernel: Kernel,
  grid: PolarGrid,
  channel: LaneStreams,
  reuse: Reuse,
): (first: number) => number {
  const cells = grid.sectors * grid.rings;
  const wanted = reuse.trialsPerChannel > 1 ? Math.ceil(reuse.trialsPerLayout / LANES) : 1;
  const slots = Array.from(
    { length: Math.max(1, Math.min(wanted, MAX_BANK_BYTES / (VECTOR_BYTES * cells))) },
    () => ({
      field: kernel.vectors(cells),
      first: -1,
    }),
  );
  const draw = fieldStage(kernel, grid, channel);
  return (first) => {
    const slot = slots[Math.min(slots.length - 1, Math.floor((first % reuse.trialsPerLayout) / LANES))];
    if (slot.first !== first) draw(slot.field);
    slot.first = first;
    return slot.field;
  };
}

/**
 * Four trials at a time that share one layout, which TypeScript draws and prepares. It serves the exact methods,
 * reuse, fixed positions, the limit, and every model of a user's own.
 */
export function sharedLayoutEngine(kernel: Kernel, scenario: Scenario, budget: LinkBudget, job: Job): Engine {
  const { reuse } = job;
  const { stages } = kernel;
  const streams = jobStreams(scenario, job);
  const geometries = geometriesOf(scenario, budget, job, streams);
  const channel = kernel.streams(streams.channel);
  const sum = sumStage(kernel, geometries.budget, streams);
  const fieldsFrom = geometries.grid && fieldBank(kernel, geometries.grid, channel, reuse);
  const residual = residualStage(kernel, geometries.residualSd, streams.residual);
  const layoutMemory = kernel.top;

  /** Copies a correlator into the kernel, and returns the function that fills `units` from the started channel streams. */
  function loadCorrelator(
    correlator: Correlator,
    units: number,
    count: number,
  ): (firstChannel: number) => void {
    const { state } = channel;
    if (correlator.kind === "field" && fieldsFrom) {
      const cells = kernel.words(correlator.cells);
      return (firstChannel) => stages.readCells(fieldsFrom(firstChannel), cells, units, count);
    }
    if (correlator.kind === "cholesky") {
      const { rank } = correlator.factor;
      const [lower, order, normals] = [
        kernel.floats(correlator.factor.lower),
        kernel.words(correlator.factor.order),
        kernel.vectors(rank),
      ];
      return () => {
        stages.fillNormals(state, normals, rank);
        stages.multiplyLower(lower, order, normals, units, count, rank);
      };
    }
    if (correlator.kind === "neighbours") {
      const { sampler } = correlator;
      const [order, parents] = [kernel.words(sampler.order), kernel.words(sampler.parents)];
      const [weights, sds, steps] = [
        kernel.floats(sampler.weights),
        kernel.floats(sampler.sds),
        kernel.vectors(count),
      ];
      return () => {
        stages.fillNormals(state, steps, count);
        stages.recurseNeighbours(order, parents, weights, sds, steps, units, count, sampler.width);
      };
    }
    if (correlator.kind === "exact") {
      const { sampler } = correlator;
      const [firstRead, readMotions, edgePoints] = [
        sampler.firstRead,
        sampler.readMotions,
        sampler.edgePoints,
      ].map((table) => kernel.words(table));
      const [readWeights, edgesDb] = [kernel.floats(sampler.readWeights), kernel.doubles(sampler.edgesDb)];
      const [motions, normals] = [kernel.allocate(MOTION_BYTES * sampler.motions), kernel.vectors(CHUNK)];
      return () =>
        stages.readMotions(
          state,
          units,
          count,
          firstRead,
          readMotions,
          readWeights,
          edgePoints,
          edgesDb,
          motions,
          sampler.motions,
          normals,
        );
    }
    return () => stages.fillNormals(state, units, count);
  }

  function load(geometry: Geometry) {
    const { levelsDbm, sigmasDb, activities } = geometry;
    const count = levelsDbm.length;
    kernel.top = layoutMemory;
    // A term that never transmits must not push the others below single precision.
    const peakDbm = levelsDbm.reduce(
      (peak, levelDbm, i) => (activities?.[i] === 0 ? peak : Math.max(peak, levelDbm)),
      -Infinity,
    );
    const terms = kernel.allocate(8 * count);
    const { floats } = kernel.heap;
    for (let i = 0; i < count; i++) {
      floats[terms / 4 + 2 * i] = DOUBLINGS_PER_DB * (levelsDbm[i] - peakDbm);
      floats[terms / 4 + 2 * i + 1] = DOUBLINGS_PER_DB * sigmasDb[i];
    }
    const units = kernel.vectors(count);
    return {
      geometry,
      count,
      terms,
      units,
      activities: activities && kernel.floats(activities),
      peakMw: dbToLinear(peakDbm),
      drawUnits: loadCorrelator(geometry.correlator, units, count),
    };
  }

  let loaded: ReturnType<typeof load> | undefined;
  return (first, count) => {
    const samplesMw = new Float64Array(count);
    for (let trial = first; trial < first + count;) {
      const geometry = geometries.at(layoutOfTrial(trial, reuse));
      if (loaded?.geometry !== geometry) loaded = load(geometry);
      const firstChannel = channelOfTrial(trial, reuse);
      channel.start(firstChannel);
      loaded.drawUnits(firstChannel);
      residual?.start(trial);
      sum.start(trial, loaded.activities);
      for (let done = 0; done < loaded.count; done += CHUNK) {
        const size = Math.min(CHUNK, loaded.count - done);
        residual?.add(loaded.units + VECTOR_BYTES * done, size);
        stages.shadeShared(sum.levels, loaded.terms + 8 * done, loaded.units + VECTOR_BYTES * done, size);
        sum.add(size);
      }
      const sharing =
        geometries.isStatic && reuse.trialsPerChannel === 1
          ? LANES
          : reuse.trialsPerLayout - (trial % reuse.trialsPerLayout);
      const lanes = Math.min(LANES, sharing, first + count - trial);
      for (let lane = 0; lane < lanes; lane++) samplesMw[trial++ - first] = loaded.peakMw * sum.total(lane);
    }
    return samplesMw;
  };
}
