import { NEPERS_PER_DB } from "@shadowfield/core";
import { NO_REUSE } from "../../engine/job.js";
import { MAX_BIAS_IN_STANDARD_ERRORS, type Plan } from "../../plan/planner.js";
import type { LinkBudget } from "../../scenario/link-budget.js";
import type { Scenario } from "../../scenario/scenario.js";
import { CellBuilder, type CellRecipe, type Grain, mixtureOf, rememberCells, SCOUT_CUTS } from "../builder.js";
import { total } from "../model.js";
import { pushesFor } from "../push/pushes.js";
import { BODY, growthAt, shiftOf, shiftRates, understatement } from "./cell-bias.js";
import { Pilot, rounded } from "./pilot.js";
import { type Levels, type Scout, scoutOf } from "./scout.js";
import { errorsUnder, tuneShares } from "./tuning.js";

export interface CellWishes extends Levels {
  readonly isIndependent: boolean;
  /** Whether to use importance sampling; or only where the trials would leave a level with few beyond it. */
  readonly weighting: boolean | "if rare";
  /** The width that the intervals should reach, at any cost. Without it they get `defaultWidthDb`, within the budget. */
  readonly widthDb?: number;
  readonly budgetNs: number;
}

/** A level is rare if its tail holds less than this, and plain trials would put fewer than that many in it. */
const RARE = 0.005;
const ENOUGH_HITS = 1000;
const isRare = (p: number) => Math.min(p, 1 - p) < RARE;

/** The width of the interval that a default run gives the level at `p`, if it can. */
export const defaultWidthDb = (p: number) => (isRare(p) ? 0.3 : 0.2);

/** The share of that width at which a plan aims, since a pilot predicts it only roughly. */
const AIM = 0.9;
/** A default run with rare levels gets this many times the budget. */
const RARE_BUDGET = 1.6;
const [MIN_TRIALS, MAX_TRIALS] = [10_000, 1e6];
const [MAX_CUTS, MAX_DRAWN] = [1279, 8192];
/** The pool's part of the bias that is allowed. Drawing more costs less than cutting more. */
const POOL_PART = 0.2;
/** So many interferers cost next to nothing beside the field, and are drawn unless their risk is below this. */
const [FREE_DRAWN, NO_RISK] = [48, 1e-6];
/** A table this short gets a cell for each device, and so no bias. */
const FREE_CUTS = 160;
const PILOT = { share: 1 / 8, least: 2000, most: 40_000 };

/** Chooses the cells, the pool, the pushes and the number of trials. Its choices depend on the scenario and the wishes alone. */
export class CellPlanner {
  readonly builder: CellBuilder;
  private knownScout?: Scout;
  private readonly plans = new Map<number | undefined, Plan>();

  constructor(
    scenario: Scenario,
    budget: LinkBudget,
    private readonly wishes: CellWishes,
  ) {
    this.builder = new CellBuilder(scenario, budget, wishes.isIndependent);
  }

  private get scout(): Scout {
    return (this.knownScout ??= scoutOf(this.builder, this.wishes));
  }

  /** Whether so many plain trials would leave a level asked for with few beyond it. */
  static hasRareQuantile(quantiles: readonly number[], trials: number): boolean {
    return quantiles.some((p) => isRare(p) && trials * Math.min(p, 1 - p) < ENOUGH_HITS);
  }

  hasRareLevel(trials: number): boolean {
    const { quantiles, thresholdsDbm } = this.wishes;
    return CellPlanner.hasRareQuantile(thresholdsDbm.length > 0 ? this.scout.probabilities : quantiles, trials);
  }

  /** The way to run `trials`; or, without them, as many as the wishes call for. */
  plan(trials?: number): Plan {
    if (!this.plans.has(trials)) this.plans.set(trials, this.measuredPlan(trials));
    return this.plans.get(trials) as Plan;
  }

  /** What `plan` should cost and whether it should be unbiased, from the scout alone. */
  forecast(trials?: number): { costNs: number; trials: number; isUnbiased: boolean } {
    const { pilot, used } = this.scout;
    const needs = this.needsOf(pilot, used, this.isWeighted(trials));
    const { grain, count, allowed } = this.sized(needs, trials, 1);
    const { ofCells } = shiftRates(this.builder, grain);
    const isUnbiased = ofCells * this.builder.ground.partition.errorAfter(grain.cuts) <= allowed;
    return { costNs: count * this.trialNs(grain, needs), trials: count, isUnbiased };
  }

  private isWeighted(trials?: number): boolean {
    const { weighting } = this.wishes;
    return weighting === "if rare" ? this.hasRareLevel(trials ?? MAX_TRIALS) : weighting;
  }

  /** From a pilot: the pushes' shares by place, the trials that the widths need, and the bias that a shift of 1 is. */
  private needsOf(pilot: Pilot, used: readonly number[], isWeighted: boolean) {
    const { probabilities, rungs } = this.scout;
    const probes = probabilities.map((p) => ({
      p,
      goal: (AIM * NEPERS_PER_DB * (this.wishes.widthDb ?? defaultWidthDb(p))) / 3.92,
    }));
    const tuned = isWeighted ? tuneShares(pilot, probes) : [];
    const shares = new Array<number>(isWeighted ? 4 * rungs.length : 0).fill(0);
    tuned.forEach((share, j) => (shares[used[j]] = rounded(share)));
    const errors = isWeighted ? errorsUnder(pilot, tuned, probes) : probabilities.map((p) => Math.sqrt(p * (1 - p)));
    // In nepers. A level on a jump of the law, or one that the pilot did not reach, has none.
    const levelErrors = probes.map(({ p }, k) => errors[k] * pilot.slopeAt(p) || 0);
    return {
      shares,
      trials: Math.max(...probes.map(({ goal }, k) => (levelErrors[k] / goal) ** 2)),
      sensitivity: Math.max(1, ...probes.map(({ p }, k) => (levelErrors[k] > 0 ? growthAt(p) / levelErrors[k] : 0))),
    };
  }

  /** The coarsest grain whose shift is at most `allowed`, or the finest there is. */
  private grainFor(allowed: number): Grain {
    const { builder } = this;
    const { partition, nodes } = builder.ground;
    const { outline } = this.scout;
    const { ofCells, ofPool } = shiftRates(builder, { outline });
    const pooling = builder.pooling(outline);
    const isShort = nodes.kind === "listed" && nodes.length <= FREE_CUTS;
    const needed = pooling.rankFor((POOL_PART * allowed) / ofPool, MAX_DRAWN);
    const rank = isShort ? 0 : Math.min(needed, pooling.rankFor(NO_RISK, FREE_DRAWN));
    const left = Math.max(allowed - ofPool * pooling.riskAt(rank), (1 - POOL_PART) * allowed);
    const cuts = partition.cutsFor(isShort ? 0 : (0.97 * left) / ofCells, MAX_CUTS);
    return { outline, rank, cuts: Math.max(SCOUT_CUTS, cuts) };
  }

  private trialNs({ cuts, outline, rank }: Grain, { shares }: { shares: readonly number[] }): number {
    const { ground } = this.builder;
    const { devices, clusters } = this.builder.pooling(outline).drawnAt(rank);
    const cells = ground.partition.cellsAfter(cuts);
    const pushes = shares.filter((share) => share > 0).length;
    const deviceNs = 12 + 1.2 * pushes + 10 * ground.gains.tables.length + (clusters > 0 ? 50 : 0);
    return 1200 + 60 * pushes + cells * (9 + 0.5 * pushes + 0.04 * cells) + devices * deviceNs + clusters * 600;
  }

  /** A default run gives up trials until they, and the model that is fine enough for them, fit the budget. */
  private sized(needs: ReturnType<CellPlanner["needsOf"]>, trials: number | undefined, excess: number) {
    const { widthDb, budgetNs } = this.wishes;
    const isOpen = trials === undefined && widthDb === undefined;
    const mostNs = budgetNs * (this.scout.probabilities.some(isRare) ? RARE_BUDGET : 1);
    const wanted = Math.min(isOpen ? MAX_TRIALS : 1e11, Math.max(MIN_TRIALS, needs.trials));
    for (let count = trials ?? 1000 * Math.ceil(wanted / 1000); ; count = 100 * Math.floor(count / 120)) {
      const allowed = MAX_BIAS_IN_STANDARD_ERRORS / (excess * needs.sensitivity * Math.sqrt(count));
      const grain = this.grainFor(allowed);
      const isBearable = count * this.trialNs(grain, needs) <= mostNs && grain.cuts < MAX_CUTS;
      if (!isOpen || isBearable || count < PILOT.least) return { grain, count, allowed };
    }
  }

  private made(grain: Grain, shares: readonly number[]) {
    const assembly = this.builder.assembly(grain);
    const rungs = shares.length > 0 ? this.scout.rungs : [];
    return { assembly, rungs, places: pushesFor(assembly, this.builder.ground.gains, rungs) };
  }

  /** Plans from the scout, tries that model in a pilot, and plans again if the pilot finds more bias than it should. */
  private measuredPlan(trials?: number): Plan {
    const { builder, scout } = this;
    const isWeighted = this.isWeighted(trials);
    const needs = this.needsOf(scout.pilot, scout.used, isWeighted);
    let { grain, count } = this.sized(needs, trials, 1);
    let { assembly, rungs, places } = this.made(grain, needs.shares);
    let excess = 1;
    if (count >= 2 * PILOT.least) {
      const mixture = mixtureOf(places, needs.shares);
      const length = Math.min(PILOT.most, Math.max(PILOT.least, Math.ceil(PILOT.share * count)));
      const pilot = new Pilot(assembly.model, mixture, length, "model");
      const difference = scout.shift - shiftOf(builder, grain);
      excess = understatement(scout.pilot, pilot, difference, [...BODY, ...scout.probabilities]);
      if (excess > 1) {
        ({ grain, count } = this.sized(needs, trials, excess));
        ({ assembly, rungs, places } = this.made(grain, needs.shares));
      }
    }
    const { shares, sensitivity } = needs;
    const { size, probabilities } = builder.ground.nodes;
    const drawn = size * total(assembly.model.devices.sites.probabilities);
    const pooled = Math.round(Math.max(0, size * total(probabilities) - drawn));
    const report = { count: assembly.model.cellCount, drawn: Math.round(drawn), pooled };
    const sampling: CellRecipe = { method: "cells", isIndependent: this.wishes.isIndependent, ...grain, rungs, shares, report };
    rememberCells(sampling, { ...assembly, ground: builder.ground, mixture: mixtureOf(places, shares) });
    const bound = excess * sensitivity * shiftOf(builder, grain);
    return {
      sampling,
      reuse: NO_REUSE,
      trials: count,
      costNs: rounded(count * this.trialNs(grain, needs)),
      bias: { estimate: rounded(0.7 * bound), bound: rounded(bound) },
    };
  }
}
