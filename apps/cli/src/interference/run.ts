import { InputError } from "@shadowfield/core";
import type {
  InterferenceDistribution,
  InterferenceResult,
  Matching,
  InterferenceMethod,
} from "@shadowfield/interference";
import { aggregateInterference, type ThreadedInterferenceOptions } from "@shadowfield/interference/node";
import { encodeCsv, encodeJson, encodeNpy } from "@shadowfield/io";
import { FIGURE_EXTENSIONS, writeFigure } from "../figures.js";
import { checkOutputs, extensionOf, writeAtomically } from "../files.js";
import { renamedError } from "../refusals.js";
import { EXIT_INTERRUPTED, interruptible, progressBar, warn } from "../terminal.js";
import type { InterferenceFlags } from "./command.js";
import { report } from "./report.js";
import { type LoadedScenario, loadScenario } from "./scenario-source.js";

/** The library's messages start with the name of its option. */
const FLAG_OF_OPTION: Readonly<Record<string, string>> = {
  method: "--method",
  trials: "--trials",
  precisionDb: "--precision",
  resolution: "--resolution",
  quantiles: "--quantiles",
  thresholdsDbm: "--threshold",
  "reuse.trialsPerLayout": "--reuse-layouts",
  "reuse.trialsPerChannel": "--reuse-channels",
  extrapolateFrom: "--extrapolate-from",
  matching: "--matching",
  threads: "--threads",
};

function optionsOf(flags: InterferenceFlags): ThreadedInterferenceOptions {
  const { reuseLayouts, reuseChannels } = flags;
  return {
    seed: flags.seed,
    trials: flags.trials,
    resolution: flags.resolution,
    quantiles: flags.quantiles,
    extrapolateFrom: flags.extrapolateFrom,
    independent: flags.independent,
    threads: flags.threads,
    method: flags.method as InterferenceMethod,
    matching: flags.matching as Matching,
    precisionDb: flags.precision,
    thresholdsDbm: flags.threshold,
    reuse:
      (reuseLayouts ?? reuseChannels) === undefined
        ? undefined
        : { trialsPerLayout: reuseLayouts, trialsPerChannel: reuseChannels },
    keepSamples: flags.samplesOut !== undefined,
  };
}

/** Undefined if Ctrl-C came before the first trial. */
async function compute(
  { scenario }: LoadedScenario,
  flags: InterferenceFlags,
): Promise<InterferenceResult | undefined> {
  const bar = progressBar(" (Ctrl-C: result so far)");
  try {
    return await interruptible((signal) =>
      aggregateInterference(scenario, { ...optionsOf(flags), signal, onProgress: bar.update }),
    );
  } catch (error) {
    if (error instanceof Error && error.name === "AbortError") return undefined;
    throw renamedError(error, FLAG_OF_OPTION);
  } finally {
    bar.clear();
  }
}

function quantileCsv(result: InterferenceResult): Iterable<Uint8Array> {
  const rowsOf = (shadowing: string, distribution?: InterferenceDistribution) =>
    (distribution?.quantiles ?? []).map(({ p, dbm, lowDbm, highDbm }) => [
      shadowing,
      p,
      dbm,
      lowDbm,
      highDbm,
    ]);
  return encodeCsv(
    ["shadowing", "p", "dbm", "low_dbm", "high_dbm"],
    [...rowsOf("correlated", result), ...rowsOf("independent", result.independent)],
  );
}

function* oneToARow(values: Float64Array): Generator<number[]> {
  for (const value of values) yield [value];
}

export async function runInterference(path: string | undefined, flags: InterferenceFlags): Promise<void> {
  const { out, samplesOut, plot } = flags;
  const inputs = [path, flags.model, flags.positions];

  await checkOutputs(
    [
      { flag: "--out", path: out, extensions: [".json", ".csv"] },
      { flag: "--samples-out", path: samplesOut, extensions: [".csv", ".npy"] },
      { flag: "--plot", path: plot, extensions: FIGURE_EXTENSIONS },
    ],
    inputs,
  );
  const loaded = await loadScenario(path, flags);
  const { scenario, name } = loaded;
  if (flags.printScenario) {
    if (out ?? samplesOut ?? plot)
      throw new InputError(
        "--print-scenario runs nothing, so there is nothing to save. Redirect its output to keep it.",
      );
    warn(loaded.warnings);
    process.stdout.write(encodeJson(scenario));
    return;
  }

  const result = await compute(loaded, flags);
  if (!result || result.interrupted) process.exitCode = EXIT_INTERRUPTED;
  if (!result) return warn(["Interrupted before the first trial had finished."]);
  const warnings = [...loaded.warnings, ...result.warnings];
  // A table of positions can be far longer than the result, and the user has it already.
  const stored = flags.positions === undefined ? scenario : undefined;
  const json = () => encodeJson({ ...result, samplesDbm: undefined, scenario: stored, warnings });
  // The result is printed first, so that a file which cannot be written does not cost the run.
  process.stdout.write(flags.json ? json() : report(result, scenario, name));
  warn(warnings);
  if (out) await writeAtomically(out, extensionOf(out) === ".json" ? json() : quantileCsv(result));
  if (samplesOut && result.samplesDbm) {
    const { samplesDbm } = result;
    await writeAtomically(
      samplesOut,
      extensionOf(samplesOut) === ".npy"
        ? encodeNpy(samplesDbm)
        : encodeCsv(["interference_dbm"], oneToARow(samplesDbm)),
    );
  }
  if (plot) await writeFigure(plot, (await import("./figure.js")).interferenceFigure(result, scenario, name));
}
