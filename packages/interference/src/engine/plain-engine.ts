import { dbToLinear, type Random } from "@shadowfield/core";
import { drawFromNeighbours } from "@shadowfield/kriging/parts";
import { correlate } from "@shadowfield/linalg";
import { drawGridFree } from "../polar/grid-free.js";
import { drawPolarField } from "../polar/polar-field.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import { gainQuantiles } from "../scenario/random-gain.js";
import type { Scenario } from "../scenario/scenario.js";
import { type Correlator, geometriesOf } from "./geometry.js";
import { channelOfTrial, type Engine, type Job, jobStreams, layoutOfTrial } from "./job.js";

const normals = (count: number, random: Random) => new Float64Array(count).map(() => random.normal());

function unitShadowing(correlator: Correlator, count: number, random: Random): Float64Array {
  switch (correlator.kind) {
    case "field": {
      const field = drawPolarField(correlator.grid, random);
      return new Float64Array(count).map((_, i) => field[correlator.cells[i]]);
    }
    case "exact":
      return drawGridFree(correlator.sampler, random);
    case "neighbours":
      return drawFromNeighbours(correlator.sampler, normals(count, random));
    case "cholesky":
      return correlate(correlator.factor, normals(correlator.factor.rank, random));
    case "independent":
      return normals(count, random);
  }
}

/**
 * The trial in plain double precision. It draws the same random numbers as the kernel, so it is the kernel's
 * oracle trial by trial, and it runs where WebAssembly SIMD does not.
 */
export function plainEngine(scenario: Scenario, fullBudget: LinkBudget, job: Job): Engine {
  const streams = jobStreams(scenario, job);
  const geometries = geometriesOf(scenario, fullBudget, job, streams);
  const { budget } = geometries;
  const gains = gainQuantiles(budget).map((quantiles, factor) => ({
    quantiles,
    streams: streams.gain(factor),
  }));

  function runTrial(trial: number): number {
    const { levelsDbm, sigmasDb, activities, correlator } = geometries.at(layoutOfTrial(trial, job.reuse));
    const units = unitShadowing(
      correlator,
      levelsDbm.length,
      streams.channel.at(channelOfTrial(trial, job.reuse)),
    );
    const residuals = streams.residual.at(trial);
    const receivedDbm = units.map(
      (unit, i) => levelsDbm[i] + sigmasDb[i] * (unit + geometries.residualSd * residuals.normal()),
    );
    for (const { quantiles, streams: gainStreams } of gains) {
      const random = gainStreams.at(trial);
      for (let i = 0; i < receivedDbm.length; i++) {
        const p = random.uniform();
        receivedDbm[i] += p < 0.5 ? quantiles.lowerDb(p) : quantiles.upperDb(1 - p);
      }
    }
    const switches = streams.activity.at(trial);
    return receivedDbm.reduce(
      (sum, dbm, i) =>
        switches.uniform() <= budget.activity * (activities?.[i] ?? 1) ? sum + dbToLinear(dbm) : sum,
      0,
    );
  }
  return (first, count) => new Float64Array(count).map((_, i) => runTrial(first + i));
}
