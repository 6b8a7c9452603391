// `npm run new-model`, on a copy of the package: what it writes must compile, and pass the catalogue's tests as it is.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root, run, scratchFolder } from "./support.js";

const KIND = "made-by-the-generator";
const PACKAGE = "packages/correlation";
const copy = scratchFolder();
const own = ["src", "test", "package.json", "tsconfig.json"].map((part) => `${PACKAGE}/${part}`);
for (const path of [".scripts", "package.json", "tsconfig.base.json", "vitest.config.js", ...own])
  cpSync(join(root, path), join(copy, path), { recursive: true });
for (const path of ["node_modules", `${PACKAGE}/node_modules`])
  symlinkSync(join(root, path), join(copy, path));
const tool = (name, ...args) => run(copy, join(root, "node_modules/.bin", name), ...args);
const catalogue = () => readFileSync(join(copy, PACKAGE, "src/models/index.ts"), "utf8");

run(copy, "npm", "run", "new-model", "--", KIND);
const listed = catalogue();
for (const refused of [KIND, "exponential", "product", "index", "class", "../elsewhere", "Upper", ""])
  assert.equal(
    spawnSync(process.execPath, [".scripts/new-model.js", refused], { cwd: copy }).status,
    2,
    refused,
  );
assert.equal(catalogue(), listed);

tool("tsc", "--noEmit", "-p", PACKAGE);
const { numPassedTests } = JSON.parse(tool("vitest", "run", "catalogue", "-t", KIND, "--reporter=json"));
assert.ok(numPassedTests >= 4, `Only ${numPassedTests} tests picked the new model up.`);
console.log(`A generated model compiles, and passes ${numPassedTests} of the catalogue's tests.`);
