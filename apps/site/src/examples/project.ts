import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { libraries, ROOT } from "../workspace.js";

const LONGEST_RUN_MS = 300_000;

/** A scratch folder in which every package can be imported, and `shadowfield` is a command. */
export interface Project {
  readonly folder: string;
  /** Gives what the program prints on stdout. If it fails, the error holds all that it printed. */
  run(cwd: string, program: string, ...args: string[]): Promise<string>;
}

export function scratchProject(): Project {
  const folder = mkdtempSync(join(tmpdir(), "shadowfield-examples-"));
  const bin = join(folder, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  mkdirSync(join(folder, "node_modules/@shadowfield"));
  for (const library of libraries())
    symlinkSync(join(ROOT, library.folder), join(folder, "node_modules", library.name));
  writeFileSync(join(bin, "shadowfield"), '#!/bin/sh\nexec node "$SHADOWFIELD_BIN" "$@"\n', { mode: 0o755 });
  const env = {
    ...process.env,
    FORCE_COLOR: "0",
    PATH: bin + delimiter + process.env.PATH,
    SHADOWFIELD_BIN: join(ROOT, "apps/cli/bin.js"),
  };
  return {
    folder,
    run: (cwd, program, ...args) =>
      new Promise((resolve, reject) => {
        const options = { cwd, env, timeout: LONGEST_RUN_MS, maxBuffer: 1e8 };
        execFile(program, args, options, (error, stdout) =>
          error ? reject(new Error(`${error.message}${stdout.slice(-2000)}`)) : resolve(stdout),
        ).stdin?.end();
      }),
  };
}
