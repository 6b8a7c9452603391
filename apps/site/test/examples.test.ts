import { rmSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { commentExamples, fencedBlocks } from "../src/examples/blocks.js";
import { scratchProject } from "../src/examples/project.js";
import { runBlock } from "../src/examples/run-block.js";
import { withImports } from "../src/imports.js";

const project = scratchProject();
afterAll(() => rmSync(project.folder, { recursive: true }));
const run = (info, code) =>
  runBlock(fencedBlocks("a.md", `~~~${info}\n${code}\n~~~`)[0], project.folder, project);

it.each([
  ["js", "console.log(Math.exp(-1)); // 0.368", "console.log(Math.exp(-1)); // 0.367"],
  ["ts", 'const a: string[] = ["yes"];\na; // ["yes"]', '["no"]; // ["yes"]'],
  ["js", "1e-33; // 1.0e-33", "2e-33; // 1.0e-33"],
  ["sh", "shadowfield --version", "shadowfield nonsense | cat\ntrue"],
  ["text", "$ printf 'a\\nb\\nc'\na\n…\nc", "$ printf 'a\\nb'\nb\na"],
  ["json", "{}", "{"],
  ["sh run-by=.ci/run", "npm test # all", "npm nonsense"],
])("passes a right %s block and fails a wrong one, case %#", async (info, right, wrong) => {
  await run(info, right);
  await expect(run(info, wrong)).rejects.toThrow();
});

it("refuses a language that it cannot run", () => expect(run("ruby", "1")).rejects.toThrow(/Nothing runs/));

it("gives a comment's example the imports that it needs, and no others", () => {
  const [{ code, place }] = commentExamples(
    "a.ts",
    "/**\n * @example\n * const own = f({ g: h }).k;\n * @throws x\n */",
  );
  const exports = new Map([
    ["other", ["f", "h"]],
    ["home", ["f", "g", "k", "own"]],
  ]);
  expect(place).toBe("a.ts:2");
  expect(withImports(code, "home", exports)).toBe(
    'import { f } from "home";\nimport { h } from "other";\n\nconst own = f({ g: h }).k;',
  );
});
