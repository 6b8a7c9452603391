import { realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { makeFolder, writeAtomically } from "../../files.js";
import type { SweepFlags } from "../commands.js";
import { digestOf } from "../digest.js";
import { frozenName } from "../scenario-sources.js";
import type { Study } from "../study.js";
import { slurmFolder } from "./queue.js";

/** One word for a POSIX shell, whatever it holds. */
export const quoted = (word: string) =>
  /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** The files of a submission. Jobs read a copy of the study and its files, so that editing those spoils no queued job. */
export function jobFiles(study: Study, flags: SweepFlags, count: number) {
  const { seed, trials, threads = 1, checkpoint, out, plot } = flags;
  const name = study.path === "-" ? "study.json" : basename(study.path);
  const copies = [
    [name, study.bytes] as const,
    ...[...study.files].map(([given, { bytes }]) => [frozenName(given), bytes] as const),
  ];
  const folder = join(
    slurmFolder(study),
    digestOf(
      copies.map(([copy, bytes]) => [copy, Buffer.from(bytes).toString("base64")]),
      8,
    ),
  );
  const withValues = (values: object) =>
    Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}=${value}`]));
  // With exec, the signal that Slurm sends when time is up reaches the program, which then stores its work.
  const script = (command: string, more: readonly string[], last = "") => {
    const words = [process.execPath, realpathSync(process.argv[1]), command, join(folder, name), "--frozen"];
    const line = [...words, ...withValues({ dir: resolve(study.folder), seed, trials, threads }), ...more]
      .map(quoted)
      .join(" ");
    return `#!/bin/sh\nexec ${line}${last}\n`;
  };
  const scripts = new Map<string, string>();
  function add(scriptName: string, text: string): string {
    scripts.set(join(folder, scriptName), text);
    return join(folder, scriptName);
  }
  const results =
    plot === false
      ? [...withValues({ out: out && resolve(out) }), "--no-plot"]
      : withValues({ out: out && resolve(out), plot: plot && resolve(plot) });
  return {
    /** Each returns the path of its script. */
    array: (offset: number) =>
      add(
        `shards-${offset}.sh`,
        script(
          "sweep",
          withValues({ checkpoint }),
          ` --shard "$((${offset} + SLURM_ARRAY_TASK_ID))/${count}"`,
        ),
      ),
    merge: () => add("merge.sh", script("merge", ["--skip-foreign", ...results])),
    async write(): Promise<void> {
      await makeFolder(folder);
      await makeFolder(join(slurmFolder(study), "logs"));
      for (const [copy, bytes] of copies) await writeAtomically(join(folder, copy), bytes);
      for (const [path, text] of scripts) await writeAtomically(path, text);
    },
  };
}
