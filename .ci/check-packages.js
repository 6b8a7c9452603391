// Packs every published package, and tries each as a user would: `npm install` of it alone, then its README's example.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkBundle, checkModelSizes } from "./bundles.js";
import { checkCommand } from "./installed-command.js";
import { projectWith, published, readJson, root, run, scratchFolder, write } from "./support.js";
import { importsOf, lintTarball, requireDeclaredImports, requireTypesCompile } from "./tarballs.js";

const scratch = scratchFolder();
const filters = published.map(({ name }) => `--filter=${name}`);
run(
  root,
  "npx",
  "--yes",
  readJson(root, "package.json").packageManager,
  ...filters,
  "pack",
  "--pack-destination",
  scratch,
);

const stemOf = (name) => name.replace("@", "").replace("/", "-");
const tarballOf = ({ name, version }) => join(scratch, `${stemOf(name)}-${version}.tgz`);
const typedFiles = [];

for (const manifest of published) {
  const { name, exports } = manifest;
  await lintTarball(tarballOf(manifest));
  // An override installs nothing. It says where a declared dependency comes from, in place of the registry.
  const others = published.filter((other) => other !== manifest);
  const overrides = Object.fromEntries(others.map((other) => [other.name, `file:${tarballOf(other)}`]));
  const project = projectWith(join(scratch, stemOf(name)), tarballOf(manifest), overrides);
  const installed = join(project, "node_modules", name);
  for (const file of ["README.md", "LICENSE"])
    assert.ok(existsSync(join(installed, file)), `${name} has no ${file}.`);
  requireDeclaredImports(installed, manifest);
  if (!exports) {
    checkCommand(project, "its tarball");
    continue;
  }

  const example = /^```js\n(.*?)^```/ms.exec(readFileSync(join(installed, "README.md"), "utf8"))?.[1] ?? "";
  assert.deepEqual(
    [...new Set(importsOf(example))],
    [name],
    `The README needs an example that imports ${name} alone.`,
  );
  write(join(project, "example.js"), example);
  const printed = run(project, process.execPath, "example.js");
  assert.notEqual(printed.trim(), "", `The example of ${name} prints nothing.`);
  await checkBundle(project, example, printed);
  if (name === "@shadowfield/correlation") await checkModelSizes(project);

  const entries = Object.keys(exports).filter((subpath) => !subpath.endsWith(".json"));
  typedFiles.push(join(project, "entries.ts"));
  write(
    typedFiles.at(-1),
    entries.map((subpath, i) => `export * as entry${i} from "${name}${subpath.slice(1)}";\n`).join(""),
  );
}
requireTypesCompile(typedFiles);
console.log(
  `All ${typedFiles.length} libraries install alone, run their example, bundle for a browser, and have sound types.`,
);
