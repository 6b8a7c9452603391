import { choiceField, InputError, isInputError } from "@shadowfield/core";
import { asJson, isObject, listed, withValue } from "@shadowfield/core/parts";
import { type ModelDescription, requireFeasible } from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import {
  parseScenario,
  type Scenario,
  SCENARIO_FORMAT_VERSION,
  type ScenarioPresetId,
  scenarioPresets,
} from "@shadowfield/interference";
import { overriddenWarnings, withScenarioModel } from "@shadowfield/interference/parts";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import { readInput, sourceName } from "@shadowfield/io/parts/node";
import { NO_CORRELATION } from "@shadowfield/model/parts";
import { readModelFile, withFlags } from "../kit/channel.js";
import { jsonOrText } from "../kit/flags.js";
import type { InterferenceFlags } from "./flags.js";

/** A scenario with its name for the report. */
export interface LoadedScenario {
  readonly scenario: Scenario;
  readonly name: string;
  readonly warnings: readonly string[];
}

/** A change to the scenario, and where it came from. */
interface Override {
  readonly origin: string;
  /** The top-level field that it changes. */
  readonly field: string;
  /** True if it replaces all of that field. */
  readonly isWhole: boolean;
}

/** The parts of a scenario that a table needs, with the list of the layout that stands in for each. */
const NEEDED = [
  { field: "power", name: "transmit level", list: "powersDbm" },
  { field: "pathLoss", name: "path loss", list: "lossesDb" },
  { field: "sigma", name: "sigma", list: "sigmasDb" },
  { field: "correlation", name: "correlation" },
];

/** Says what a table, given without a scenario, takes from the default preset. */
function presetWarnings(layout: unknown, overrides: readonly Override[]): string[] {
  const open = NEEDED.filter(
    ({ field, list }) =>
      !(list && isObject(layout) && layout[list]) &&
      !overrides.some((override) => override.field === field && override.isWhole),
  ).map(({ field, name }) =>
    overrides.some((override) => override.field === field) ? `the rest of the ${name}` : `the ${name}`,
  );
  if (open.length === 0) return [];
  const [verb, them] = open.length === 1 ? ["comes", "it"] : ["come", "them"];
  return [
    `No scenario was named, so ${listed(open)} ${verb} from the annulus preset. --print-scenario shows ${them}.`,
  ];
}

async function baseOf(
  path: string | undefined,
  preset: string | undefined,
): Promise<{ name: string; file: JsonObject; warnings: string[] }> {
  if (path !== undefined && preset !== undefined)
    throw new InputError(`Give either a scenario file (${path}) or --preset, not both.`);
  if (path !== undefined) {
    const name = sourceName(path);
    const format = { name: "scenario", version: SCENARIO_FORMAT_VERSION };
    const { file, warnings } = readVersionedJson(await readInput(path), { source: name, format });
    if ("sigmaDb" in file && !("layout" in file))
      throw new InputError(`${name} is a model file, not a scenario. Give it with --model.`);
    return { name, file, warnings };
  }
  const chosen = choiceField(Object.keys(scenarioPresets) as ScenarioPresetId[]).read(
    preset ?? "annulus",
    "--preset",
  );
  return { name: `preset ${chosen}`, file: { ...scenarioPresets[chosen] }, warnings: [] };
}

/** Flags override the model file, and it overrides the scenario. */
export async function loadScenario(
  path: string | undefined,
  flags: InterferenceFlags,
): Promise<LoadedScenario> {
  const base = await baseOf(path, flags.preset);
  const { warnings } = base;
  const overrides: Override[] = [];
  let json = base.file;
  function override(origin: string, field: string, value: unknown): void {
    if (value === undefined) return;
    const keys = field.split(".");
    overrides.push({ origin, field: keys[0], isWhole: keys.length === 1 || keys[1] === "kind" });
    json = withValue(json, keys, value) as JsonObject;
  }

  if (flags.model !== undefined) {
    const model = await readModelFile(flags.model, "the scenario's own is used");
    for (const [field, value] of Object.entries(withScenarioModel({ model })))
      override(sourceName(flags.model), field, value);
    warnings.push(...(model.warnings ?? []));
  }
  if (flags.positions !== undefined) {
    const table = await (await import("./devices.js")).readPositions(flags.positions, flags);
    json = { ...json, interferers: undefined };
    override(sourceName(flags.positions), "layout", table.layout);
    warnings.push(...table.warnings);
  } else if (flags.receiver ?? flags.column ?? flags.decimal ?? flags.sheet ?? flags.where ?? flags.missing) {
    throw new InputError(
      "--receiver, --column, --decimal, --sheet, --missing and --where describe a table. Give one with --positions, or leave them out.",
    );
  }
  override("--interferers", "interferers", flags.interferers);
  override("--poisson", "count", flags.poisson && "poisson");
  override("--exponent", "pathLoss.exponent", flags.exponent);
  override("--sigma", "sigma", flags.sigma === undefined ? undefined : { kind: "constant", db: flags.sigma });
  override("--nugget", "nuggetDb", flags.nugget);
  const { decorrelation, halfDistance } = flags;
  const scaleFlag =
    decorrelation !== undefined
      ? "--decorrelation"
      : halfDistance !== undefined
        ? "--half-distance"
        : undefined;
  if (flags.correlation ?? scaleFlag) {
    // A model without a scale, such as one of angle, gives way to the exponential.
    const hasScale = JSON.stringify(json.correlation ?? {}).includes('"decorrelationM"');
    const correlation = flags.correlation ?? (hasScale ? undefined : "exponential");
    const own = { correlation: hasScale ? (json.correlation as ModelDescription) : null };
    const model = withFlags(own, { correlation, decorrelation, halfDistance }).correlation ?? NO_CORRELATION;
    override(
      flags.correlation ? "--correlation" : String(scaleFlag),
      "correlation",
      asJson(correlationField.read(model, "correlation")),
    );
  }
  for (const [field, text] of flags.set ?? []) override("--set", field, jsonOrText(text));

  const originsOf = (some: readonly Override[]) => [...new Set(some.map(({ origin }) => origin))];
  const changes = originsOf(overrides.filter(({ field }) => field !== "interferers"));
  const name = changes.length > 0 ? `${base.name} with ${changes.join(", ")}` : base.name;
  if (path === undefined && flags.preset === undefined && flags.positions !== undefined)
    warnings.push(...presetWarnings(json.layout, overrides));
  warnings.push(
    ...overriddenWarnings(json.layout, overrides, (column, list) =>
      flags.positions === undefined
        ? `in layout.${list}. To leave those out, pass --set layout.${list}=null`
        : `in the table. To leave that column out, pass --column ${column}=none`,
    ),
  );
  try {
    if (flags.repair) {
      const repaired = requireFeasible(correlationField.read(json.correlation, "correlation"), {
        repair: flags.repair,
      });
      json = { ...json, correlation: repaired.model };
      warnings.push(...repaired.warnings);
    }
    // The description is of the scenario as it was.
    return {
      scenario: parseScenario(changes.length > 0 ? { ...json, description: undefined } : json),
      name,
      warnings,
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const involved = originsOf(
      overrides.filter(
        ({ field }) =>
          (error.path[0] ?? field) === field && (error.path.length > 0 || field !== "interferers"),
      ),
    );
    throw new InputError(`${[base.name, ...involved].join(" with ")}: ${error.message}`);
  }
}
