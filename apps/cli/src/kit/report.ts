import { encodeJson } from "@shadowfield/io";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { FIGURE_EXTENSIONS, writeFigure } from "./figures.js";
import { checkOutputs, extensionOf } from "./files.js";
import type { OutputFlags } from "./flags.js";
import { warn } from "./terminal.js";

type Content = Parameters<typeof writeAtomically>[1];

/** A command's result in each of its forms. Only those asked for are made. */
export interface Report {
  json(): object;
  text(): string;
  readonly warnings: readonly string[];
  /** What `--out` writes for each extension. `.json` defaults to what `--json` prints. */
  readonly files?: Readonly<Record<string, () => Content>>;
  figure(): Promise<string>;
}

/** Checks `--out` and `--plot` before the work. */
export const checkReport = (
  { out, plot }: OutputFlags,
  extensions: readonly string[],
  inputs: readonly (string | undefined)[],
) =>
  checkOutputs(
    [
      { flag: "--out", path: out, extensions },
      { flag: "--plot", path: plot, extensions: FIGURE_EXTENSIONS },
    ],
    inputs,
  );

export async function deliver({ json, out, plot }: OutputFlags, report: Report): Promise<void> {
  const encoded = () => encodeJson({ formatVersion: 1, ...report.json(), warnings: report.warnings });
  process.stdout.write(json ? encoded() : report.text());
  warn(report.warnings);
  if (out) await writeAtomically(out, (report.files?.[extensionOf(out)] ?? encoded)());
  if (plot) await writeFigure(plot, await report.figure());
}
