import type {
  Antenna,
  AntennaJson,
  Fading,
  FadingJson,
  PathLoss,
  PathLossJson,
  Sigma,
  SigmaJson,
} from "@shadowfield/channel";
import {
  antennaField,
  antennaKinds,
  fadingField,
  fadingKinds,
  pathLossField,
  pathLossKinds,
  sigmaField,
  sigmaKinds,
  spreadField,
} from "@shadowfield/channel/parts";
import {
  choiceField,
  InputError,
  type JsonSchema,
  numberField,
  orNone,
  withDefault,
} from "@shadowfield/core";
import {
  asJson,
  describeValue,
  fieldError,
  isModelOf,
  type JsonRecord,
  objectField,
  requireNumber,
  requireObject,
  textField,
} from "@shadowfield/core/parts";
import {
  type CorrelationInput,
  type CorrelationJson,
  type CorrelationModel,
  dependenceOf,
  requireFeasible,
} from "@shadowfield/correlation";
import { correlationField, isBuiltIn } from "@shadowfield/correlation/parts";
import type { WithModel } from "@shadowfield/model";
import { channelModelField, knownParts } from "@shadowfield/model/parts";
import type { Layout } from "../layouts/api.js";
import { layoutField, type LayoutJson, layoutKinds } from "../layouts/catalogue.js";
import { centersOf, clustered } from "../layouts/clustered.js";
import { fixed } from "../layouts/fixed.js";
import { regionOf } from "../layouts/regions.js";
import {
  constantPower,
  type Power,
  powerField,
  type PowerJson,
  powerKinds,
  probabilityField,
} from "./power.js";

/** The version of the scenario format that this package writes. */
export const SCENARIO_FORMAT_VERSION = 1;

/**
 * Interferers around a receiver at the origin. Each model is given as the JSON of a built-in kind, or as an
 * object of your own that implements the model's interface.
 */
export interface ScenarioInput {
  readonly formatVersion?: number;
  /** A note for people; it changes nothing. */
  readonly description?: string | null;
  /** How many there are, or on average for a Poisson count. A fixed layout brings its own number. */
  readonly interferers?: number;
  /** Default `"fixed"`. */
  readonly count?: "fixed" | "poisson";
  /** Where the interferers are. */
  readonly layout: LayoutJson | Layout;
  /** From an interferer to the receiver. */
  readonly pathLoss: PathLossJson | PathLoss;
  /** The spatially correlated part of the shadowing. */
  readonly sigma: SigmaJson | Sigma;
  /** Standard deviation of the independent part. Default 0 dB. */
  readonly nuggetDb?: number;
  /** Of the shadowing on two interferers' paths. It must be feasible. */
  readonly correlation: CorrelationJson | CorrelationInput;
  /** Default: a constant 0 dBm. */
  readonly power?: PowerJson | Power;
  /** The probability that an interferer transmits in a trial, on top of what `power` says. Default 1. */
  readonly activity?: number;
  /** Small-scale fading. Default: none. */
  readonly fading?: FadingJson | Fading | null;
  /** The receive antenna. Default: 0 dB in all directions. */
  readonly antenna?: AntennaJson | Antenna | null;
}

/** A scenario whose channel is a whole `model`. Each part that the model knows replaces the scenario's own. */
export type ModelScenario = WithModel<ScenarioInput, "pathLoss" | "sigma" | "correlation">;

/** A checked scenario, with every default filled in and every model ready to use. */
export interface Scenario extends Required<ScenarioInput> {
  /** Draws the interferers' positions. */
  readonly layout: Layout;
  /** Gives the loss at a distance. */
  readonly pathLoss: PathLoss;
  /** Gives the correlated spread at a distance. */
  readonly sigma: Sigma;
  /** Gives the correlation of two paths. */
  readonly correlation: CorrelationModel;
  /** Gives each transmit level. */
  readonly power: Power;
  /** `null` for none. */
  readonly fading: Fading | null;
  /** `null` for 0 dB in all directions. */
  readonly antenna: Antenna | null;
}

const scenarioField = objectField<
  Omit<Scenario, "interferers"> & { interferers: number | null; $schema: string | null }
>({
  $schema: orNone(textField()),
  formatVersion: withDefault(
    numberField({
      integer: true,
      min: 1,
      max: SCENARIO_FORMAT_VERSION,
      remedy: "A newer format needs a newer shadowfield.",
    }),
    SCENARIO_FORMAT_VERSION,
  ),
  description: orNone(textField()),
  interferers: orNone(numberField({ above: 0, max: 1e12 })),
  count: withDefault(choiceField(["fixed", "poisson"]), "fixed"),
  layout: layoutField,
  pathLoss: pathLossField,
  sigma: sigmaField,
  nuggetDb: withDefault(spreadField, 0),
  correlation: correlationField,
  power: withDefault(powerField, constantPower({ dbm: 0 })),
  activity: withDefault(probabilityField, 1),
  fading: orNone(fadingField),
  antenna: orNone(antennaField),
});

/** The JSON Schema of a scenario file, also published as `@shadowfield/interference/scenario.schema.json`. */
export const scenarioSchema: JsonSchema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "shadowfield interference scenario",
  ...scenarioField.schema,
  required: ["formatVersion", ...(scenarioField.schema.required as string[])],
};

function countOf(interferers: number | null, count: Scenario["count"], layout: Layout): number {
  if (!isModelOf(layout, fixed)) {
    if (interferers === null) throw fieldError("interferers", "is missing. Say how many there are.");
    return requireNumber("interferers", interferers, { integer: count === "fixed" });
  }
  const { length } = layout.positionsM;
  if (count === "poisson") {
    throw new InputError(
      'Fixed positions cannot have a "poisson" count. To switch them off at random, set activity.',
    );
  }
  if (interferers !== null && interferers !== length) {
    throw fieldError(
      "interferers",
      `is ${interferers}, but the layout fixes ${length} positions. Leave interferers out.`,
    );
  }
  return length;
}

function requireClearance({ layout, pathLoss, correlation }: Scenario): void {
  if (layout.extent.minRadiusM > 0) return;
  if (isModelOf(layout, fixed)) {
    const ignoresDirection = ["nothing", "distance", "offset"].includes(dependenceOf(correlation));
    const hasLoss = layout.lossesDb !== null || Number.isFinite(pathLoss.lossDb(0));
    if (hasLoss && ignoresDirection && layout.extent.maxRadiusM > 0) return;
    const index = layout.positionsM.findIndex(([x, y]) => x * x + y * y === 0);
    const named = layout.ids ? `, ${describeValue(layout.ids[index])},` : "";
    throw new InputError(
      `Position ${index + 1} of the layout${named} is on the receiver at (0, 0), where a path has no length or direction. Move or remove it.`,
    );
  }
  if (Number.isFinite(pathLoss.lossDb(0))) return;
  const remedy = isModelOf(layout, clustered)
    ? "Keep layout.centers farther from the receiver than layout.radiusM"
    : `Set layout.${"exclusionRadiusM" in layout ? "exclusionRadiusM" : "minRadiusM"} above 0`;
  throw new InputError(
    `The layout reaches the receiver at (0, 0), where the "${pathLoss.kind}" path loss is singular, so the interference ` +
      `has no bound. ${remedy}, or hold the loss constant near the receiver with pathLoss.minDistanceM.`,
  );
}

/** The scenario with the parts that its `model` knows, if it has one, in place of its own. */
export function withScenarioModel(input: unknown): JsonRecord {
  const { model: given, ...scenario } = requireObject("", input);
  if (given === undefined) return scenario;
  const model = channelModelField.read(given, "model");
  const { sigmaDb, ...others } = knownParts(model);
  const { exponent, powerDbm } = model;
  return {
    ...scenario,
    ...others,
    ...(typeof exponent === "number" && {
      pathLoss: { ...asJson(scenario.pathLoss ?? { kind: "log-distance" }), exponent },
    }),
    ...(sigmaDb !== undefined && { sigma: { kind: "constant", db: sigmaDb } }),
    ...(typeof powerDbm === "number" && { power: { kind: "constant", dbm: powerDbm } }),
  };
}

/**
 * Checks a scenario and fills in its defaults. `JSON.stringify` turns the result back into a scenario file.
 * @throws RangeError or TypeError that names the field, the cause and the remedy.
 */
export function parseScenario(input: unknown): Scenario {
  const { $schema, ...given } = scenarioField.read(withScenarioModel(input), "");
  void $schema;
  const scenario = { ...given, interferers: countOf(given.interferers, given.count, given.layout) };
  requireFeasible(scenario.correlation);
  requireClearance(scenario);
  return Object.freeze(scenario);
}

/** True if every model is built in, so that the scenario survives being sent to a thread as JSON. */
export function isPortable({
  layout,
  pathLoss,
  sigma,
  correlation,
  power,
  fading,
  antenna,
}: Scenario): boolean {
  return (
    isModelOf(layout, layoutKinds) &&
    (!isModelOf(layout, clustered) || regionOf(centersOf(layout)) !== undefined) &&
    isModelOf(pathLoss, pathLossKinds) &&
    isModelOf(sigma, sigmaKinds) &&
    isBuiltIn(correlation) &&
    isModelOf(power, powerKinds) &&
    (fading === null || isModelOf(fading, fadingKinds)) &&
    (antenna === null || isModelOf(antenna, antennaKinds))
  );
}
