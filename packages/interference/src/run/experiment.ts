import { InputError, linearToDb, type Seed } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import type { Answer, Experiment, Findings, Questions, TrialSummary } from "@shadowfield/numerics/parts";
import { extrapolationWarnings } from "../approximations/extrapolation.js";
import { createEngine } from "../engine/engine.js";
import { momentsOf } from "../moments/moments.js";
import { guessTrialNs, plannerFor, type RunWishes } from "../plan/choice.js";
import type { Plan } from "../plan/planner.js";
import { linkBudget } from "../scenario/link-budget.js";
import { parseScenario, type Scenario } from "../scenario/scenario.js";
import { convolvedLaw } from "./convolved-law.js";
import { biasBoundOf, modelReport, methodOf, methodWarnings, widthWarnings } from "./describe.js";
import { simulatedLaw, summarize } from "./distribution.js";
import { type InterferenceOptions, optionFields, settingsOf } from "./options.js";
import type { InterferenceDistribution } from "./result.js";
import { batchTrials } from "./simulation.js";
import { countTrials, histogramIn } from "./tally.js";
import { independentWishes, mapOf, whatToSimulate } from "./wishes.js";

/** The independent answer has a plan only where it cannot be convolved. */
interface Plans {
  readonly correlated: Plan;
  readonly independent?: Plan;
}

const { method, resolution, reuse, extrapolateFrom, matching, independent, importanceSampling } =
  optionFields;

/** The options of `aggregateInterference` that a study takes. */
export const interferenceOptionsField = objectField({
  method,
  resolution,
  reuse,
  extrapolateFrom,
  matching,
  independent,
  importanceSampling,
});

function answersOf(
  shadowing: Answer["shadowing"],
  { quantiles, exceedances }: InterferenceDistribution,
): Answer[] {
  return [
    ...quantiles.map(({ p, dbm: value, lowDbm: low, highDbm: high }) => ({
      quantity: "interference",
      shadowing,
      p,
      value,
      low,
      high,
      unit: "dBm",
    })),
    ...exceedances.map(({ thresholdDbm: threshold, probability: value, low, high }) => ({
      quantity: "exceedance",
      shadowing,
      threshold,
      value,
      low,
      high,
      unit: "",
    })),
  ];
}

/** The trials of `aggregateInterference`, in pieces. Together they give its numbers. */
export function interferenceExperiment(
  input: unknown,
  options: unknown,
  seed: Seed,
  trials: number,
): Experiment<Plans> {
  const scenario = parseScenario(input);
  const budget = linkBudget(scenario);
  const given = interferenceOptionsField.read(options, "options") as InterferenceOptions;
  const settings = settingsOf({ ...given, seed, trials });
  if (settings.method === "lognormal")
    throw new InputError(
      'The method "lognormal" is a formula, and has no trials to share out. Use another in a study.',
    );
  const { simulated, wishes, simulatesIndependent } = whatToSimulate(
    scenario,
    budget,
    settings,
    settings.method,
  );

  function plansFor(
    { quantiles, thresholds: thresholdsDbm }: Questions = { quantiles: settings.quantiles, thresholds: [] },
  ): Plans {
    const planOf = (of: Scenario, own: RunWishes) =>
      plannerFor(of, budget, { ...own, quantiles, thresholdsDbm }).plan(trials);
    return {
      correlated: planOf(simulated, wishes),
      ...(simulatesIndependent && { independent: planOf(scenario, independentWishes(settings)) }),
    };
  }

  function findings(plans: Plans, summary: TrialSummary, { quantiles, thresholds }: Questions): Findings {
    const asked = { ...settings, quantiles, thresholdsDbm: thresholds };
    const moments = momentsOf(scenario, budget);
    const mapped = mapOf(scenario, settings, () => moments);
    const counted = {
      plan: plans.correlated,
      trials,
      histogram: histogramIn(summary, "correlated", plans.correlated),
    };
    const distribution = summarize(simulatedLaw(counted, mapped), asked);
    const independentLaw = plans.independent
      ? simulatedLaw({
          plan: plans.independent,
          trials,
          histogram: histogramIn(summary, "independent", plans.independent),
        })
      : settings.independent && convolvedLaw(scenario, budget);
    const meanDbm = linearToDb(moments.meanMw);
    return {
      answers: [
        ...answersOf("correlated", distribution),
        {
          quantity: "mean",
          shadowing: "correlated",
          value: meanDbm,
          low: meanDbm,
          high: meanDbm,
          unit: "dBm",
        },
        ...(independentLaw ? answersOf("independent", summarize(independentLaw, asked)) : []),
      ],
      details: {
        method: methodOf(counted),
        biasBound: mapped ? null : biasBoundOf(counted, distribution),
        reuse: plans.correlated.reuse,
        ...modelReport(counted),
        ...(mapped && { extrapolation: mapped }),
      },
      warnings: [
        ...methodWarnings(counted, simulated, asked),
        ...widthWarnings(counted, distribution, asked),
        ...(mapped ? extrapolationWarnings(mapped) : []),
      ],
    };
  }

  return {
    costNs: () =>
      guessTrialNs(simulated, budget, wishes, trials) +
      (simulatesIndependent ? guessTrialNs(scenario, budget, independentWishes(settings), trials) : 0),
    plan: plansFor,
    start(plans) {
      const runs = (Object.entries(plans) as [keyof Plans, Plan][]).map(([name, plan]) => {
        const job = { sampling: plan.sampling, reuse: plan.reuse, seed };
        return { name, plan, engine: createEngine(name === "correlated" ? simulated : scenario, job) };
      });
      return {
        batch: batchTrials(plans.correlated),
        run(first, count, summary) {
          for (const { name, plan, engine } of runs)
            countTrials(histogramIn(summary, name, plan), plan, first, count, engine(first, count));
        },
      };
    },
    findings,
  };
}
