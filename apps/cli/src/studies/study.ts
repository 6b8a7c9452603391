import { stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { InputError, isInputError } from "@shadowfield/core";
import { seedField } from "@shadowfield/core/parts";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import type { Questions } from "@shadowfield/numerics/parts";
import { withValue } from "../assign.js";
import { readInput, sourceName } from "../files.js";
import { naming } from "../refusals.js";
import { type Axis, combinationsOf, type Setting } from "./axes.js";
import type { StudyFlags } from "./commands.js";
import { digestOf } from "./digest.js";
import { type Definition, type Kind, type KindName, loadKind } from "./kinds/index.js";
import { checkPlotWishes } from "./plot-choice.js";
import { ScenarioSources } from "./scenario-sources.js";
import {
  type PlotWishes,
  sourceFields,
  sourcesField,
  STUDY_FORMAT,
  studyField,
  trialsField,
} from "./study-format.js";
import { ANSWER_COLUMNS } from "./table.js";

/** One scenario of a study. */
export interface Case extends Definition {
  /** Its value on each axis. */
  readonly cells: readonly (string | number)[];
  readonly label: string;
  /** Of the kind, the scenario and the options. */
  readonly digest: string;
  /** Of the whole definition. A case keeps it when others are added to the study or taken away. */
  readonly id: string;
  /** A guess at one trial's time, to two digits. */
  readonly costNs: number;
}

export interface Study {
  /** As messages call it. */
  readonly name: string;
  readonly title: string;
  readonly kind: KindName;
  readonly axes: readonly Axis[];
  readonly cases: readonly Case[];
  readonly questions: Questions;
  readonly names: Pick<Kind, "quantities" | "thresholdUnit">;
  readonly plot: PlotWishes;
  readonly folder: string;
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly files: ScenarioSources["files"];
  readonly warnings: readonly string[];
}

export const caseId = (digest: string, seed: Definition["seed"], trials: number) =>
  digestOf([digest, seed, trials]);

/** A whole comes before its parts, and a model's kind before its parameters, which setting the kind drops. */
const rankOf = ({ keys }: { keys: readonly string[] }) => 2 * keys.length - Number(keys.at(-1) === "kind");

/** The fields that the settings set, in an order that does not depend on that of the keys in `vary`. */
function assignmentsOf(settings: readonly Setting[]) {
  return settings
    .flatMap(({ set }) => Object.entries(set))
    .map(([path, value]) => {
      const keys = path.replace(/\[(\d+)\]/g, ".$1").split(".");
      const isSource = Object.hasOwn(sourceFields, keys[0]) && (keys[0] !== "scenario" || keys.length === 1);
      return { isSource, keys: !isSource && keys[0] === "scenario" ? keys.slice(1) : keys, value };
    })
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** Files and presets are chosen first, so that a varied field overrides them wherever it stands in `vary`. */
async function definitionOf(base: JsonObject, settings: readonly Setting[], reader: ScenarioSources) {
  const assignments = assignmentsOf(settings);
  const changed = (start: JsonObject, ofSources: boolean) =>
    assignments
      .filter(({ isSource }) => isSource === ofSources)
      .reduce((json, { keys, value }) => withValue(json, keys, value) as JsonObject, start);
  const sources = sourcesField.read(changed(base, true), "");
  const { options, seed, trials } = sources;
  if (trials === null)
    throw new InputError("trials is missing. Say how many each scenario gets, such as 1e6.");
  const scenario = changed(await reader.scenarioOf(sources), false);
  const varied = assignments.filter(({ isSource }) => !isSource).map(({ keys }) => keys[0]);
  if (sources.positions) reader.noteSet(scenario, "vary", varied);
  return { scenario, options, seed, trials };
}

function checkedCase(kind: Kind, definition: Definition, cells: Case["cells"], label: string): Case {
  const { scenario, options, seed, trials } = definition;
  if (!kind.optionsSchema && Object.keys(options).length > 0)
    throw new InputError(`options does not apply to a study of ${definition.kind}. Leave it out.`);
  const costNs = Number(kind.experiment(definition).costNs().toPrecision(2));
  const digest = digestOf({ kind: definition.kind, scenario, options });
  return { ...definition, cells, label, digest, id: caseId(digest, seed, trials), costNs };
}

function questionsOf(
  kind: Kind,
  name: KindName,
  given: { [K in keyof Questions]: Questions[K] | null },
): Questions {
  const [quantiles, thresholds] = (["quantiles", "thresholds"] as const).map((key) => {
    if (given[key] && !kind.questions[key])
      throw new InputError(`${key} does not apply to a study of ${name}. Leave it out.`);
    return [...new Set(given[key] ?? kind.questions[key] ?? [])];
  });
  return { quantiles, thresholds };
}

function checkAxes(axes: readonly Axis[], flags: StudyFlags): void {
  const taken = axes.find(({ name }) => ANSWER_COLUMNS.includes(name));
  if (taken)
    throw new InputError(`vary.${taken.name} has the name of one of the table's own columns. Rename it.`);
  const assignments = assignmentsOf(axes.flatMap(({ settings }) => settings));
  for (const key of ["seed", "trials"] as const)
    if (flags[key] !== undefined && assignments.some(({ keys }) => keys[0] === key))
      throw new InputError(`--${key} does not apply, since the study varies it. Leave it out.`);
}

async function readStudyFile(path: string) {
  const name = sourceName(path);
  const remedy = "Give the study's file first, as in `shadowfield merge study.json shards`.";
  if (path !== "-" && (await stat(path).catch(() => undefined))?.isDirectory())
    throw new InputError(`${name} is a folder. ${remedy}`);
  const bytes = await readInput(path);
  const { file, warnings } = readVersionedJson(bytes, { source: name, format: STUDY_FORMAT });
  if ("checksum" in file) throw new InputError(`${name} is a shard. ${remedy}`);
  if ("layout" in file)
    throw new InputError(
      `${name} is a scenario. Name it in a study: {"formatVersion": 1, "kind": "interference", "scenario": ${JSON.stringify(basename(name))}, "trials": 1e6, "vary": {…}}.`,
    );
  return { name, bytes, warnings, given: naming(name, () => studyField.read(file, "")) };
}

/** Reads a study and checks every one of its scenarios, so that none fails hours into the run. */
export async function loadStudy(path: string, flags: StudyFlags): Promise<Study> {
  if (path === "-" && flags.dir === undefined)
    throw new InputError("A study from standard input has no folder of its own. Give --dir.");
  const { name, bytes, warnings, given } = await readStudyFile(path);
  const { vary: axes, plot } = given;
  const kind = await loadKind(given.kind);
  const questions = naming(name, () => questionsOf(kind, given.kind, given));
  naming(name, () => checkAxes(axes, flags));
  naming(name, () => checkPlotWishes(plot, axes, kind.quantities));
  const base = {
    ...Object.fromEntries(Object.entries(given).filter(([key]) => Object.hasOwn(sourceFields, key))),
    ...(flags.seed !== undefined && { seed: seedField.read(flags.seed, "--seed") }),
    ...(flags.trials !== undefined && { trials: trialsField.read(flags.trials, "--trials") }),
  };
  const reader = new ScenarioSources(kind, path, flags.frozen === true);
  const cases = new Map<string, Case>();
  for (const settings of combinationsOf(axes)) {
    const cells = settings.map(({ cell }) => cell);
    const label = axes.map((axis, k) => `${axis.name} = ${cells[k]}`).join(", ");
    try {
      const definition = { kind: given.kind, ...(await definitionOf(base, settings, reader)) };
      const one = checkedCase(kind, definition, cells, label || "the scenario");
      const twin = cases.get(one.id);
      if (twin)
        throw new InputError(
          `It is the same scenario as with ${twin.label}. See whether two entries of vary set one field.`,
        );
      cases.set(one.id, one);
    } catch (error) {
      throw isInputError(error)
        ? new InputError(`${name}${label && `, with ${label}`}: ${error.message}`)
        : error;
    }
  }
  return {
    ...{ name, path, bytes, axes, questions, plot },
    title: given.description ?? `${given.kind[0].toUpperCase()}${given.kind.slice(1)} study`,
    kind: given.kind,
    cases: [...cases.values()],
    names: kind,
    folder: flags.dir ?? join(dirname(path), `${basename(path, extname(path))}.sweep`),
    files: reader.files,
    warnings: [...warnings, ...reader.warnings],
  };
}
