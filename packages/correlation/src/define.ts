import { defineKind, type KindDefinition, type ModelKind, type Point } from "@shadowfield/core";
import { requireKeys } from "@shadowfield/core/parts";
import type { CorrelationModel, Dependence, Dimensions, DistanceModel } from "./api.js";

/** What a theorem or a known layout says about a model. */
export type Feasibility =
  | { readonly feasible: true; readonly reason: string }
  | {
      readonly feasible: false;
      /** The layout in words, as the subject of "give a matrix with a negative eigenvalue". */
      readonly reason: string;
      /** Absent if it has too many points to be of use. */
      readonly layout?: () => Point[];
    };

/** What is known about a model, so that no search need find it out. */
export interface Facts {
  /** What the correlation is a function of. Absent if that is not known. */
  readonly dependsOn?: Dependence;
  /** Undefined where only a search can tell. */
  feasibility(dimensions: Dimensions): Feasibility | undefined;
  /** The models that it is made of. */
  readonly parts?: readonly CorrelationModel[];
}

/** The literature on a kind of model. */
export interface About {
  /** One sentence, for lists and the JSON Schema. */
  readonly summary: string;
  /** In the parameters' names, with d the distance, angle the angle in degrees and R the ratio in dB. */
  readonly formula: string;
  /** A limit on the parameters that their ranges do not show. */
  readonly constraint?: string;
  /** Who published it, and when. */
  readonly source: string;
  /** Its number in Szyszkowicz, Yanikomeroglu and Thompson (2010), if it is among their 21. */
  readonly equation?: number;
  /** The plausibility criteria that their Table I marks as violated, always or for some parameters. */
  readonly publishedViolations?: {
    readonly always: readonly number[];
    readonly sometimes?: readonly number[];
  };
  /** Typical parameters, which the command line starts from and the catalogue's tests use. */
  readonly example: object;
}

const DEFINITION_KEYS = [
  "kind",
  "parameters",
  "behaviour",
  "summary",
  "formula",
  "constraint",
  "source",
  "equation",
  "publishedViolations",
  "example",
];

/** Builds correlation models of one kind. */
export type CorrelationKind<Kind extends string, Options, Model = CorrelationModel> = ModelKind<
  Kind,
  Options,
  Omit<Model, "kind">
> & { readonly about: About };

/** What makes up a kind of correlation model. */
export interface CorrelationDefinition<Kind extends string, Options, Behaviour>
  extends About, KindDefinition<Kind, Options, Behaviour> {
  /** Typical parameters. */
  readonly example: Options & object;
}

/** By the model's function, so that a copy with another function in its place inherits no proof. */
const facts = new WeakMap<object, Facts & Partial<Pick<DistanceModel, "at">>>();

/** Undefined for a model of the user's own. */
export const factsOf = (model: CorrelationModel) => facts.get(model.between);

/**
 * The `feasibility` of a model that a theorem proves in every dimension. The claim is trusted, and no search is run.
 * @example
 * provedBy("It is a mixture of Gaussian models.")().feasible; // true
 */
export const provedBy = (reason: string) => (): Feasibility => ({ feasible: true, reason });

/** The `feasibility` of a model that a known layout breaks. */
export const disprovedBy = (reason: string, layout?: () => Point[]) => (): Feasibility => ({
  feasible: false,
  reason,
  layout,
});

/** Defines a kind of correlation model. Its checks, JSON, schema, tests and docs follow from the definition. */
export function defineCorrelation<
  const Kind extends string,
  Options,
  Model extends CorrelationModel = CorrelationModel,
>({
  kind,
  parameters,
  behaviour,
  ...about
}: CorrelationDefinition<Kind, Options, Omit<Model, "kind"> & Facts>): CorrelationKind<Kind, Options, Model> {
  requireKeys("", about, DEFINITION_KEYS);
  const create = defineKind<Kind, Options, Omit<Model, "kind">>({
    kind,
    summary: about.summary,
    parameters,
    behaviour(values, pathOf) {
      const { dependsOn, feasibility, parts, ...methods } = behaviour(values, pathOf);
      const model = methods as unknown as Model & Partial<DistanceModel>;
      facts.set(model.between, { dependsOn, feasibility, parts, at: model.at });
      return model;
    },
  });
  return Object.assign(create, { about });
}

/**
 * {@link defineCorrelation} for a function of distance alone.
 * @example
 * const hyperbolic = defineDistanceModel({
 *   kind: "hyperbolic",
 *   summary: "Falls as the inverse of the distance.",
 *   formula: "1 / (1 + d / scaleM)",
 *   source: "Gneiting and Schlather (2004)",
 *   parameters: { scaleM: numberField({ above: 0 }) },
 *   example: { scaleM: 20 },
 *   behaviour: ({ scaleM }) => ({
 *     at: (distanceM) => 1 / (1 + distanceM / scaleM),
 *     feasibility: provedBy("It is a mixture of exponential models."),
 *   }),
 * });
 * hyperbolic({ scaleM: 20 }).at(60); // 0.25
 */
export function defineDistanceModel<const Kind extends string, Options>(
  definition: CorrelationDefinition<Kind, Options, Pick<DistanceModel, "at"> & Facts>,
): CorrelationKind<Kind, Options, DistanceModel> {
  return defineCorrelation<Kind, Options, DistanceModel>({
    ...definition,
    behaviour(parameters, pathOf) {
      const { at, ...known } = definition.behaviour(parameters, pathOf);
      return { dependsOn: "distance", ...known, at, between: ({ distanceM }) => at(distanceM) };
    },
  });
}
