import { InputError, suggestName } from "@shadowfield/core";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import { readInput, sourceName } from "./files.js";

const PARAMETERS = ["pathLoss", "sigmaDb", "nuggetDb", "correlation"];
const KEYS = ["formatVersion", "description", ...PARAMETERS];

/** Reads the channel parameters of a model file. Their values are checked where they are used. `instead` says what stands in for a `null`. */
export async function readModelFile(
  path: string,
  instead: string,
): Promise<{ parameters: JsonObject; warnings: string[] }> {
  const source = sourceName(path);
  const { file, warnings } = readVersionedJson(await readInput(path), source, { name: "model", version: 1 });
  const unknown = Object.keys(file).find((key) => !KEYS.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${source}: Unknown key "${unknown}". ${suggestName(unknown, KEYS)}`);
  return {
    parameters: Object.fromEntries(
      Object.entries(file).filter(([key, value]) => PARAMETERS.includes(key) && value !== null),
    ),
    warnings: [
      ...warnings,
      ...PARAMETERS.filter((key) => file[key] === null).map(
        (key) => `${source} leaves ${key} open, so ${instead}.`,
      ),
    ],
  };
}
