// What can be said of a packed package without running it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import ts from "typescript";

export async function lintTarball(path) {
  const tarball = new Uint8Array(readFileSync(path));
  const { messages, pkg } = await publint({ pack: { tarball: tarball.buffer }, level: "warning" });
  assert.deepEqual(
    messages.map((message) => formatMessage(message, pkg)),
    [],
  );
  if (!pkg.exports) return;
  const { types, problems } = await checkPackage(createPackageFromTarballData(tarball));
  assert.ok(types, `${pkg.name} has no types.`);
  // The packages are ES modules with an exports map, which these two ways of resolving predate.
  const isOfInterest = ({ resolutionKind }) => !["node10", "node16-cjs"].includes(resolutionKind);
  assert.deepEqual(problems.filter(isOfInterest), [], `The types of ${pkg.name} do not resolve.`);
}

/** The packages that a module imports, without Node's own. */
export const importsOf = (code) =>
  ts
    .preProcessFile(code)
    .importedFiles.map(({ fileName }) => fileName)
    .filter((specifier) => !specifier.startsWith(".") && !isBuiltin(specifier))
    .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);

/** npm hoists dependencies of dependencies, so running the code would not show an undeclared one. */
export function requireDeclaredImports(folder, { name, dependencies = {} }) {
  for (const file of readdirSync(join(folder, "dist"), { recursive: true }).filter((path) =>
    /\.[jt]s$/.test(path),
  ))
    for (const imported of importsOf(readFileSync(join(folder, "dist", file), "utf8")))
      assert.ok(imported in dependencies, `${name} imports ${imported} in ${file}, and does not declare it.`);
}

/** The declarations must compile strictly with nothing but what was installed with them. */
export function requireTypesCompile(files) {
  const options = {
    strict: true,
    noEmit: true,
    skipDefaultLibCheck: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
  };
  const host = ts.createCompilerHost(options);
  assert.equal(
    ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram(files, options, host)), host),
    "",
  );
}
