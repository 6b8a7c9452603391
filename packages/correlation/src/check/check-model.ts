import { InputError, orNone } from "@shadowfield/core";
import { objectField, requireKeys } from "@shadowfield/core/parts";
import type { CorrelationInput, CorrelationModel, Dimensions } from "../api.js";
import { correlationModel } from "../catalogue.js";
import { factsOf } from "../define.js";
import { type Marginal, marginalField, type MarginalJson } from "../sampling/marginals.js";
import { correlationMap, gaussianModel } from "../sampling/norta.js";
import { feasibleNeighbour, type Neighbour } from "./neighbour.js";
import {
  dimensionsField,
  findWitness,
  type SearchExtent,
  searchFields,
  type SearchOptions,
  spaceFor,
} from "./search.js";
import { checkTheorems } from "./theorems.js";
import { repeatedUntilNegative, type Witness, witnessOn } from "./witness.js";

/**
 * - `proved`: a theorem shows that every layout gives a positive semidefinite matrix.
 * - `disproved`: some layout does not.
 * - `no-violation-found`: none of the layouts tried failed, which proves nothing.
 */
export type Verdict = "proved" | "disproved" | "no-violation-found";

/** How to check a model. */
export interface CheckOptions extends SearchOptions {
  /** Checks instead the Gaussian correlation that the model needs under this marginal. */
  readonly marginal?: Marginal | MarginalJson;
}

/** Whether shadowing can have a model's correlation. */
export interface ModelCheck {
  /** Only `proved` is a guarantee. */
  readonly verdict: Verdict;
  /** `null` if no violation was found. */
  readonly feasible: boolean | null;
  readonly dimensions: Dimensions;
  /** The proof, the witness or the search, in a sentence. */
  readonly reason: string;
  /** Present when disproved, unless the layout would need over 1000 points or fail by less than rounding. */
  readonly witness: Witness | null;
  /** Present when disproved, except under a marginal. */
  readonly neighbour: Neighbour | null;
  /** `null` if the verdict was known without one. */
  readonly search: SearchExtent | null;
  readonly warnings: readonly string[];
}

const MAX_KNOWN_POINTS = 1002;

const sentence = (text: string) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const failureOf = (layout: string) => `${layout} give a correlation matrix with a negative eigenvalue`;

/**
 * Tells whether a model is feasible. Built-in models, and combinations of feasible ones, have a known answer. Any
 * other is searched for a witness, and so can be disproved but never proved.
 * @example
 * checkModel({ kind: "angle-stepwise" }).witness?.minEigenvalue; // -0.0135
 * checkModel(({ distanceM }) => 1 / (1 + distanceM / 20)).verdict; // "no-violation-found"
 */
export function checkModel(input: CorrelationInput, options: CheckOptions = {}): ModelCheck {
  const given = correlationModel(input);
  const { marginal } = objectField({ ...searchFields, marginal: orNone(marginalField) }).read(options, "");
  const dimensions = spaceFor(given, options.dimensions ?? 2);
  const model = marginal ? gaussianModel(given, marginal) : given;
  const known = factsOf(model)?.feasibility(dimensions);
  const blank = { dimensions, witness: null, neighbour: null, search: null, warnings: [] };
  const disproved = (reason: string) => ({
    verdict: "disproved" as const,
    feasible: false,
    ...blank,
    reason: sentence(failureOf(reason)),
    neighbour: marginal ? null : feasibleNeighbour(model),
  });
  if (known?.feasible) return { verdict: "proved", feasible: true, ...blank, reason: known.reason };
  if (known) {
    const points = known.layout && repeatedUntilNegative(model, known.layout(), MAX_KNOWN_POINTS);
    if (points) return { ...disproved(known.reason), witness: witnessOn(model, points) };
    const warning =
      "The violation is so slight that a witness needs over 1000 points, or is lost in rounding.";
    return { ...disproved(known.reason), warnings: [warning] };
  }
  const { maxPoints, seed, onProgress, signal } = options;
  const { witness, ...search } = findWitness(model, { dimensions, maxPoints, seed, onProgress, signal });
  const warnings =
    search.skipped > 0
      ? [`The model throws or has no finite value on ${search.skipped} of the layouts, which were left out.`]
      : [];
  if (witness) {
    const found = {
      ...disproved(`the ${witness.points.length} points of the witness`),
      witness,
      search,
      warnings,
    };
    if (!marginal || witness.points.length > 2) return found;
    return {
      ...found,
      reason: `The model goes below ${correlationMap(marginal).lowest.toFixed(4)}, the least correlation that two values with this marginal can have.`,
    };
  }
  const reason = `None of ${search.layouts} layouts of up to ${search.largestLayout} points gave a negative eigenvalue. That is evidence, not proof.`;
  const contradictions = checkTheorems(model, { dimensions })
    .filter(({ holds, role }) => !holds && role !== "sufficient")
    .map(
      ({ detail }) => `${detail} So the model is very likely infeasible, on a larger layout than was tried.`,
    );
  return {
    verdict: "no-violation-found",
    feasible: null,
    ...blank,
    reason,
    search,
    warnings: [...contradictions, ...warnings],
  };
}

/** The `feasible` of {@link checkModel} where it is known without a search, and `null` elsewhere. It costs nothing. */
export function knownFeasibility(
  input: CorrelationInput,
  options: Pick<SearchOptions, "dimensions"> = {},
): boolean | null {
  const { dimensions } = objectField({ dimensions: dimensionsField }).read(options, "");
  const model = correlationModel(input);
  return factsOf(model)?.feasibility(spaceFor(model, dimensions))?.feasible ?? null;
}

/** Layouts up to this size take a tenth of a second, and expose every infeasible model of the 2010 paper. */
const QUICK_POINTS = 64;
const searched = new WeakMap<CorrelationModel, Map<Dimensions, string | null>>();

/** Why the model is infeasible, or `null` if it is proved feasible or survives a quick search. */
export function infeasibilityOf(model: CorrelationModel, wanted: Dimensions): string | null {
  const dimensions = spaceFor(model, wanted);
  const known = factsOf(model)?.feasibility(dimensions);
  if (known) return known.feasible ? null : failureOf(known.reason);
  const answers = searched.get(model) ?? new Map<Dimensions, string | null>();
  if (!answers.has(dimensions)) {
    const { witness } = findWitness(model, { dimensions, maxPoints: dimensions === 3 ? 343 : QUICK_POINTS });
    searched.set(
      model,
      answers.set(dimensions, witness && failureOf(`${witness.points.length} points that checkModel lists`)),
    );
  }
  return answers.get(dimensions) ?? null;
}

export function infeasibleError(model: CorrelationModel, reason: string, repairAdvice: string): InputError {
  return new InputError(
    `The correlation model "${model.kind}" is infeasible (not positive semidefinite): ${reason}, so no shadowing can have it. ` +
      `Use ${JSON.stringify(feasibleNeighbour(model).model)} instead, or ${repairAdvice}.`,
  );
}

/** What a generator does with a model that it is given. */
export interface FeasibleOptions {
  /** Default 2. */
  readonly dimensions?: Dimensions;
  /** Replaces an infeasible model by its {@link feasibleNeighbour}, where it would otherwise be refused. */
  readonly repair?: "neighbour" | null;
}

/** A model that a generator can use. */
export interface FeasibleModel {
  /** The one given, or its replacement. */
  readonly model: CorrelationModel;
  /** Says so if the model was replaced. */
  readonly warnings: readonly string[];
}

/**
 * The gate of every generator. A model whose verdict is not known gets a short search.
 * @throws RangeError for an infeasible model, naming a feasible one of similar shape.
 */
export function requireFeasible(input: CorrelationInput, options: FeasibleOptions = {}): FeasibleModel {
  const { dimensions = 2, repair } = requireKeys("", options, ["dimensions", "repair"]);
  const model = correlationModel(input);
  const reason = infeasibilityOf(model, dimensionsField.read(dimensions, "dimensions") as Dimensions);
  if (reason === null) return { model, warnings: [] };
  if (repair !== "neighbour")
    throw infeasibleError(model, reason, 'ask for the repair "neighbour" to have that done');
  const neighbour = feasibleNeighbour(model);
  const warning = `The model "${model.kind}" is infeasible and was replaced by ${JSON.stringify(neighbour.model)}, whose correlation differs by ${neighbour.rmsDifference.toFixed(3)} rms and at most ${neighbour.largestDifference.toFixed(2)}.`;
  return { model: correlationModel(neighbour.model), warnings: [warning] };
}
