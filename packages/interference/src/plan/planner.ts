import { InputError } from "@shadowfield/core";
import { fieldError, isModelOf } from "@shadowfield/core/parts";
import { NO_REUSE, type Reuse, type Sampling, triangleWidthsOf } from "../engine/job.js";
import { kernelCanDraw } from "../kernel/fresh-layout-engine.js";
import type { Region } from "../layouts/api.js";
import { fixed } from "../layouts/fixed.js";
import { regionOf } from "../layouts/regions.js";
import { MAX_POLAR_NOISE, polarGrid, type PolarGridOptions, polarGridSize } from "../polar/polar-field.js";
import type { TriangleWidths } from "../polar/widths.js";
import { isOfDistance } from "../scenario/dependence.js";
import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { obstacleTo, refusal, SAMPLING_METHODS, type SamplingMethod } from "./applicability.js";
import { type Bias, type Calibration, finiteCountBias, gridPilot, NO_BIAS } from "./bias.js";
import { costModel, type CostModel } from "./cost.js";
import { gridFamily, type GridFamily, paperGrid } from "./grids.js";
import { NEIGHBOUR_COUNTS, neighbourPilot } from "./neighbour-pilot.js";

/** What the caller has fixed. The planner chooses the rest. */
export interface Wishes {
  readonly method: Exclude<SamplingMethod, "cells"> | "auto" | "independent";
  readonly resolution?: number;
  readonly reuse?: Reuse;
  /** The work that a run may take when no number of trials is given. */
  readonly budgetNs: number;
  /** Takes the best case for granted instead of running pilots, which gives a cost at once but no safe plan. */
  readonly isGuess?: boolean;
}

/** One way to run. */
export interface Plan {
  readonly sampling: Sampling;
  readonly reuse: Reuse;
  readonly trials: number;
  readonly costNs: number;
  /** In standard errors of one trial. */
  readonly bias: Bias;
}

/** A bias this large, a third of the half-width, would leave a 95 % interval covering 90 %. */
export const MAX_BIAS_IN_STANDARD_ERRORS = 0.65;
/** These size the pilot run when the number of trials is open, and when the grid is given and only a warning is at stake. */
const TYPICAL_TRIALS = 4e5;
const WARNING_TRIALS = 1.5e5;
/** Reuse that the planner chooses leaves at least this many blocks, whose spread gives the interval. */
const MIN_BLOCKS = 32;

/** They stop at 400, since fewer than 368 cannot bound the 99 % level. */
const DEFAULT_TRIALS = [1e5, 1e4, 1e3, 100, 10]
  .flatMap((decade) => [10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1.2].map((step) => step * decade))
  .filter((trials) => trials >= 400);
/** A layout that is a single point stays one cell however fine the grid, so refining for free needs an end. */
const MAX_FREE_FINENESS = 100;
const TRIALS_PER_LAYOUT = [1, ...Array.from({ length: 15 }, (_, i) => 4 << i)];

export const isUnbiasedAt = ({ bias }: Plan, trials: number) =>
  bias.bound * Math.sqrt(trials) <= MAX_BIAS_IN_STANDARD_ERRORS;

function least<T>(items: readonly T[], score: (item: T) => number): T {
  return items.reduce((best, item) => (score(item) < score(best) ? item : best));
}

/** Chooses method, grid, reuse and number of trials. Its choices depend on the scenario and the wishes alone. */
export class Planner {
  private readonly cost: CostModel;
  private readonly methods: readonly Exclude<Wishes["method"], "auto">[];
  private family?: GridFamily;
  private countBias?: Bias;

  constructor(
    private readonly scenario: Scenario,
    private readonly budget: LinkBudget,
    private readonly wishes: Wishes,
  ) {
    const { method, reuse } = wishes;
    const asked = method === "auto" ? SAMPLING_METHODS : [method];
    this.methods = asked.filter(
      (candidate) => candidate === "independent" || !obstacleTo(candidate, scenario, reuse),
    );
    if (this.methods.length === 0) {
      const nearest = (
        method === "auto"
          ? triangleWidthsOf(scenario) || isOfDistance(scenario)
            ? "field"
            : "cholesky"
          : method
      ) as SamplingMethod;
      throw new InputError(refusal(nearest, obstacleTo(nearest, scenario, reuse) as string, scenario, reuse));
    }
    if (wishes.resolution && isOfDistance(scenario))
      throw fieldError("resolution", "sets the polar grid, and a model of distance uses none. Leave it out.");
    this.cost = costModel(scenario, budget);
  }

  /** The fastest unbiased way to run `trials`; or, without them, the most accurate one within the budget. */
  plan(trials?: number): Plan {
    const plans: Plan[] = [];
    const gridMethods = this.methods.filter((method) => method === "field" || method === "limit");
    for (const method of this.methods) {
      if (method !== "field" && method !== "limit")
        plans.push(...this.withReuses(trials, () => ({ sampling: { method }, bias: NO_BIAS })));
    }
    // A pilot run is worth its time only if the method would win with the least bias that the pilot could find.
    const hopefuls = gridMethods.map((method) => {
      if (isOfDistance(this.scenario)) return this.byNeighbours(trials);
      const { resolution } = this.wishes;
      const family = this.gridFamily();
      const trialsAhead = resolution
        ? Math.min(trials ?? Infinity, WARNING_TRIALS)
        : (trials ?? TYPICAL_TRIALS);
      const pilot = gridPilot(this.scenario, method, family, trialsAhead, !resolution && family.order === 2);
      const plansWith = (base: Calibration) =>
        this.withReuses(trials, (count) => this.gridFor(method, count, base), pilot.costNs);
      return { atBest: plansWith(pilot.floor), measured: () => plansWith(pilot.run()) };
    });
    for (;;) {
      const best = this.best([...plans, ...hopefuls.flatMap(({ atBest }) => atBest)], trials);
      const index = hopefuls.findIndex(({ atBest }) => atBest.includes(best));
      if (index < 0 || this.wishes.isGuess) return best;
      plans.push(...hopefuls.splice(index, 1)[0].measured());
    }
  }

  /** The field method of a model of distance, with each number of neighbours. */
  private byNeighbours(trials: number | undefined) {
    const pilot = neighbourPilot(this.scenario);
    const plansWith = (biases: readonly Bias[]) =>
      NEIGHBOUR_COUNTS.flatMap((neighbours, i) =>
        this.withReuses(
          trials,
          () => ({ sampling: { method: "neighbours", neighbours }, bias: biases[i] }),
          pilot.costNs,
        ),
      );
    return { atBest: plansWith(NEIGHBOUR_COUNTS.map(() => NO_BIAS)), measured: () => plansWith(pilot.run()) };
  }

  private gridFamily(): GridFamily {
    if (this.family) return this.family;
    const widths = triangleWidthsOf(this.scenario) as TriangleWidths;
    // Building the grid refuses one that is too large, before any pilot runs.
    if (this.wishes.resolution)
      polarGrid(paperGrid(this.scenario, this.budget, widths, this.wishes.resolution));
    return (this.family = gridFamily(this.scenario, this.budget, widths));
  }

  /** The coarsest grid whose bias is small enough for this many trials, or the finest there is. */
  private gridFor(
    method: "field" | "limit",
    trials: number,
    { blend, bias: baseBias }: Calibration,
  ): Pick<Plan, "sampling" | "bias"> {
    const { scenario, budget, wishes } = this;
    const family = this.gridFamily();
    const other =
      method === "limit"
        ? (this.countBias ??= finiteCountBias(regionOf(scenario.layout) as Region, scenario, budget, family))
        : NO_BIAS;
    let grid: PolarGridOptions;
    if (wishes.resolution)
      grid = paperGrid(scenario, budget, triangleWidthsOf(scenario) as TriangleWidths, wishes.resolution);
    else {
      const allowed = MAX_BIAS_IN_STANDARD_ERRORS / Math.sqrt(trials);
      // Where the count's bias alone is too much, a finer grid cannot make up for it.
      const left = other.bound < 0.9 * allowed ? allowed - other.bound : allowed;
      let fineness = Math.max(1, (baseBias.bound / left) ** (1 / family.order));
      // Among many interferers the field is a small part of the work, and a finer one comes almost free.
      while (
        method === "field" &&
        fineness < MAX_FREE_FINENESS &&
        polarGridSize(family.at(1.2 * fineness)).noise < Math.min(3e4, scenario.interferers / 10)
      )
        fineness *= 1.2;
      // At fixed positions the bias falls so slowly that the grid would outgrow the exact sampler's work without end.
      const mostNoise = Math.min(
        MAX_POLAR_NOISE,
        family.order === 1 ? 2e4 + 100 * scenario.interferers : Infinity,
      );
      while (fineness > 1 && polarGridSize(family.at(fineness, blend)).noise > mostNoise) fineness /= 1.1;
      grid = family.at(fineness, blend);
    }
    const shrinkage = family.finenessOf(grid) ** -family.order;
    return {
      sampling: { method, grid },
      bias: {
        estimate: other.estimate + shrinkage * baseBias.estimate,
        bound: other.bound + shrinkage * baseBias.bound,
      },
    };
  }

  /** One plan for each number of trials and each amount of reuse that is open to choice. */
  private withReuses(
    trials: number | undefined,
    samplingFor: (trials: number) => Pick<Plan, "sampling" | "bias">,
    setUpNs = 0,
  ): Plan[] {
    const { scenario, wishes } = this;
    return (trials ? [trials] : DEFAULT_TRIALS).flatMap((count) => {
      const { sampling, bias } = samplingFor(count);
      const layoutsAreFree =
        sampling.method === "limit" ||
        isModelOf(scenario.layout, fixed) ||
        ((sampling.method === "field" || sampling.method === "independent") && kernelCanDraw(scenario));
      const reuses = wishes.reuse
        ? [wishes.reuse]
        : TRIALS_PER_LAYOUT.filter((m) => m === 1 || (!layoutsAreFree && count / m >= MIN_BLOCKS)).map(
            (m) => ({ ...NO_REUSE, trialsPerLayout: m }),
          );
      const plans = reuses.map((reuse) => ({
        sampling,
        bias,
        reuse,
        trials: count,
        costNs: setUpNs + this.cost(sampling, reuse, count),
      }));
      if (!trials) return plans;
      // A caller who counts the trials gets independent ones, unless that would be slow.
      const bearableNs = Math.max(wishes.budgetNs, 2 * Math.min(...plans.map(({ costNs }) => costNs)));
      return plans.filter(({ costNs }) => costNs <= bearableNs).slice(0, 1);
    });
  }

  /** A guess at what the trials are worth. The more interferers, the less of the spread is due to their layout. */
  private worthOf({ trials, reuse }: Plan): number {
    const layoutShare = regionOf(this.scenario.layout)
      ? 0.3 / Math.max(1, this.scenario.interferers) ** 0.6
      : 0.2;
    return trials / (1 + (reuse.trialsPerLayout - 1) * layoutShare);
  }

  private best(all: readonly Plan[], trials: number | undefined): Plan {
    const { method, resolution, budgetNs } = this.wishes;
    // A caller who asks for the limit or for a resolution is warned of the bias, not given fewer trials to hide it.
    const unbiased =
      method === "limit" || resolution ? all : all.filter((plan) => isUnbiasedAt(plan, plan.trials));
    if (unbiased.length === 0) return least(all, ({ bias, trials: count }) => bias.bound * Math.sqrt(count));
    if (trials) return least(unbiased, (plan) => plan.costNs / this.worthOf(plan));
    // Where finding neighbours is nearly all the work, three times as much of it buys fifty times the trials.
    const slack = isOfDistance(this.scenario) && this.methods.includes("field") ? 3 : 1.2;
    const bearableNs = Math.max(budgetNs, slack * least(unbiased, ({ costNs }) => costNs).costNs);
    const bearable = unbiased.filter(({ costNs }) => costNs <= bearableNs);
    const greatestWorth = Math.max(...bearable.map((plan) => this.worthOf(plan)));
    return least(
      bearable.filter((plan) => this.worthOf(plan) >= 0.85 * greatestWorth),
      (plan) => plan.costNs / this.worthOf(plan),
    );
  }
}
