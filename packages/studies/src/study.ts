import { InputError, type OptionWording, orNone, withDefault } from "@shadowfield/core";
import {
  describeValue,
  fieldError,
  fieldTypeError,
  functionField,
  inContext,
  isObject,
  keysOf,
  naming,
  objectField,
  seedField,
  textField,
  withValue,
  wordingField,
} from "@shadowfield/core/parts";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import type { Questions } from "@shadowfield/numerics/parts";
import type { Study, StudyKind, StudyOptions } from "./api.js";
import { type Axis, combinationsOf, type Setting } from "./axes.js";
import { digestOf } from "./digest.js";
import { loadKind } from "./kinds/index.js";
import type { Definition, Kind } from "./kinds/kind.js";
import { checkPlotWishes } from "./plot-choice.js";
import { ScenarioSources } from "./scenario-sources.js";
import { sourceFields, sourcesField, STUDY_FORMAT, studyField, trialsField } from "./study-format.js";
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

/** A study as this package knows it. */
export interface CheckedStudy extends Study {
  readonly axes: readonly Axis[];
  readonly scenarios: readonly Case[];
  readonly questions: Questions;
  readonly describeOption: OptionWording;
}

export function checked(study: Study): CheckedStudy {
  if (isObject(study) && "questions" in study) return study as unknown as CheckedStudy;
  throw fieldTypeError("study", "must be what readStudy or openStudy gave.");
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
      const keys = keysOf(path);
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
  name: StudyKind,
  given: { [K in keyof Questions]: Questions[K] | null },
): Questions {
  const [quantiles, thresholds] = (["quantiles", "thresholds"] as const).map((key) => {
    if (given[key] && !kind.questions[key])
      throw new InputError(`${key} does not apply to a study of ${name}. Leave it out.`);
    return [...new Set(given[key] ?? kind.questions[key] ?? [])];
  });
  return { quantiles, thresholds };
}

function checkAxes(
  axes: readonly Axis[],
  given: Pick<StudyOptions, "seed" | "trials">,
  describeOption: OptionWording,
): void {
  const taken = axes.find(({ name }) => ANSWER_COLUMNS.includes(name));
  if (taken)
    throw new InputError(`vary.${taken.name} has the name of one of the table's own columns. Rename it.`);
  const assignments = assignmentsOf(axes.flatMap(({ settings }) => settings));
  for (const key of ["seed", "trials"] as const)
    if (given[key] !== undefined && assignments.some(({ keys }) => keys[0] === key))
      throw new InputError(`${describeOption(key)} does not apply, since the study varies it. Leave it out.`);
}

/** What to do about another file in the place of the study. */
export const STUDY_COMES_FIRST = "Give the study's file first, as in `shadowfield merge study.json shards`.";

function readStudyFile(bytes: Uint8Array, source: string) {
  const { file, warnings } = readVersionedJson(bytes, { source, format: STUDY_FORMAT });
  if ("checksum" in file) throw new InputError(`${source} is a shard. ${STUDY_COMES_FIRST}`);
  if ("layout" in file)
    throw new InputError(
      `${source} is a scenario. Name it in a study: {"formatVersion": 1, "kind": "interference", "scenario": ${JSON.stringify(source.split(/[\\/]/).at(-1))}, "trials": 1e6, "vary": {…}}.`,
    );
  return { warnings, given: naming(source, () => studyField.read(file, "")) };
}

const optionsField = objectField({
  source: withDefault(textField(), "the study"),
  readFile: withDefault(functionField<NonNullable<StudyOptions["readFile"]>>(), (name) => {
    throw fieldError("readFile", `is missing, and the study names the file ${describeValue(name)}.`);
  }),
  seed: orNone(seedField),
  trials: orNone(trialsField),
  describeOption: wordingField,
});

/**
 * Reads a study and checks every one of its scenarios, so that none fails hours into the run.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4 }, trials: 1000, vary: { sigmaDb: [6, 12] } };
 * (await readStudy(new TextEncoder().encode(JSON.stringify(json)))).scenarios.length; // 2
 */
export async function readStudy(bytes: Uint8Array, options: StudyOptions = {}): Promise<Study> {
  const { source: name, readFile, describeOption, seed, trials } = optionsField.read(options, "");
  const { warnings, given } = readStudyFile(bytes, name);
  const { vary: axes, plot } = given;
  const kind = await loadKind(given.kind);
  const questions = naming(name, () => questionsOf(kind, given.kind, given));
  naming(name, () => checkAxes(axes, options, describeOption));
  naming(name, () => checkPlotWishes(plot, axes, kind.quantities));
  const base = {
    ...Object.fromEntries(Object.entries(given).filter(([key]) => Object.hasOwn(sourceFields, key))),
    ...(seed !== null && { seed }),
    ...(trials !== null && { trials }),
  };
  const reader = new ScenarioSources(kind, readFile);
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
      throw inContext(`${name}${label && `, with ${label}`}`, error);
    }
  }
  const study: CheckedStudy = {
    ...{ source: name, axes, questions, plot, describeOption },
    title: given.description ?? `${given.kind[0].toUpperCase()}${given.kind.slice(1)} study`,
    kind: given.kind,
    scenarios: [...cases.values()],
    quantities: kind.quantities,
    thresholdUnit: kind.thresholdUnit,
    warnings: [...warnings, ...reader.warnings],
  };
  return study;
}

/** Says which scenario a refusal is about. */
export const about =
  ({ source }: Study, { label }: Case) =>
  (error: unknown) => {
    throw inContext(`${source}, with ${label}`, error);
  };
