import { InputError, linearToDb, type Seed } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import type { Answer, Experiment, Findings, Questions, TrialSummary } from "@shadowfield/numerics/parts";
import { extrapolationWarnings } from "../approximations/extrapolation.js";
import { createEngine } from "../engine/engine.js";
import { momentsOf } from "../moments/moments.js";
import { type Plan, Planner } from "../plan/planner.js";
import { linkBudget } from "../scenario/link-budget.js";
import { parseScenario } from "../scenario/scenario.js";
import { convolvedLaw } from "./convolved-law.js";
import { biasBoundOf, gridReport, methodOf, methodWarnings, widthWarnings } from "./describe.js";
import { simulatedLaw, summarize } from "./distribution.js";
import { type InterferenceOptions, optionFields, settingsOf } from "./options.js";
import type { InterferenceDistribution } from "./result.js";
import { batchTrials, countTrials, groupsOf } from "./simulation.js";
import { INDEPENDENT_WORK_NS, mapOf, whatToSimulate } from "./wishes.js";

/** The independent answer has a plan only where it cannot be convolved. */
interface Plans {
  readonly correlated: Plan;
  readonly independent?: Plan;
}

const { method, resolution, reuse, extrapolateFrom, matching, independent } = optionFields;

/** The options of `aggregateInterference` that a study takes. */
export const interferenceOptionsField = objectField({
  method,
  resolution,
  reuse,
  extrapolateFrom,
  matching,
  independent,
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
  const plansOf = (isGuess: boolean): Plans => ({
    correlated: new Planner(simulated, budget, { ...wishes, isGuess }).plan(trials),
    ...(simulatesIndependent && {
      independent: new Planner(scenario, budget, {
        method: "independent",
        budgetNs: INDEPENDENT_WORK_NS,
      }).plan(trials),
    }),
  });

  function findings(plans: Plans, summary: TrialSummary, { quantiles, thresholds }: Questions): Findings {
    const asked = { ...settings, quantiles, thresholdsDbm: thresholds };
    const moments = momentsOf(scenario, budget);
    const mapped = mapOf(scenario, settings, () => moments);
    const counted = { plan: plans.correlated, trials, histogram: summary.histogram("correlated") };
    const distribution = summarize(simulatedLaw(counted, mapped), asked);
    const independentLaw = plans.independent
      ? simulatedLaw({ plan: plans.independent, trials, histogram: summary.histogram("independent") })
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
        biasBound: mapped ? null : biasBoundOf(counted),
        reuse: plans.correlated.reuse,
        ...gridReport(counted),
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
    costNs: () => Object.values(plansOf(true)).reduce((sum, { costNs }) => sum + costNs / trials, 0),
    plan: () => plansOf(false),
    start(plans) {
      const runs = (Object.entries(plans) as [keyof Plans, Plan][]).map(([name, plan]) => {
        const job = { sampling: plan.sampling, reuse: plan.reuse, seed };
        return { name, plan, engine: createEngine(name === "correlated" ? simulated : scenario, job) };
      });
      return {
        batch: batchTrials(plans.correlated),
        run(first, count, summary) {
          for (const { name, plan, engine } of runs)
            countTrials(summary.histogram(name, groupsOf(plan)), plan, first, engine(first, count));
        },
      };
    },
    findings,
  };
}
