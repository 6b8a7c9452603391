import { numberField } from "@shadowfield/core/parts";
import { correlationField } from "@shadowfield/correlation/parts";
import { type JsonObject, readVersionedJson } from "@shadowfield/io";
import type { StoredModel } from "@shadowfield/survey";
import { readInput, sourceName } from "./files.js";
import { naming } from "./refusals.js";

const PARAMETERS = ["pathLoss", "sigmaDb", "nuggetDb", "correlation"] as const;

/** A fault in a parameter is found here, where the file's name is known. */
async function checkParameters(model: StoredModel, source: string): Promise<void> {
  const { pathLossField } = await import("@shadowfield/channel/parts");
  const spread = numberField({ min: 0 });
  const fields = {
    pathLoss: pathLossField,
    sigmaDb: spread,
    nuggetDb: spread,
    correlation: correlationField,
  };
  for (const key of PARAMETERS)
    if ((model[key] ?? null) !== null) naming(source, () => fields[key].read(model[key], key));
}

/** Reads a model file. `instead` says what stands in for a `null`. */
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
  await checkParameters(model, source);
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
