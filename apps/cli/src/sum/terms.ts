import { InputError } from "@shadowfield/core";
import { requireNumber } from "@shadowfield/core/parts";
import { POWER_UNITS } from "@shadowfield/io";
import { sourceName } from "@shadowfield/io/parts/node";
import type { Terms } from "@shadowfield/lognormal-sum";
import { wholeSpreadDb } from "@shadowfield/model";
import { readPlainTable } from "@shadowfield/readings/parts";
import { loadModel, requireParts } from "../kit/channel.js";
import { refuseFlags } from "../kit/refusals.js";
import { readMatrixFile, refuseTableFlags, tableAt } from "../kit/tables.js";
import type { SumFlags } from "./flags.js";

const same = (value: number) => value;
const MEAN = {
  header: "mu_db",
  names: ["mu", "µ", "mean", "median", "level", "mean level", "power"],
  units: { db: same, ...POWER_UNITS },
};
const SPREAD = {
  header: "sigma_db",
  names: ["sigma", "σ", "sd", "std", "stdev", "std dev", "standard deviation", "spread"],
  units: { db: same },
};

const oneOrEach = (values: number[]) => (values.length === 1 ? values[0] : values);

/** The terms from a table or from the flags. */
export async function readSumTerms(
  path: string | undefined,
  flags: SumFlags,
): Promise<{ terms: Terms; count: number; warnings: string[] }> {
  if (path !== undefined)
    refuseFlags({ "--mu": flags.mu, "--count": flags.count }, "the table gives the terms");
  else refuseTableFlags(flags, "the terms are not in a table");
  const model =
    flags.model === undefined || flags.sigma ? undefined : await loadModel({ model: flags.model });
  const given = flags.sigma ? oneOrEach(flags.sigma) : model && wholeSpreadDb(requireParts(model, "spread"));
  const file = path === undefined ? undefined : await tableAt(path, flags);
  const table =
    file &&
    readPlainTable(file[0], { mu: MEAN, sigma: { ...SPREAD, optional: given !== undefined } }, file[1]);
  table?.columns.sigma?.forEach((sigma, i) =>
    requireNumber(`${sourceName(String(path))}, line ${table.lines[i]}: sigma_db`, sigma, {
      min: 0,
      max: 50,
    }),
  );
  const [meanDb, sigmaDb] = [table?.columns.mu ?? oneOrEach(flags.mu ?? [0]), given ?? table?.columns.sigma];
  if (sigmaDb === undefined)
    throw new InputError(
      "The terms are missing. Give a table with mu_db and sigma_db, or --sigma with --mu or --count.",
    );
  // --sheet is that of the terms, if they come from a table.
  const matrixFlags = table ? { decimal: flags.decimal } : flags;
  const matrix =
    flags.correlation === undefined ? undefined : await readMatrixFile(flags.correlation, matrixFlags);
  const count =
    flags.count ?? [meanDb, sigmaDb, matrix?.rows].find((list) => typeof list === "object")?.length ?? 1;
  return {
    terms: { meanDb, sigmaDb, count, correlation: matrix?.rows ?? flags.rho },
    count,
    warnings: [model, table, matrix].flatMap((source) => source?.warnings ?? []),
  };
}
