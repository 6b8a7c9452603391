import { InputError, isInputError } from "@shadowfield/core";
import { choiceField } from "@shadowfield/core/parts";
import { requireFeasible } from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import {
  parseScenario,
  type ScenarioPresetId,
  scenarioPresets,
  type Scenario,
  SCENARIO_FORMAT_VERSION,
} from "@shadowfield/interference";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import { isObject, jsonOrText, withValue } from "../assign.js";
import { correlationOf } from "../channel.js";
import { overriddenWarnings } from "../device-overrides.js";
import { readInput, sourceName } from "../files.js";
import { readModelFile } from "../model-file.js";
import { listed } from "../terminal.js";
import type { InterferenceFlags } from "./command.js";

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
  const constantSigma = (db: unknown) => (db === undefined ? undefined : { kind: "constant", db });

  if (flags.model !== undefined) {
    const { parameters, warnings: open } = await readModelFile(flags.model, "the scenario's own is used");
    const { sigmaDb, ...others } = parameters;
    for (const [field, value] of Object.entries({ ...others, sigma: constantSigma(sigmaDb) }))
      override(sourceName(flags.model), field, value);
    warnings.push(...open);
  }
  if (flags.positions !== undefined) {
    const { readDevices } = await import("../device-table.js");
    const table = await readDevices(flags.positions, flags, {
      receiver: {
        inMetres: flags.receiver,
        inDegrees: flags.receiver,
        metresName: "--receiver",
        degreesName: "--receiver",
      },
      withIds: true,
    });
    json = { ...json, interferers: undefined };
    override(sourceName(flags.positions), "layout", table.layout);
    warnings.push(...table.warnings);
  } else if (flags.receiver ?? flags.column ?? flags.decimal ?? flags.sheet) {
    throw new InputError(
      "--receiver, --column, --decimal and --sheet describe a table. Give one with --positions, or leave them out.",
    );
  }
  override("--interferers", "interferers", flags.interferers);
  override("--poisson", "count", flags.poisson && "poisson");
  override("--exponent", "pathLoss.exponent", flags.exponent);
  override("--sigma", "sigma", constantSigma(flags.sigma));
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
    const model = correlationOf(json.correlation, { correlation, decorrelation, halfDistance });
    override(
      flags.correlation ? "--correlation" : String(scaleFlag),
      "correlation",
      JSON.parse(JSON.stringify(model)),
    );
  }
  for (const [field, text] of flags.set ?? []) override("--set", field, jsonOrText(text));

  const originsOf = (some: readonly Override[]) => [...new Set(some.map(({ origin }) => origin))];
  const changes = originsOf(overrides.filter(({ field }) => field !== "interferers"));
  const name = changes.length > 0 ? `${base.name} with ${changes.join(", ")}` : base.name;
  if (path === undefined && flags.preset === undefined && flags.positions !== undefined)
    warnings.push(...presetWarnings(json.layout, overrides));
  warnings.push(...overriddenWarnings(json.layout, overrides, flags.positions !== undefined));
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
    const involved = originsOf(overrides.filter(({ field }) => error.message.includes(field)));
    throw new InputError(`${[base.name, ...involved].join(" with ")}: ${error.message}`);
  }
}
