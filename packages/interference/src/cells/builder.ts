import type { LinkBudget } from "../scenario/link-budget.js";
import type { Scenario } from "../scenario/scenario.js";
import { assemble, type Assembly } from "./build/assemble.js";
import { type CellField, cellField } from "./build/field.js";
import { type Ground, groundOf } from "./build/ground.js";
import { type Outline, Pooling } from "./build/pooling.js";
import { type Mixture, PLAIN, type Push } from "./model.js";
import { pushesFor } from "./push/pushes.js";
import type { CellsReport } from "./report.js";

/** How fine a model is. */
export interface Grain {
  /** Of the layout into cells. */
  readonly cuts: number;
  /** The outline ranks the interferers, and those from this rank on are drawn. */
  readonly outline: Outline;
  readonly rank: number;
}

/** With the scenario, all that decides the trials of the method `cells`. A study stores it, and each shard builds from it. */
export interface CellRecipe extends Grain {
  readonly method: "cells";
  readonly isIndependent: boolean;
  /** The bound on the bias of its median, in nepers. */
  readonly shift: number;
  /** What it comes to, for the result. */
  readonly report: CellsReport;
  /** The deviates at which importance sampling aims; none for plain trials. */
  readonly rungs: readonly number[];
  /** The share of the trials for each place that `pushesFor` gives. */
  readonly shares: readonly number[];
}

/** A recipe, made. */
export interface Cells extends Assembly {
  readonly ground: Ground;
  readonly mixture: Mixture;
}

/** The field with which the scouting is done. */
export const SCOUT_CUTS = 47;

/** The pushes that exist and have a share, and the place of each. */
export function mixtureOf(places: readonly (Push | undefined)[], shares: readonly number[]) {
  const used = places.flatMap((push, place) => (push && shares[place] > 0 ? [place] : []));
  return {
    pushes: used.map((place) => places[place] as Push),
    shares: used.map((place) => shares[place]),
    used,
  };
}

/** Builds models of one scenario, and keeps the parts that they share. */
export class CellBuilder {
  readonly ground: Ground;
  private readonly fields = new Map<number, CellField>();
  private readonly poolings = new WeakMap<Outline, Pooling>();

  constructor(scenario: Scenario, budget: LinkBudget, isIndependent: boolean) {
    this.ground = groundOf(scenario, budget, isIndependent);
  }

  field(cuts: number): CellField {
    if (!this.fields.has(cuts)) this.fields.set(cuts, cellField(this.ground, cuts));
    return this.fields.get(cuts) as CellField;
  }

  pooling(outline: Outline): Pooling {
    if (!this.poolings.has(outline))
      this.poolings.set(outline, new Pooling(this.ground, this.field(SCOUT_CUTS), outline));
    return this.poolings.get(outline) as Pooling;
  }

  assembly({ cuts, outline, rank }: Grain): Assembly {
    const { ground } = this;
    return assemble(ground, this.field(cuts), this.pooling(outline).drawn(rank, ground.clusters?.placeOf));
  }
}

const made = new WeakMap<CellRecipe, Cells>();

/** Spares the work of making a recipe that its planner has just made. */
export const rememberCells = (recipe: CellRecipe, cells: Cells) => made.set(recipe, cells);

/** The same model without importance sampling. */
export function plainRecipe(recipe: CellRecipe): CellRecipe {
  const [plain, cells] = [{ ...recipe, rungs: [], shares: [] }, made.get(recipe)];
  if (cells) made.set(plain, { ...cells, mixture: PLAIN });
  return plain;
}

export function cellsOf(recipe: CellRecipe, scenario: Scenario, budget: LinkBudget): Cells {
  if (made.has(recipe)) return made.get(recipe) as Cells;
  const builder = new CellBuilder(scenario, budget, recipe.isIndependent);
  const { ground } = builder;
  const assembly = builder.assembly(recipe);
  const cells = {
    ...assembly,
    ground,
    mixture: mixtureOf(pushesFor(assembly, ground.gains, recipe.rungs), recipe.shares),
  };
  made.set(recipe, cells);
  return cells;
}
