import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./workspace.js";

/** The help of the built command, and of each command below it in the order that it lists them. */
export function commandHelps(path: readonly string[] = []): { name: string; help: string }[] {
  const help = execFileSync(process.execPath, [join(ROOT, "apps/cli/bin.js"), ...path, "--help"], {
    encoding: "utf8",
  });
  const listed = /^Commands:\n((?: {2}.*\n)+)/m.exec(help)?.[1] ?? "";
  const below = [...listed.matchAll(/^ {2}([\w-]+)/gm)].filter(([, name]) => name !== "help");
  return [
    { name: ["shadowfield", ...path].join(" "), help },
    ...below.flatMap(([, name]) => commandHelps([...path, name])),
  ];
}
