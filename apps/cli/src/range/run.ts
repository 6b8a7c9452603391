import { InputError } from "@shadowfield/core";
import { significant } from "@shadowfield/core/parts";
import { encodeCsv } from "@shadowfield/io";
import { rangeFromLevel, wholeSpreadDb } from "@shadowfield/model";
import { linkLossOf, powerOf } from "@shadowfield/model/parts";
import { LEVEL, readPlainTable } from "@shadowfield/readings/parts";
import { loadModel, requireParts } from "../kit/channel.js";
import { refuseFlags, withFlagNames } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { previewText, rowsOf } from "../kit/rows.js";
import { refuseTableFlags, tableAt } from "../kit/tables.js";
import { paragraphs } from "../kit/terminal.js";
import type { RangeFlags } from "./flags.js";

export async function runRange(path: string | undefined, flags: RangeFlags): Promise<void> {
  await checkReport(flags, [".csv", ".json"], [path, flags.model]);
  if (path !== undefined) refuseFlags({ "--rss": flags.rss }, "the table gives the readings");
  else refuseTableFlags(flags, "the readings are not in a table");
  const file = path === undefined ? undefined : await tableAt(path, flags);
  const table = file && readPlainTable(file[0], { rss: { ...LEVEL, mayBeMissing: false } }, file[1]);
  const levels = [...(table?.columns.rss ?? flags.rss ?? [])];
  if (levels.length === 0)
    throw new InputError("The readings are missing. Give a table with rss_dbm, or --rss.");
  // --sigma is the whole spread here.
  const nugget = flags.sigma === undefined ? undefined : 0;
  const model = requireParts(await loadModel({ ...flags, nugget }), "spread", "pathLoss");
  const [pathLoss, sigmaDb, powerDbm] = [linkLossOf(model), wholeSpreadDb(model), powerOf(model)];
  const { confidence = 0.95 } = flags;
  const ranges = withFlagNames({ confidence: "--confidence" }, () =>
    levels.map((rssDbm) => ({ rssDbm, ...rangeFromLevel({ model, rssDbm, confidence }) })),
  );
  const keys = ["rssDbm", "likeliestM", "unbiasedM", "leastErrorM", "lowM", "highM"] as const;
  const rows = {
    count: ranges.length,
    headers: ["rss_dbm", "likeliest_m", "unbiased_m", "least_error_m", "low_m", "high_m"],
    rowAt: (i: number) => keys.map((key) => ranges[i][key]),
  };
  const strong = ranges.filter(({ isTooStrong }) => isTooStrong).length;
  const title = `Distances under a spread of ${significant(sigmaDb)} dB, with ${significant(100 * confidence)} % intervals`;
  await deliver(flags, {
    json: () => ({ pathLoss, sigmaDb, powerDbm, confidence, ranges }),
    text: () => paragraphs(title, previewText(rows, flags.out !== undefined)),
    warnings: [
      ...(table?.warnings ?? []),
      ...(strong > 0
        ? [
            `${strong} of the readings are stronger than the path loss allows at any distance, and got the nearest.`,
          ]
        : []),
    ],
    files: { ".csv": () => encodeCsv(rows.headers, rowsOf(rows)) },
    figure: async () =>
      (await import("@shadowfield/plot/results")).rangeFigure(
        { model, rssDbm: levels, confidence },
        { title },
      ),
  });
}
