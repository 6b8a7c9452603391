import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../workspace.js";

/** The arguments, flags and choices of a command and those below it, as its help gives them. */
export function commandReport(path: readonly string[] = []): string {
  const help = execFileSync(process.execPath, [join(ROOT, "apps/cli/bin.js"), ...path, "--help"], {
    encoding: "utf8",
  }).replace(/\n {4,}/g, "  ");
  const usage = /^Usage: (.*)/.exec(help)?.[1];
  const flags = [...help.matchAll(/^ {2}(-.*?) {2}(.*)/gm)]
    .filter(([, flag]) => !flag.includes("--help"))
    .map(([, flag, text]) => {
      const choices = /choices:((?:\s+".*?",?)+)/.exec(text)?.[1].match(/".*?"/g) ?? [];
      return `  ${[flag, ...choices].join(" ")}`;
    });
  const listed = /^Commands:\n((?: {2}.*\n)+)/m.exec(help)?.[1] ?? "";
  const below = [...listed.matchAll(/^ {2}([\w-]+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== "help");
  return [
    [usage, ...flags.sort()].join("\n"),
    ...below.sort().map((name) => commandReport([...path, name])),
  ].join("\n\n");
}
