import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { exists, readText } from "../workspace.js";
import type { Block } from "./blocks.js";
import { requireTranscript } from "./claims.js";
import type { Project } from "./project.js";
import { runnable } from "./scripts.js";

/** Languages of blocks that show data or a formula. */
const NOT_CODE = ["text", "csv", "math"];

/** A block that cannot run here names the check that runs it, which must hold each command and flag. */
function requireRunBy(check: string, code: string): void {
  if (!exists(check)) throw new Error(`run-by names ${check}, which does not exist.`);
  // A check may start the command by its path.
  const words = ["shadowfield", ...readText(check).split(/[^\w:.-]+/)];
  for (const line of code.split("\n")) {
    const missing = line
      .replace(/#.*/, "")
      .trim()
      .split(/\s+/)
      .filter((word, i) => (i < 2 ? /^[\w:]+$/ : /^--[\w-]+$/).test(word))
      .find((word) => !words.includes(word));
    if (missing) throw new Error(`${check} does not run "${line}": it has no "${missing}".`);
  }
}

/** Runs a block in `folder`, which keeps the files that it writes. CONTRIBUTING.md gives the convention. */
export async function runBlock({ language, attributes, code }: Block, folder: string, { run }: Project) {
  const shell = (script: string) => run(folder, "bash", "-euo", "pipefail", "-c", script);
  if (attributes["run-by"]) requireRunBy(attributes["run-by"], code);
  else if (attributes.file) writeFileSync(join(folder, attributes.file), code);
  else if (code.startsWith("$ "))
    for (const step of code.split(/^\$ /m).slice(1)) {
      const [command, ...shown] = step.split(/(?<!\\)\n/);
      requireTranscript(await shell(`exec 2>&1; ${command}`), shown.join("\n"));
    }
  else if (language === "sh") await shell(code);
  else if (language === "python") await run(folder, process.env.PYTHON ?? "python3", "-c", code);
  else if (language === "js" || language === "ts") {
    writeFileSync(join(folder, "example.mjs"), runnable(code));
    await run(folder, process.execPath, "example.mjs");
  } else if (language === "json") JSON.parse(code);
  else if (!NOT_CODE.includes(language))
    throw new Error(`Nothing runs a block of "${language}". Mark it with run-by=FILE, or as text.`);
}
