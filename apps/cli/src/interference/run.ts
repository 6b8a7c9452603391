import { InputError } from "@shadowfield/core";
import type {
  InterferenceDistribution,
  InterferenceMethod,
  InterferenceResult,
  Matching,
} from "@shadowfield/interference";
import { aggregateInterference, type ThreadedInterferenceOptions } from "@shadowfield/interference/node";
import { encodeCsv, encodeJson, encodeNpy } from "@shadowfield/io";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { FIGURE_EXTENSIONS, writeFigure } from "../kit/figures.js";
import { checkOutputs, extensionOf } from "../kit/files.js";
import { refuseFlags, renamedError } from "../kit/refusals.js";
import { EXIT_INTERRUPTED, interruptible, progressBar, warn } from "../kit/terminal.js";
import type { InterferenceFlags } from "./flags.js";
import { headline, report } from "./report.js";
import { type LoadedScenario, loadScenario } from "./scenario-source.js";
import { sharesCsv } from "./shares-table.js";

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
  importanceSampling: "--importance-sampling",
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
    importanceSampling: flags.importanceSampling,
    shares: flags.shares ? undefined : false,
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

/** Writes the files that need the result's shares. */
async function saveShares(
  { shares, method, interrupted }: InterferenceResult,
  { scenario, name }: LoadedScenario,
  { sharesOut, plot, view }: InterferenceFlags,
): Promise<void> {
  const figure = view === "shares" ? plot : undefined;
  const files = [sharesOut, figure].filter((file) => file !== undefined);
  if (files.length === 0) return;
  if (!shares) {
    const unwritten = `so nothing was written to ${files.join(" or ")}`;
    if (interrupted) return warn([`The run was interrupted before it had shares, ${unwritten}.`]);
    throw new InputError(
      `This run of the method "${method}" gave no shares, ${unwritten}. Use another method.`,
    );
  }
  if (sharesOut) await writeAtomically(sharesOut, sharesCsv(shares, scenario));
  if (figure)
    await writeFigure(
      figure,
      (await import("@shadowfield/plot/results")).sharesFigure(shares, scenario, {
        subtitle: `${headline(scenario)}: ${name}`,
      }),
    );
}

export async function runInterference(path: string | undefined, flags: InterferenceFlags): Promise<void> {
  const { out, samplesOut, sharesOut, plot, view } = flags;
  const inputs = [path, flags.model, flags.positions];
  if (view && !plot)
    throw new InputError("--view says what --plot draws. Give a file with --plot, or leave it out.");
  if (!flags.shares)
    refuseFlags(
      { "--shares-out": sharesOut, "--view shares": view === "shares" ? view : undefined },
      "--no-shares leaves the shares out",
    );

  await checkOutputs(
    [
      { flag: "--out", path: out, extensions: [".json", ".csv"] },
      { flag: "--samples-out", path: samplesOut, extensions: [".csv", ".npy"] },
      { flag: "--shares-out", path: sharesOut, extensions: [".csv"] },
      { flag: "--plot", path: plot, extensions: FIGURE_EXTENSIONS },
    ],
    inputs,
  );
  const loaded = await loadScenario(path, flags);
  const { scenario, name } = loaded;
  if (flags.printScenario) {
    if (out ?? samplesOut ?? sharesOut ?? plot)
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
  if (plot && view !== "shares")
    await writeFigure(
      plot,
      (await import("@shadowfield/plot/results")).interferenceFigure(result, {
        title: `${headline(scenario)}: ${name}`,
      }),
    );
  await saveShares(result, loaded, flags);
}
