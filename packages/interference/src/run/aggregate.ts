import { linearToDb } from "@shadowfield/core";
import { requireFeasible } from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import { clusterLognormal, lognormalLaw, lognormalWarnings } from "../approximations/cluster-lognormal.js";
import { extrapolationWarnings } from "../approximations/extrapolation.js";
import { NO_REUSE } from "../engine/job.js";
import { type InterferenceMoments, momentsOf } from "../moments/moments.js";
import { obstacleTo } from "../plan/applicability.js";
import { plannerFor, type RunWishes } from "../plan/choice.js";
import type { Plan } from "../plan/planner.js";
import { linkBudget, type LinkBudget } from "../scenario/link-budget.js";
import {
  type ModelScenario,
  parseScenario,
  type Scenario,
  type ScenarioInput,
  withScenarioModel,
} from "../scenario/scenario.js";
import type { InterferenceShares } from "../shares/api.js";
import { sharesOf } from "../shares/shares.js";
import { convolvedLaw } from "./convolved-law.js";
import {
  biasBoundOf,
  methodOf,
  methodReason,
  methodWarnings,
  modelReport,
  widthWarnings,
} from "./describe.js";
import { mapPower, simulatedLaw, summarize, UNCHANGED } from "./distribution.js";
import { type Executor, onThisThread } from "./executor.js";
import {
  type InterferenceOptions,
  MAX_KEPT_SAMPLES,
  MAX_TRIALS,
  type Settings,
  settingsOf,
} from "./options.js";
import { runToDefaultWidths, runToPrecision } from "./precision.js";
import { type IndependentAnswer, type InterferenceResult, RESULT_FORMAT_VERSION } from "./result.js";
import { Simulation, type SimulationContext } from "./simulation.js";
import { independentWishes, mapOf, whatToSimulate } from "./wishes.js";

const WORK_AFTER_ABORT_NS = 0.1e9;

/** One request, checked. */
interface Request {
  readonly scenario: Scenario;
  readonly budget: LinkBudget;
  readonly settings: Settings;
  readonly executor: Executor;
}

async function simulate(
  { scenario, budget, settings, executor }: Request,
  wishes: RunWishes,
): Promise<Simulation> {
  const { seed, trials, precisionDb, quantiles, keepSamples } = settings;
  const planner = plannerFor(scenario, budget, wishes);
  const context: SimulationContext = {
    scenario,
    seed,
    executor,
    keepSamples,
    stage: wishes.method === "independent" ? "independent trials" : "trials",
    onProgress: settings.onProgress ?? undefined,
    signal: settings.signal ?? undefined,
  };
  if (precisionDb !== null) {
    const maxTrials = trials ?? (keepSamples ? MAX_KEPT_SAMPLES : MAX_TRIALS);
    return runToPrecision(planner, context, { widthDb: precisionDb, probabilities: quantiles, maxTrials });
  }
  const simulation = new Simulation(planner.plan(trials ?? undefined), context);
  const isOpen = trials === null && simulation.plan.sampling.method === "cells";
  await (isOpen ? runToDefaultWidths(simulation, quantiles) : simulation.runTo(simulation.plan.trials));
  return simulation;
}

async function independentAnswer(
  request: Request,
  warnings: string[],
): Promise<{ independent?: IndependentAnswer }> {
  const { scenario, budget, settings } = request;
  if (!settings.independent) return {};
  const convolved = convolvedLaw(scenario, budget);
  if (convolved) return { independent: { method: "convolution", ...summarize(convolved, settings) } };
  const hurried = settings.signal?.aborted === true;
  const own = { ...settings, keepSamples: false, ...(hurried && { trials: null, precisionDb: null }) };
  const simulation = await simulate(
    { ...request, settings: own },
    {
      ...independentWishes(own),
      ...(hurried && { budgetNs: WORK_AFTER_ABORT_NS, cellBudgetNs: WORK_AFTER_ABORT_NS }),
    },
  );
  if (simulation.trials === 0) return {};
  const distribution = summarize(simulatedLaw(simulation), settings);
  warnings.push(...widthWarnings(simulation, distribution, own));
  return { independent: { method: "simulation", ...distribution } };
}

/** Shares take a run of their own, which a caller who never reads them is spared. */
function withShares(
  result: InterferenceResult,
  { scenario, budget, settings }: Request,
  plan?: Plan,
): InterferenceResult {
  if (!settings.shares || result.interrupted || obstacleTo("cells", scenario)) return result;
  let known: InterferenceShares | undefined;
  return Object.defineProperty(result, "shares", {
    enumerable: true,
    configurable: true,
    get: () => (known ??= sharesOf(scenario, budget, result, settings.seed, plan)),
  });
}

function byLognormal({ scenario, budget, settings }: Request, warnings: string[]) {
  const lognormal = clusterLognormal(scenario, budget);
  warnings.push(...lognormalWarnings(lognormal, scenario, budget));
  return {
    method: "lognormal" as const,
    methodReason: "as requested; a heuristic formula, whose own error the intervals leave out",
    biasBound: null,
    reuse: NO_REUSE,
    lognormal,
    ...summarize(lognormalLaw(lognormal), settings),
    plan: undefined,
  };
}

async function bySimulation(
  request: Request,
  method: RunWishes["method"],
  moments: () => InterferenceMoments,
  warnings: string[],
) {
  const { scenario, budget, settings } = request;
  const { simulated, wishes } = whatToSimulate(scenario, budget, settings, method);
  const mapped = mapOf(scenario, settings, moments);
  const simulation = await simulate({ ...request, scenario: simulated }, wishes);
  if (simulation.trials === 0) settings.signal?.throwIfAborted();
  const distribution = summarize(simulatedLaw(simulation, mapped), settings);
  warnings.push(
    ...methodWarnings(simulation, simulated, settings),
    ...widthWarnings(simulation, distribution, settings),
  );
  if (mapped) warnings.push(...extrapolationWarnings(mapped));
  const sampled = settings.keepSamples ? await simulation.withoutWeights() : undefined;
  return {
    method: methodOf(simulation),
    methodReason: methodReason(simulation, simulated, settings),
    biasBound: mapped ? null : biasBoundOf(simulation, distribution),
    reuse: simulation.plan.reuse,
    ...modelReport(simulation),
    ...(mapped && { extrapolation: mapped }),
    ...distribution,
    plan: mapped ? undefined : simulation.plan,
    ...(sampled && {
      samplesDbm: sampled.samplesDbm((sampleMw) => mapPower(mapped ?? UNCHANGED, sampleMw)),
    }),
  };
}

export async function aggregateWith(
  executor: Executor,
  given: ScenarioInput | ModelScenario,
  options: InterferenceOptions,
): Promise<InterferenceResult> {
  const input = withScenarioModel(given);
  const settings = settingsOf(options);
  const { repair } = settings;
  const repaired =
    repair && requireFeasible(correlationField.read(input.correlation, "correlation"), { repair });
  const scenario = parseScenario(repaired ? { ...input, correlation: repaired.model } : input);
  const budget = linkBudget(scenario);
  const request = { scenario, budget, settings, executor };
  const { method, seed, signal } = settings;
  signal?.throwIfAborted();
  // The moments wait, so that a method which cannot run is refused at once.
  let known: InterferenceMoments | undefined;
  const moments = () => (known ??= momentsOf(scenario, budget));
  const warnings = [...(repaired?.warnings ?? [])];
  const { plan, ...correlated } =
    method === "lognormal"
      ? byLognormal(request, warnings)
      : await bySimulation(request, method, moments, warnings);
  const independent = await independentAnswer(request, warnings);
  const interrupted = signal?.aborted === true;
  if (interrupted)
    warnings.unshift(`Interrupted: this is the result of the first ${correlated.trials} trials.`);
  const result = {
    formatVersion: RESULT_FORMAT_VERSION,
    seed,
    interferers: scenario.interferers,
    meanDbm: linearToDb(moments().meanMw),
    ...correlated,
    ...independent,
    moments: moments(),
    interrupted,
    warnings,
  };
  return withShares(result, request, plan);
}

/**
 * The distribution of the interference that a scenario's interferers put on the receiver. It runs on the calling
 * thread; the function of the same name in `@shadowfield/interference/node` gives the same result on several.
 * Aborting the signal resolves with the trials so far, and rejects only if there are none.
 * @throws RangeError or TypeError that names the field, the cause and the remedy.
 * @example
 * const result = await aggregateInterference(scenarioPresets.annulus, { seed: 1, quantiles: [0.99] });
 * result.quantiles[0].dbm; // about −7.9
 */
export function aggregateInterference(
  scenario: ScenarioInput | ModelScenario,
  options: InterferenceOptions = {},
): Promise<InterferenceResult> {
  return aggregateWith(onThisThread, scenario, options);
}
