import type { JsonSchema } from "@shadowfield/core";
import {
  checkModel,
  checkPlausibility,
  correlationKinds,
  correlationModel,
  dependenceOf,
} from "@shadowfield/correlation";
import { knownFeasibility } from "@shadowfield/correlation/parts";
import { jsonOfModel } from "../kit/correlation-text.js";

type Kind = (typeof correlationKinds)[number];

const LIMITS = { exclusiveMinimum: ">", minimum: ">=", exclusiveMaximum: "<", maximum: "<=" };

function domainOf(schema: JsonSchema): string {
  if (schema.$ref) return "a model";
  if (schema.type === "array") return `a list, each ${domainOf(schema.items as JsonSchema)}`;
  if (schema.type === "boolean") return "true or false";
  const limits = Object.entries(LIMITS).filter(([key]) => schema[key] !== undefined);
  return limits.map(([key, sign]) => `${sign} ${schema[key]}`).join(" and ") || "any number";
}

export const exampleModel = ({ kind, about }: Kind) => correlationModel({ kind, ...about.example });

/** What the catalogue says about a kind at its typical parameters, without computing anything. */
export function summarizeKind(entry: Kind) {
  const { summary, formula, constraint = null, source, equation = null } = entry.about;
  const model = exampleModel(entry);
  const example = jsonOfModel(model) ?? {};
  const fields = Object.entries(entry.schema.properties as Record<string, JsonSchema>).filter(
    ([name]) => name !== "kind",
  );
  return {
    kind: entry.kind,
    feasible: knownFeasibility(model),
    feasibleInSpace: knownFeasibility(model, { dimensions: 3 }),
    summary,
    formula,
    dependsOn: dependenceOf(model),
    parameters: fields.map(([name, schema]) => ({
      name,
      domain: domainOf(schema),
      typical: example[name],
      required: !("default" in schema),
    })),
    constraint,
    source,
    equation,
  };
}

/** The summary, with the checks that take a tenth of a second. */
export function describeKind(entry: Kind) {
  const model = exampleModel(entry);
  const { reason, neighbour } = checkModel(model);
  const violated = checkPlausibility(model)
    .filter(({ holds }) => !holds)
    .map(({ number }) => number);
  return {
    ...summarizeKind(entry),
    reason,
    neighbour: neighbour?.model ?? null,
    plausibility: { violated, published: entry.about.publishedViolations ?? null },
  };
}

export type KindDescription = ReturnType<typeof describeKind>;

export const feasibleText = ({ feasible, feasibleInSpace }: ReturnType<typeof summarizeKind>) =>
  !feasible ? "no" : feasibleInSpace ? "yes" : "not in 3-D";

export const violatedText = ({ plausibility }: KindDescription) => plausibility.violated.join(" ") || "none";
