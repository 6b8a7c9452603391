import { choiceField, type OptionWording } from "@shadowfield/core";
import { fieldError, naming } from "@shadowfield/core/parts";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import { parseModel } from "@shadowfield/model";
import { MODEL_FORMAT, openPartWarnings } from "@shadowfield/model/parts";
import type { InputFile } from "@shadowfield/readings";
import type { StudyOptions } from "./api.js";
import type { Kind } from "./kinds/kind.js";
import type { Sources, TableSource } from "./study-format.js";

/** These say nothing about the numbers. */
const NOTES = ["$schema", "formatVersion", "description"];

/** What a study calls the options of a table. */
const POSITION_KEYS: Readonly<Record<string, string>> = {
  epsg: "positions.crs",
  decimalMark: "positions.decimal",
};
const describeOption: OptionWording = (option, value) =>
  (POSITION_KEYS[option] ?? `positions.${option}`) +
  (value === undefined ? "" : ` as ${JSON.stringify(value)}`);

/** Builds scenarios from a study's preset, scenario, model and positions. Each file is read once. */
export class ScenarioSources {
  readonly warnings: string[] = [];
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly kind: Kind,
    private readonly readFile: NonNullable<StudyOptions["readFile"]>,
  ) {}

  /** Each overrides the one before: the preset, the scenario, the model and the positions. */
  async scenarioOf({ preset, scenario: own, model, positions }: Sources): Promise<JsonObject> {
    const { presets = {} } = this.kind;
    let scenario: JsonObject = {
      ...(preset !== null && presets[choiceField(Object.keys(presets)).read(preset, "preset")]),
      ...(typeof own === "string" ? await this.scenarioFile(own) : own),
    };
    if (model !== null) scenario = this.kind.withModel(scenario, await this.modelFile(model));
    if (positions !== null) scenario = { ...scenario, ...(await this.table(positions)) };
    if (model !== null && positions !== null)
      this.noteSet(scenario, model, Object.keys(this.kind.withModel({}, await this.modelFile(model))));
    return Object.fromEntries(Object.entries(scenario).filter(([key]) => !NOTES.includes(key)));
  }

  /** Warns, once, if `origin` sets top-level fields that the scenario's table replaces. */
  noteSet(scenario: JsonObject, origin: string, fields: readonly string[]): void {
    const warnings = this.kind.overriddenWarnings?.(scenario, origin, fields) ?? [];
    this.warnings.push(...warnings.filter((warning) => !this.warnings.includes(warning)));
  }

  private async scenarioFile(name: string) {
    const format = { name: "scenario", version: 1 };
    return (
      await this.once(name, "scenario", ({ bytes, source }) => readVersionedJson(bytes, { source, format }))
    ).file;
  }

  private async modelFile(name: string) {
    function read({ bytes, source }: InputFile) {
      const { file, warnings } = readVersionedJson(bytes, { source, format: MODEL_FORMAT });
      const model = naming(source, () => parseModel(file));
      return {
        model,
        warnings: [...warnings, ...openPartWarnings(model, source, "the scenario's own is used")],
      };
    }
    return (await this.once(name, "model", read)).model;
  }

  private async table(table: TableSource) {
    const { file, decimal, crs, ...others } = table;
    const { readPositions } = this.kind;
    if (!readPositions) throw fieldError("positions", "does not apply to this kind of study. Leave it out.");
    const given = { ...others, epsg: crs, decimalMark: decimal && (decimal === "comma" ? "," : ".") };
    const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
    const read = ({ bytes, source }: InputFile) =>
      readPositions(bytes, { ...options, source, describeOption });
    return (await this.once(file, table, read)).fields;
  }

  private async once<T extends { warnings: readonly string[] }>(
    name: string,
    how: unknown,
    read: (file: InputFile) => T | Promise<T>,
  ) {
    const key = JSON.stringify([name, how]);
    if (!this.known.has(key)) {
      const content = await read(await this.readFile(name));
      this.warnings.push(...content.warnings);
      this.known.set(key, content);
    }
    return this.known.get(key) as T;
  }
}
