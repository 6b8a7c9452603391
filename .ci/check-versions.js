// A dry run of a release, on copies of the manifests: a change to one package must bump no other that it need not.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { published, readJson, root, run, scratchFolder, workspace, write } from "./support.js";

const CHANGED = "@shadowfield/lognormal-sum";

/** The new version of each package that `changeset version` bumps. Without `from`, versions start as they are. */
function release(addChangesets, from) {
  const copy = scratchFolder();
  for (const file of ["package.json", "pnpm-workspace.yaml"]) cpSync(join(root, file), join(copy, file));
  for (const { folder, ...manifest } of workspace)
    write(
      join(copy, folder, "package.json"),
      JSON.stringify({ ...manifest, version: from ?? manifest.version }),
    );
  addChangesets(join(copy, ".changeset"));
  const config = { ...readJson(root, ".changeset/config.json"), changelog: false };
  write(join(copy, ".changeset/config.json"), JSON.stringify(config));
  run(copy, join(root, "node_modules/.bin/changeset"), "version");
  return Object.fromEntries(
    workspace
      .map(({ name, folder, version }) => [
        name,
        readJson(copy, folder, "package.json").version,
        from ?? version,
      ])
      .filter(([, after, before]) => after !== before),
  );
}

// Only those that name it can fall outside their range. A patch to them is then inside everyone else's.
const dependents = published
  .filter(({ dependencies = {} }) => CHANGED in dependencies)
  .map(({ name }) => name);

for (const [from, bump, to, ofDependents] of [
  ["0.1.0", "patch", "0.1.1"],
  ["0.1.0", "minor", "0.2.0", "0.1.1"],
  ["1.0.0", "minor", "1.1.0"],
  ["1.0.0", "major", "2.0.0", "1.0.1"],
]) {
  const changeset = `---\n"${CHANGED}": ${bump}\n---\n\nA change.\n`;
  const bumped = release((folder) => write(join(folder, "change.md"), changeset), from);
  const forced = ofDependents ? dependents.map((name) => [name, ofDependents]) : [];
  assert.deepEqual(bumped, Object.fromEntries([[CHANGED, to], ...forced]));
  console.log(
    `From ${from}, a ${bump} change bumps ${Object.entries(bumped)
      .map((pair) => pair.join(" to "))
      .join(", ")}.`,
  );
}

const pending = release((folder) => cpSync(join(root, ".changeset"), folder, { recursive: true }));
for (const { name, version } of published)
  assert.notEqual(
    pending[name] ?? version,
    "0.0.0",
    `${name} has no changeset, and would be published as 0.0.0.`,
  );
console.log(`The pending changesets bump ${Object.keys(pending).length} packages.`);
