import { estimateRange } from "@shadowfield/channel";
import { InputError } from "@shadowfield/core";
import { encodeCsv } from "@shadowfield/io";
import { loadChannel } from "../channel.js";
import { readColumns } from "../positions.js";
import { refuseFlags, withFlagNames } from "../refusals.js";
import { checkReport, deliver } from "../report.js";
import { pathLossOf } from "../shadowing/network.js";
import { previewText, rowsOf } from "../shadowing/point-output.js";
import { LEVEL } from "../survey/sheet.js";
import { paragraphs, significant } from "../terminal.js";
import type { RangeFlags } from "./commands.js";

export async function runRange(path: string | undefined, flags: RangeFlags): Promise<void> {
  await checkReport(flags, [".csv", ".json"], [path, flags.model]);
  if (path !== undefined) refuseFlags({ "--rss": flags.rss }, "the table gives the readings");
  const table =
    path === undefined
      ? undefined
      : await readColumns(path, { rss: { ...LEVEL, mayBeMissing: false } }, flags);
  const levels = [...(table?.columns.rss ?? flags.rss ?? [])];
  if (levels.length === 0)
    throw new InputError("The readings are missing. Give a table with rss_dbm, or --rss.");
  const channel = await loadChannel({ model: flags.model, sigma: flags.sigma }, true);
  const pathLoss = pathLossOf(channel, flags);
  if (!pathLoss)
    throw new InputError(
      "The path loss is missing. Give --exponent with --frequency or --reference-loss, or a --model that has one.",
    );
  const {
    confidence = 0.95,
    power: powerDbm = channel.powerDbm ?? 0,
    sigma: sigmaDb = Math.hypot(channel.shadowing.sigmaDb, channel.nuggetDb),
  } = flags;
  const rangeAt = (rssDbm: number) => ({
    rssDbm,
    ...withFlagNames({ confidence: "--confidence" }, () =>
      estimateRange({ rssDbm, pathLoss, sigmaDb, powerDbm, confidence }),
    ),
  });
  const ranges = levels.map(rangeAt);
  const keys = ["rssDbm", "likeliestM", "unbiasedM", "leastErrorM", "lowM", "highM"] as const;
  const rows = {
    count: ranges.length,
    headers: ["rss_dbm", "likeliest_m", "unbiased_m", "least_error_m", "low_m", "high_m"],
    rowAt: (i: number) => keys.map((key) => ranges[i][key]),
  };
  const strong = ranges.filter(({ isTooStrong }) => isTooStrong).length;
  const title = `Distances under a spread of ${significant(sigmaDb)} dB, with ${significant(100 * confidence)} % intervals`;
  async function figure(): Promise<string> {
    const sorted = levels.toSorted((a, b) => a - b);
    const swept = Array.from({ length: 41 }, (_, k) =>
      rangeAt(sorted[0] - 5 + (k / 40) * (sorted[sorted.length - 1] - sorted[0] + 10)),
    );
    const pointsOf = (list: typeof ranges) =>
      list.map(({ rssDbm, likeliestM }) => [rssDbm, likeliestM] as const);
    const band = swept.map(({ rssDbm, lowM, highM }) => [rssDbm, lowM, highM] as const);
    const curves = [
      { label: "Likeliest, with its interval", points: pointsOf(swept), band },
      { label: "Readings", style: "dots" as const, points: pointsOf(ranges.slice(0, 2000)) },
    ];
    return (await import("@shadowfield/plot")).lineChart({
      title,
      xLabel: "Level (dBm)",
      yLabel: "Distance (m)",
      logAxes: ["y"],
      curves,
    });
  }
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
    figure,
  });
}
