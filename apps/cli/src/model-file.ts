import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import type { StoredModel } from "@shadowfield/survey";
import { readInput, sourceName } from "./files.js";
import { naming } from "./refusals.js";

const PARAMETERS = ["pathLoss", "sigmaDb", "nuggetDb", "correlation"] as const;

/** Reads a model file. Its parameters are checked where they are used. `instead` says what stands in for a `null`. */
export async function readModelFile(
  path: string,
  instead: string,
): Promise<{ model: StoredModel; parameters: JsonObject; warnings: string[] }> {
  const { MODEL_FORMAT_VERSION, parseModel } = await import("@shadowfield/survey");
  const source = sourceName(path);
  const { file, warnings } = readVersionedJson(await readInput(path), {
    source,
    format: { name: "model", version: MODEL_FORMAT_VERSION },
  });
  const model = naming(source, () => parseModel(file));
  const open = PARAMETERS.filter((key) => model[key] === null);
  return {
    model,
    parameters: Object.fromEntries(
      PARAMETERS.flatMap((key) => ((model[key] ?? null) === null ? [] : [[key, model[key]]])),
    ),
    warnings: [
      ...warnings,
      ...(open.length > 0 ? [`${source} leaves ${open.join(" and ")} open, so ${instead}.`] : []),
    ],
  };
}

/** Reads a part that came from the model file at `path`, if any did, and names that file in a refusal. */
export const namingModel = <T>(path: string | undefined, isChanged: boolean, read: () => T): T =>
  path === undefined ? read() : naming(`${sourceName(path)}${isChanged ? " with the flags" : ""}`, read);
