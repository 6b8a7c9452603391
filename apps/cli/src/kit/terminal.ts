import type { Progress } from "@shadowfield/core";
import { grouped } from "@shadowfield/core/parts";
import { printable } from "./printable.js";

const BAR_CELLS = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

export function duration(seconds: number): string {
  return seconds < 90
    ? `${Math.ceil(seconds)} s`
    : seconds < 5400
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

/** A one-line progress bar on stderr. It draws nothing unless that is a terminal. */
export function progressBar(hint = ""): { update(progress: Progress): void; clear(): void } {
  const { stderr } = process;
  let drawnMs = 0;
  let origin = { stage: "", done: Infinity, ms: 0 };
  let lastDone = 0;
  return {
    update({ stage, done, total }) {
      const nowMs = Date.now();
      if (stage !== origin.stage || done < lastDone) origin = { stage, done, ms: nowMs };
      lastDone = done;
      if (!stderr.isTTY || nowMs - drawnMs < REDRAW_MS) return;
      drawnMs = nowMs;
      const bar = "#".repeat(Math.floor((BAR_CELLS * done) / total)).padEnd(BAR_CELLS, "-");
      const left =
        nowMs - origin.ms > 500 && done > origin.done
          ? `, ${duration(((nowMs - origin.ms) * (total - done)) / (done - origin.done) / 1000)} left`
          : "";
      const line = `[${bar}] ${grouped(done)} of ${grouped(total)} ${stage}${left}${hint}`;
      stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 100) - 1));
    },
    clear() {
      if (drawnMs > 0) stderr.write(CLEAR_LINE);
    },
  };
}

/** Runs `work` under a progress bar, which goes when it ends. */
export function withProgress<T>(work: (onProgress: (progress: Progress) => void) => T): T {
  const bar = progressBar();
  try {
    return work(bar.update);
  } finally {
    bar.clear();
  }
}

/** The exit code of a program ended by Ctrl-C. */
export const EXIT_INTERRUPTED = 130;

/** Runs `work` with a signal that Ctrl-C aborts. A second Ctrl-C, a moment later, ends the program at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstMs = Infinity;
  const onInterrupt = () => {
    // npm and npx pass the terminal's signal on, so one key press can arrive twice.
    if (Date.now() - firstMs > 500) process.exit(EXIT_INTERRUPTED);
    firstMs = Math.min(firstMs, Date.now());
    controller.abort();
  };
  process.on("SIGINT", onInterrupt);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) process.off("SIGINT", onInterrupt);
  }
}

/** Rows of cells in columns, each as wide as its widest cell. */
export function columnsText(rows: readonly (readonly string[])[], align: "left" | "right" = "left"): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    align === "left" ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

/** Blocks of text with an empty line between them. */
export const paragraphs = (...blocks: (string | false | null | undefined)[]) =>
  `${blocks.filter(Boolean).join("\n\n")}\n`;
