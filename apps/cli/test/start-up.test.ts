// Start-up time follows the modules that load, and those can be counted on a busy machine.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { shell } from "./shell.js";

/** The command before bundling, whose modules have names; the other tests run a bundle. */
const BIN = fileURLToPath(new URL("../dist/main.js", import.meta.url));
const { path } = shell();

/** V8's coverage names every script that ran, whether imported or required. */
function loadedBy(line) {
  const folder = mkdtempSync(path("coverage-"));
  const { status, stderr } = spawnSync(process.execPath, [BIN, ...line.split(" ")], {
    env: { ...process.env, NODE_V8_COVERAGE: folder },
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  return readdirSync(folder)
    .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")).result)
    .map(({ url }) => url)
    .filter((url) => url.startsWith("file:"))
    .sort();
}

const namesIn = (urls, pattern) => [...new Set(urls.flatMap((url) => pattern.exec(url)?.[1] ?? []))].sort();
const packagesIn = (urls) => namesIn(urls, /\/packages\/([\w-]+)\/dist\//);

it("loads commander and the commands' flags for help, and nothing else", () => {
  const loaded = loadedBy("--help");
  expect(packagesIn(loaded)).toEqual([]);
  expect(namesIn(loaded, /.*\/node_modules\/([^/]+)\//)).toEqual(["commander"]);
  expect(loaded.length).toBeLessThanOrEqual(48);
  for (const line of ["sweep", "merge", "locate fingerprint", "bound network"])
    expect(loadedBy(`${line} --help`), line).toEqual(loaded);
});

it.each([
  ["models", "models", []],
  [
    "map --size 4x4 --sigma 8 --decorrelation 20 --json",
    "map",
    ["fields", "kriging", "model", "channel", "readings"],
  ],
])("loads for %s the code of no other command", (line, folder, packages) => {
  const help = loadedBy("--help");
  const more = loadedBy(line).filter((url) => !help.includes(url));
  expect(namesIn(more, /\/apps\/cli\/dist\/([\w-]+)\//)).toEqual(["kit", folder].sort());
  expect(packagesIn(more)).toEqual(["core", "correlation", "io", "linalg", "numerics", ...packages].sort());
});
