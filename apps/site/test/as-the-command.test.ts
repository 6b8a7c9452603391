// A README's example that opens with command lines must print what the last of them gives as JSON.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { fencedBlocks } from "../src/examples/blocks.js";
import { scratchProject } from "../src/examples/project.js";
import { libraries, readText, ROOT } from "../src/workspace.js";

const examples = libraries()
  .flatMap(({ folder }) => fencedBlocks(folder, readText(`${folder}/README.md`)))
  .map(({ code }) => ({ code, lines: code.match(/(?<=^\/\/ )shadowfield .*/gm) }))
  .filter(({ lines }) => lines)
  .map(({ code, lines }) => [lines.at(-1), lines, code]);

const project = scratchProject();
afterAll(() => rmSync(project.folder, { recursive: true }));
function freshFolder() {
  const folder = mkdtempSync(join(project.folder, "run-"));
  cpSync(join(ROOT, "docs/examples"), folder, { recursive: true });
  return folder;
}

it("has an example for every command", () => {
  const commands = readText("apps/cli/api-report.md")
    .match(/^shadowfield .*/gm)
    .filter((usage) => !usage.endsWith("[command]"))
    .map((usage) => usage.replace(/ \[.*/, " "));
  expect(commands.length).toBeGreaterThan(20);
  expect(commands.filter((command) => !examples.some(([line]) => `${line} `.startsWith(command)))).toEqual(
    [],
  );
});

it.each(examples)("the libraries give what %s gives", async (_, lines, code) => {
  const folder = freshFolder();
  writeFileSync(join(folder, "example.mjs"), code);
  const script = lines
    .map((line, k) => (k < lines.length - 1 ? `${line} >&2` : `${line} --json`))
    .join(" && ");
  const [fromCommand, fromCode] = await Promise.all([
    project.run(freshFolder(), "sh", "-c", script).then(JSON.parse),
    project.run(folder, process.execPath, "example.mjs").then(JSON.parse),
  ]);
  expect(JSON.stringify(fromCode)).toMatch(/\d/);
  expect(fromCommand).toMatchObject(fromCode);
});
