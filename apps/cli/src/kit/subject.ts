import { stat } from "node:fs/promises";
import { InputError, type Point } from "@shadowfield/core";
import { isObject, naming, suggestName } from "@shadowfield/core/parts";
import {
  correlationKinds,
  type CorrelationModel,
  type Dimensions,
  standardPreset,
  type StandardPresetId,
  standardPresetIds,
} from "@shadowfield/correlation";
import { correlationField } from "@shadowfield/correlation/parts";
import { type JsonObject, readJson, readVersionedJson } from "@shadowfield/io";
import { looksLikeJson } from "@shadowfield/io/parts";
import { readInput, sourceName } from "@shadowfield/io/parts/node";
import { parseModel } from "@shadowfield/model";
import { exampleOf, MODEL_FORMAT, withParameters } from "@shadowfield/model/parts";
import { readPlaces } from "@shadowfield/readings";
import { parametersOf } from "./channel.js";
import { jsonOfModel } from "./correlation-text.js";
import { extensionOf } from "./files.js";
import { importModel, MODULE_EXTENSIONS } from "./model-module.js";
import { refuseFlags } from "./refusals.js";
import type { SubjectFlags } from "./subject-flags.js";
import { inMetres, readMatrixBytes, refuseTableFlags, tableAt } from "./tables.js";

export interface MatrixSubject {
  readonly name: string;
  readonly rows: readonly (readonly number[])[];
  readonly labels: readonly string[] | null;
  readonly warnings: readonly string[];
}

export interface ModelSubject {
  readonly name: string;
  readonly model: CorrelationModel;
  readonly dimensions: Dimensions;
  /** The user's own, about the shared end. */
  readonly pointsM?: readonly Point[];
  /** The model or scenario file that it came from. */
  readonly file?: JsonObject;
  readonly warnings: readonly string[];
}

/** A model before its `--set` and its checks. */
type Draft = Pick<ModelSubject, "name" | "file" | "warnings"> & {
  readonly given: unknown;
  readonly path?: string;
};

function presetMatrix(id: StandardPresetId, { winnerPlus }: SubjectFlags): MatrixSubject {
  const { largeScale, largeScaleWinnerPlus } = standardPreset(id);
  const table = winnerPlus ? largeScaleWinnerPlus : largeScale;
  if (!table)
    throw new InputError(
      `The preset ${id} has no ${winnerPlus ? "WINNER+ " : ""}cross-correlations. \`shadowfield models ${id}\` shows what it has.`,
    );
  return {
    name: `${id}${winnerPlus ? " with WINNER+" : ""}`,
    rows: table.crossCorrelation,
    labels: table.parameters,
    warnings: [],
  };
}

async function fromBytes(
  bytes: Uint8Array,
  name: string,
  flags: SubjectFlags,
  isJson: boolean,
): Promise<Draft | MatrixSubject> {
  const json = isJson || looksLikeJson(bytes) ? readJson(bytes, { source: name }) : undefined;
  if (!isObject(json?.value) || "matrix" in json.value)
    return { name, ...readMatrixBytes(bytes, name, flags) };
  if ("kind" in json.value) return { name, given: json.value, warnings: json.warnings };
  const { file, warnings } = readVersionedJson(bytes, { source: name, format: MODEL_FORMAT });
  const { correlation } = "layout" in file ? file : naming(name, () => parseModel(file));
  if (!correlation)
    throw new InputError(
      `${name} holds no correlation. Add one, such as "correlation": {"kind": "exponential", "decorrelationM": 20}.`,
    );
  return { name, given: correlation, path: "correlation", file, warnings };
}

async function draftOf(argument: string, flags: SubjectFlags): Promise<Draft | MatrixSubject> {
  if (exampleOf(argument))
    return { name: argument, given: { kind: argument, ...exampleOf(argument) }, warnings: [] };
  if (standardPresetIds.includes(argument as StandardPresetId))
    return presetMatrix(argument as StandardPresetId, flags);
  if (flags.winnerPlus)
    throw new InputError("--winner-plus goes with a WINNER preset, such as winner-c2-nlos.");
  const exists = argument === "-" || (await stat(argument).catch(() => undefined)) !== undefined;
  if (!exists && /^\s*[{[]/.test(argument))
    return fromBytes(Buffer.from(argument), "the argument", flags, true);
  if (!exists && /^[\w-]+$/.test(argument)) {
    const names = /^(tr\d|winner|3gpp)/i.test(argument)
      ? standardPresetIds
      : correlationKinds.map(({ kind }) => kind);
    throw new InputError(`"${argument}" is neither a model nor a file. ${suggestName(argument, names)}`);
  }
  const extension = extensionOf(argument);
  if (MODULE_EXTENSIONS.includes(extension))
    return { name: argument, given: await importModel(argument), warnings: [] };
  if (/^\.[cm]?ts$/.test(extension))
    throw new InputError(`${argument} is TypeScript. Compile it, and name the JavaScript module.`);
  return fromBytes(await readInput(argument), sourceName(argument), flags, extension === ".json");
}

function modelOf({ name, given, path = "" }: Draft, { set = [] }: SubjectFlags): CorrelationModel {
  if (set.length === 0) return naming(name, () => correlationField.read(given, path));
  const isFunction =
    typeof given === "function" || (isObject(given) && ("between" in given || "at" in given));
  const json: unknown = isFunction
    ? jsonOfModel(naming(name, () => correlationField.read(given, path)))
    : given;
  if (json === null)
    throw new InputError(
      `--set changes the parameters of a built-in model, and ${name} is a function. Edit it instead.`,
    );
  return naming(`${name} with --set`, () =>
    correlationField.read(withParameters(json, parametersOf(set)), path),
  );
}

/** The argument, or the file of `--model`. */
export function subjectArgument(argument: string | undefined, { model }: SubjectFlags): string {
  if (argument !== undefined && model !== undefined)
    throw new InputError(`Give either ${argument} or --model, not both.`);
  const chosen = argument ?? model;
  if (chosen !== undefined) return chosen;
  throw new InputError(
    "Name a model or a file, such as angle-stepwise or matrix.csv. `shadowfield models` lists the models.",
  );
}

export async function loadSubject(
  argument: string,
  flags: SubjectFlags,
): Promise<ModelSubject | MatrixSubject> {
  const draft = await draftOf(argument, flags);
  const { set, positions, receiver, dimensions } = flags;
  if (positions === undefined) {
    refuseFlags({ "--receiver": receiver }, "there are no --positions");
    refuseTableFlags(flags, "there are no --positions");
  }
  if ("rows" in draft) {
    refuseFlags(
      { "--set": set, "--positions": positions, "--dimensions": dimensions },
      `${draft.name} is a matrix, not a model`,
    );
    return draft;
  }
  const { name, file } = draft;
  const model = modelOf(draft, flags);
  const table = positions === undefined ? undefined : await readPlaces(...(await tableAt(positions, flags)));
  if (table?.projection && !receiver)
    throw new InputError(
      `${table.source} is in degrees. Give the paths' shared end with --receiver LAT,LON.`,
    );
  const [sharedXM, sharedYM] = naming("--receiver", () => inMetres(receiver ?? [0, 0], table?.projection));
  const pointsM = table?.pointsM.map(([x, y, ...z]) => [x - sharedXM, y - sharedYM, ...z]);
  const hasHeights = pointsM?.some((point) => point[2] !== pointsM[0][2]);
  return {
    name,
    model,
    file,
    pointsM,
    dimensions: Number(dimensions ?? (hasHeights ? 3 : 2)) as Dimensions,
    warnings: [...draft.warnings, ...(table?.warnings ?? [])],
  };
}
