import { NEPERS_PER_DB } from "@shadowfield/core";
import { NO_REUSE } from "../../engine/job.js";
import { MAX_BIAS_IN_STANDARD_ERRORS, type Plan } from "../../plan/planner.js";
import type { LinkBudget } from "../../scenario/link-budget.js";
import type { Scenario } from "../../scenario/scenario.js";
import {
  CellBuilder,
  type CellRecipe,
  type Grain,
  mixtureOf,
  rememberCells,
  SCOUT_CUTS,
} from "../builder.js";
import { total } from "../model.js";
import { pushesFor } from "../push/pushes.js";
import { BIAS_MARGIN, BODY, growthAt, shiftOf, shiftRates, understatement } from "./cell-bias.js";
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

/** What the levels asked for need. */
interface Needs {
  /** The pushes' shares of the trials, by place. */
  readonly shares: readonly number[];
  /** The trials that the widths call for, and the shift of the median that they leave room for. */
  readonly trials: number;
  readonly shift: number;
  /** The greatest bias, in standard errors of one trial, for each unit of that shift. */
  readonly sensitivity: number;
}

/** A level is rare if its tail holds less than this, and plain trials would put fewer than that many in it. */
const RARE = 0.005;
const ENOUGH_HITS = 1000;
const isRare = (p: number) => Math.min(p, 1 - p) < RARE;

/** The width of the interval that a default run gives the level at `p`, if it can. */
export const defaultWidthDb = (p: number) => (isRare(p) ? 0.3 : 0.2);

/** A default run with rare levels gets this many times the budget. */
const RARE_BUDGET = 1.6;
const [MIN_TRIALS, MAX_TRIALS] = [20_000, 1e6];
const MAX_DRAWN = 8192;
/** Building takes the square of the cells' number in time and memory, which only a width that was asked for is worth. */
const MAX_CUTS = { byDefault: 1279, forWidth: 2559 };
/** The parts of the allowed bias that the pool may be given. */
const POOL_PARTS = [0.03, 0.1, 0.25];
/** To work out the covariance of two cells, and their part of the factor and the pushes. */
const PAIR_NS = 2500;
/** And all that is done for each node of a clustered layout. */
const NODE_NS = 50_000;
/** So many interferers cost next to nothing beside the field, and are drawn unless their risk is below this. */
const [FREE_DRAWN, NO_RISK] = [48, 1e-6];
/** A table this short gets a cell for each device, and so no bias. */
const FREE_CUTS = 160;
const PILOT = { share: 1 / 12, least: 2000, most: 40_000 };

/** Chooses the cells, the pool, the pushes and the number of trials. Its choices depend on the scenario and the wishes alone. */
export class CellPlanner {
  readonly builder: CellBuilder;
  private knownScout?: Scout;
  private readonly needs: Needs[] = [];
  private readonly plans = new Map<number | undefined, Plan>();

  constructor(
    scenario: Scenario,
    budget: LinkBudget,
    private readonly wishes: CellWishes,
  ) {
    this.builder = new CellBuilder(scenario, budget, wishes.isIndependent);
  }

  private get maxCuts(): number {
    return this.wishes.widthDb === undefined ? MAX_CUTS.byDefault : MAX_CUTS.forWidth;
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
    return CellPlanner.hasRareQuantile(
      thresholdsDbm.length > 0 ? this.scout.probabilities : quantiles,
      trials,
    );
  }

  /** The way to run `trials`; or, without them, as many as the wishes call for. */
  plan(trials?: number): Plan {
    if (!this.plans.has(trials)) this.plans.set(trials, this.measuredPlan(trials));
    return this.plans.get(trials) as Plan;
  }

  /** What `plan` should cost, whether it should be unbiased, and how many times too wide its intervals, from the scout alone. */
  forecast(trials?: number): { costNs: number; trials: number; isUnbiased: boolean; widening: number } {
    const needs = this.needsOf(this.isWeighted(trials));
    const { grain, count, allowed, widening } = this.sized(needs, trials, 1);
    const { ofCells } = shiftRates(this.builder, grain);
    const isUnbiased = ofCells * this.builder.ground.partition.errorAfter(grain.cuts) <= allowed;
    return { costNs: this.costNs(grain, count, needs), trials: count, isUnbiased, widening };
  }

  private isWeighted(trials?: number): boolean {
    const { weighting } = this.wishes;
    return weighting === "if rare" ? this.hasRareLevel(trials ?? MAX_TRIALS) : weighting;
  }

  private needsOf(isWeighted: boolean): Needs {
    return (this.needs[Number(isWeighted)] ??= this.measuredNeeds(isWeighted));
  }

  private measuredNeeds(isWeighted: boolean): Needs {
    const { probabilities, rungs, pilot, used } = this.scout;
    const halfWidthAt = (p: number) => (NEPERS_PER_DB * (this.wishes.widthDb ?? defaultWidthDb(p))) / 2;
    const probes = probabilities.map((p) => ({
      p,
      goal: halfWidthAt(p) / 1.96,
    }));
    const tuned = isWeighted ? tuneShares(pilot, probes) : [];
    const shares = new Array<number>(isWeighted ? 4 * rungs.length : 0).fill(0);
    tuned.forEach((share, j) => (shares[used[j]] = rounded(share)));
    const errors = isWeighted
      ? errorsUnder(pilot, tuned, probes)
      : probabilities.map((p) => Math.sqrt(p * (1 - p)));
    // In nepers. A level on a jump of the law, or one that the pilot did not reach, has none.
    const levelErrors = probes.map(({ p }, k) => errors[k] * pilot.slopeAt(p) || 0);
    return {
      shares,
      trials: Math.max(...probes.map(({ goal }, k) => (levelErrors[k] / goal) ** 2)),
      shift: Math.min(...probabilities.map((p) => (0.98 * halfWidthAt(p)) / (BIAS_MARGIN * growthAt(p)))),
      sensitivity: Math.max(
        1,
        ...probes.map(({ p }, k) => (levelErrors[k] > 0 ? growthAt(p) / levelErrors[k] : 0)),
      ),
    };
  }

  /** The cheapest grain for so many trials whose shift is at most `allowed`, or the finest there is. */
  private grainFor(allowed: number, trials: number, needs: Needs): Grain {
    const { builder } = this;
    const { partition, nodes } = builder.ground;
    const { outline } = this.scout;
    if (nodes.kind === "listed" && nodes.length <= FREE_CUTS) return { outline, rank: 0, cuts: FREE_CUTS };
    const { ofCells, ofPool } = shiftRates(builder, { outline });
    const pooling = builder.pooling(outline);
    const freeRank = pooling.rankFor(NO_RISK, FREE_DRAWN);
    const grains = POOL_PARTS.map((part) => {
      const rank = Math.min(freeRank, pooling.rankFor((part * allowed) / ofPool, MAX_DRAWN));
      const left = Math.max(allowed - ofPool * pooling.riskAt(rank), (1 - part) * allowed);
      return {
        outline,
        rank,
        cuts: Math.max(SCOUT_CUTS, partition.cutsFor((0.96 * left) / ofCells, this.maxCuts)),
      };
    });
    const costOf = (grain: Grain) =>
      grain.cuts < this.maxCuts ? this.costNs(grain, trials, needs) : Infinity;
    return grains.reduce((best, grain) => (costOf(grain) < costOf(best) ? grain : best));
  }

  /** Of building a model, and of so many of its trials. */
  private costNs(
    { cuts, outline, rank }: Grain,
    trials: number,
    { shares }: Needs,
    buildNs = PAIR_NS,
  ): number {
    const { ground } = this.builder;
    const { devices, clusters } = this.builder.pooling(outline).drawnAt(rank);
    const cells = ground.partition.cellsAfter(cuts);
    const pushes = shares.filter((share) => share > 0).length;
    const deviceNs = 12 + 1.2 * pushes + 10 * ground.gains.tables.length + (clusters > 0 ? 50 : 0);
    const trialNs =
      1200 + 60 * pushes + cells * (9 + 0.5 * pushes + 0.012 * cells) + devices * deviceNs + clusters * 600;
    return (buildNs * cells ** 2) / 2 + trials * trialNs;
  }

  /** Without a number of trials or a width, the intervals widen until the model and its trials fit the budget. */
  private sized(needs: Needs, trials: number | undefined, excess: number) {
    const { widthDb, budgetNs } = this.wishes;
    if (trials !== undefined) {
      const allowed = MAX_BIAS_IN_STANDARD_ERRORS / (excess * needs.sensitivity * Math.sqrt(trials));
      return { grain: this.grainFor(allowed, trials, needs), count: trials, allowed, widening: 1 };
    }
    const { nodes } = this.builder.ground;
    const setUpNs = nodes.clusters ? NODE_NS * nodes.length : 0;
    const mostNs = Math.max(
      budgetNs / 2,
      budgetNs * (this.scout.probabilities.some(isRare) ? RARE_BUDGET : 1) - setUpNs,
    );
    for (let widening = 1; ; widening *= 1.1) {
      const count =
        100 * Math.ceil(Math.max(MIN_TRIALS, Math.min(MAX_TRIALS, needs.trials)) / widening ** 2 / 100);
      const allowed = (widening * needs.shift) / excess;
      const grain = this.grainFor(allowed, count, needs);
      const isBearable = this.costNs(grain, count, needs) <= mostNs && grain.cuts < this.maxCuts;
      if (widthDb !== undefined || isBearable || count < PILOT.least / 2)
        return { grain, count, allowed, widening };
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
    const needs = this.needsOf(isWeighted);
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
    // The factor's own error is known only once it is made, and must not cost a width that was asked for.
    const overshoot = (excess * shiftOf(builder, grain)) / needs.shift;
    if (this.wishes.widthDb !== undefined && overshoot > 1 && grain.cuts < this.maxCuts) {
      ({ grain, count } = this.sized(needs, trials, excess * overshoot ** 2));
      ({ assembly, rungs, places } = this.made(grain, needs.shares));
    }
    const { shares, sensitivity } = needs;
    const { size, probabilities } = builder.ground.nodes;
    const drawn = size * total(assembly.model.devices.sites.probabilities);
    const pooled = Math.round(Math.max(0, size * total(probabilities) - drawn));
    const report = { count: assembly.model.cellCount, drawn: Math.round(drawn), pooled };
    const shift = rounded(excess * shiftOf(builder, grain));
    const sampling: CellRecipe = {
      method: "cells",
      isIndependent: this.wishes.isIndependent,
      ...grain,
      rungs,
      shares,
      shift,
      report,
    };
    rememberCells(sampling, { ...assembly, ground: builder.ground, mixture: mixtureOf(places, shares) });
    const bound = sensitivity * shift;
    return {
      sampling,
      reuse: NO_REUSE,
      trials: count,
      costNs: rounded(this.costNs(grain, count, needs, 0)),
      bias: { estimate: rounded(bound), bound: rounded(bound) },
    };
  }
}
