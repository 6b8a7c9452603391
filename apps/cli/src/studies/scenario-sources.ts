import { basename, dirname, isAbsolute, join } from "node:path";
import { InputError, isInputError } from "@shadowfield/core";
import { choiceField } from "@shadowfield/core/parts";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import { readInput } from "../files.js";
import { readModelFile } from "../model-file.js";
import { digestOf } from "./digest.js";
import type { Kind } from "./kinds/index.js";
import type { Sources, TableSource } from "./study-format.js";

/** What the copy of a file is called beside a frozen study. */
export const frozenName = (name: string) => `${digestOf(name, 8)}-${basename(name)}`;

/** Models become their JSON, so that a scenario can be hashed and sent to a thread. */
const plain = <T>(value: T): T => JSON.parse(JSON.stringify(value));

/** These say nothing about the numbers. */
const NOTES = ["$schema", "formatVersion", "description"];

/** The messages about a table name the flags of other commands. */
const TABLE_HINT =
  ' In a study, write "positions": {"file": …, "columns": {"x": …}, "decimal": …, "sheet": …} in place of the flags.';
const withHint = (message: string) =>
  /--(column|decimal|sheet)/.test(message) ? message + TABLE_HINT : message;

/** Builds scenarios from a study's preset, scenario, model and positions. Each file is read once. */
export class ScenarioSources {
  /** The files that were read, by their names in the study. */
  readonly files = new Map<string, { path: string; bytes: Uint8Array }>();
  readonly warnings: string[] = [];
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly kind: Kind,
    private readonly studyPath: string,
    private readonly isFrozen: boolean,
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
    const warnings = this.kind.overriddenWarnings?.(scenario, origin, fields).map(withHint) ?? [];
    this.warnings.push(...warnings.filter((warning) => !this.warnings.includes(warning)));
  }

  private async scenarioFile(name: string) {
    const format = { name: "scenario", version: 1 };
    return (
      await this.once(name, "scenario", async (path) =>
        readVersionedJson(await readInput(path), { source: path, format }),
      )
    ).file;
  }

  private modelFile(name: string) {
    return this.once(name, "model", async (path) =>
      plain(await readModelFile(path, "the scenario's own is used")),
    );
  }

  private async table(source: TableSource) {
    const { file, receiverM, receiverDeg, columns, decimal, sheet } = source;
    const { readPositions } = this.kind;
    if (!readPositions) throw new InputError("positions does not apply to this kind of study. Leave it out.");
    const column = Object.entries(columns ?? {}).map(([key, header]) => [key, String(header)] as const);
    const flags = {
      column: columns ? column : undefined,
      decimal: decimal ?? undefined,
      sheet: sheet ?? undefined,
    };
    const read = async (path: string) => {
      const { fields, warnings } = await readPositions(path, flags, receiverM, receiverDeg).catch((error) => {
        throw isInputError(error) ? new InputError(withHint(error.message)) : error;
      });
      return { fields, warnings: warnings.map(withHint) };
    };
    return (await this.once(file, source, read)).fields;
  }

  private async once<T extends { warnings: readonly string[] }>(
    name: string,
    how: unknown,
    read: (path: string) => Promise<T>,
  ) {
    const key = JSON.stringify([name, how]);
    if (!this.known.has(key)) {
      const located = this.isFrozen ? frozenName(name) : name;
      const beside = isAbsolute(located) ? located : join(dirname(this.studyPath), located);
      const path = beside === "-" ? "./-" : beside;
      this.files.set(name, { path, bytes: await readInput(path) });
      const content = await read(path);
      this.warnings.push(...content.warnings);
      this.known.set(key, content);
    }
    return this.known.get(key) as T;
  }
}
