import { antennaKinds, pathLossKinds, sigmaKinds } from "@shadowfield/channel/parts";
import { dbToLinear } from "@shadowfield/core";
import { isModelOf } from "@shadowfield/core/parts";
import { type Engine, type Job, jobStreams, trialsPerBlock } from "../engine/job.js";
import { polarGrid } from "../polar/polar-field.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import { powerControl, powerKinds } from "../scenario/power.js";
import type { Scenario } from "../scenario/scenario.js";
import { fieldStage, residualStage } from "./field-stage.js";
import { CHUNK, DOUBLINGS_PER_DB, Kernel, LANES } from "./kernel.js";
import { kernelCanPlace, placementStage } from "./placement-stage.js";
import { sumStage } from "./sum-stage.js";
import { antennaTable, radialTable } from "./tables.js";

/** Single precision spans ±380 dB around the tables' common peak. Levels are shifted so as to sit in the middle. */
const MAX_RANGE_DB = 700;

/** True if the kernel can draw this scenario's layouts itself. A user's model is evaluated, never tabulated. */
export function kernelCanDraw({ layout, pathLoss, sigma, power, antenna }: Scenario): boolean {
  return (
    kernelCanPlace(layout) &&
    isModelOf(pathLoss, pathLossKinds) &&
    isModelOf(sigma, sigmaKinds) &&
    isModelOf(power, powerKinds) &&
    (antenna === null || isModelOf(antenna, antennaKinds))
  );
}

/**
 * The tuned path: four trials at a time, each with its own layout and its own field, all drawn inside the kernel.
 * Undefined for a job that it cannot run.
 */
export function freshLayoutEngine(
  kernel: Kernel,
  scenario: Scenario,
  budget: LinkBudget,
  job: Job,
): Engine | undefined {
  const { layout, power, antenna } = scenario;
  const { sampling } = job;
  const applies = sampling.method === "field" || sampling.method === "independent";
  if (!applies || trialsPerBlock(job.reuse) > 1 || !kernelCanDraw(scenario)) return undefined;

  const grid = "grid" in sampling ? polarGrid(sampling.grid) : undefined;
  const fromDeg = grid?.fromDeg ?? 0;
  const radial = radialTable(scenario, budget, grid);
  const beam = antenna ? antennaTable(antenna, fromDeg) : null;
  const control = isModelOf(power, powerControl) ? power : undefined;
  const rangeDb = radial.rangeDb + (beam?.rangeDb ?? 0) + (control ? control.maxDbm - control.minDbm : 0);
  const sigmaDb = Math.hypot(budget.sigmaDb(layout.extent.maxRadiusM), budget.spreadDb);
  if (beam === undefined || rangeDb + 14 * sigmaDb > MAX_RANGE_DB) return undefined;
  const referenceMw = dbToLinear(
    radial.peakDb + (beam?.peakDb ?? 0) + (control?.maxDbm ?? power.levelDbm(0, 0)) - rangeDb / 2,
  );

  const { stages } = kernel;
  const streams = jobStreams(scenario, job);
  const channel = kernel.streams(streams.channel);
  const placement = placementStage(kernel, layout, kernel.streams(streams.layout), {
    fromDeg,
    needsCartesian: control !== undefined,
    needsBearings: grid !== undefined || beam !== null,
  });
  const sum = sumStage(kernel, budget, streams);
  const { levels } = sum;
  const [spreads, rings, units] = [0, 1, 2].map(() => kernel.vectors(CHUNK));
  const radialRows = kernel.floats(
    radial.rows.map((entry, i) => (i % 4 === 0 ? entry + (DOUBLINGS_PER_DB * rangeDb) / 2 : entry)),
  );
  const beamRows = beam ? kernel.floats(beam.rows) : 0;
  const field = grid ? kernel.vectors(grid.sectors * grid.rings) : 0;
  const drawField = grid && fieldStage(kernel, grid, channel);
  const residual = residualStage(kernel, grid?.residualSd ?? 0, streams.residual);
  const laneCounts = kernel.vectors(1);

  function shade(count: number): void {
    if (grid) {
      const sectorsPerTurn = 360 / grid.sectorDeg;
      stages.locateCells(
        rings,
        placement.turns,
        units,
        count,
        field,
        grid.rings,
        grid.sectors,
        sectorsPerTurn,
      );
      if (!residual) return void stages.shadeCells(levels, spreads, units, count);
      stages.gatherCells(units, count);
      residual.add(units, count);
    } else stages.fillNormals(channel.state, units, count);
    stages.shadeLanes(levels, spreads, units, count);
  }

  function addChunk(first: number, count: number, fewest: number): void {
    placement.next(count);
    stages.readRadialTable(
      placement.squareRadii,
      levels,
      spreads,
      rings,
      count,
      radialRows,
      radial.least,
      radial.greatest,
      radial.ringSlope,
    );
    shade(count);
    if (beam) stages.addAntenna(levels, placement.turns, count, beamRows, beam.rows.length / 4);
    if (control) {
      const { dbm, exponent, maxDbm, minDbm, referenceM, stationXM, stationYM } = control;
      const offset = DOUBLINGS_PER_DB * (dbm - maxDbm) - exponent * Math.log2(referenceM);
      stages.addPowerControl(
        levels,
        placement.xs,
        placement.ys,
        count,
        stationXM,
        stationYM,
        offset,
        exponent / 2,
        DOUBLINGS_PER_DB * (minDbm - maxDbm),
      );
    }
    sum.add(
      count,
      first + count > fewest ? () => stages.dropBeyondCount(levels, count, first, laneCounts) : undefined,
    );
  }

  function runFourTrials(firstTrial: number): void {
    let [fewest, most] = [Infinity, 0];
    for (let lane = 0; lane < LANES; lane++) {
      const count = streams.countOf(firstTrial + lane);
      kernel.heap.words[laneCounts / 4 + lane] = count;
      fewest = Math.min(fewest, count);
      most = Math.max(most, count);
    }
    channel.start(firstTrial);
    drawField?.(field);
    placement.start(firstTrial);
    residual?.start(firstTrial);
    sum.start(firstTrial);
    for (let done = 0; done < most; done += CHUNK) addChunk(done, Math.min(CHUNK, most - done), fewest);
  }

  return (first, count) => {
    const samplesMw = new Float64Array(count);
    // Trials always run in the same groups of four: an exclusion zone makes lanes share their redraws.
    for (let trial = first - (first % LANES); trial < first + count; trial += LANES) {
      runFourTrials(trial);
      for (let lane = Math.max(0, first - trial); lane < LANES && trial + lane < first + count; lane++) {
        samplesMw[trial + lane - first] = referenceMw * sum.total(lane);
      }
    }
    return samplesMw;
  };
}
