import { basename, join, resolve } from "node:path";
import { makeFolder, writeAtomically } from "@shadowfield/io/parts/node";
import { toBase64 } from "../../base64.js";
import { digestOf } from "../../digest.js";
import { frozenName, type StudyOnDisk } from "../folder.js";
import type { SlurmSettings } from "./options.js";
import { slurmFolder } from "./queue.js";

/** One word for a POSIX shell, whatever it holds. */
export const quoted = (word: string) =>
  /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** The files of a submission. Jobs read a copy of the study and its files, so that editing those spoils no queued job. */
export function jobFiles(study: StudyOnDisk, settings: SlurmSettings, count: number) {
  const { command: program, threads, checkpointS: checkpoint, mergeFlags } = settings;
  const { seed, trials } = study.options;
  const name = study.path === "-" ? "study.json" : basename(study.path);
  const copies = [
    [name, study.bytes] as const,
    ...[...study.files].map(([given, { bytes }]) => [frozenName(given), bytes] as const),
  ];
  const folder = join(
    slurmFolder(study),
    digestOf(
      copies.map(([copy, bytes]) => [copy, toBase64(bytes)]),
      8,
    ),
  );
  const withValues = (values: object) =>
    Object.entries(values).flatMap(([flag, value]) =>
      (value ?? null) === null ? [] : [`--${flag}=${value}`],
    );
  // With exec, the signal that Slurm sends when time is up reaches the program, which then stores its work.
  const script = (command: string, more: readonly string[], last = "") => {
    const words = [...program, command, join(folder, name), "--frozen"];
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
    merge: () => add("merge.sh", script("merge", ["--skip-foreign", ...mergeFlags])),
    async write(): Promise<void> {
      await makeFolder(folder);
      await makeFolder(join(slurmFolder(study), "logs"));
      for (const [copy, bytes] of copies) await writeAtomically(join(folder, copy), bytes);
      for (const [path, text] of scripts) await writeAtomically(path, text);
    },
  };
}
