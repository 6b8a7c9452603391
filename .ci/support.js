import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Gives what the command prints on stdout, and throws if it fails. */
export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** A folder outside the checkout, which is removed on exit. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "shadowfield-check-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The libraries and apps, each as its manifest and its `folder`. */
export const workspace = ["packages", "apps"]
  .flatMap((parent) => readdirSync(join(root, parent)).map((name) => `${parent}/${name}`))
  .filter((folder) => existsSync(join(root, folder, "package.json")))
  .map((folder) => ({ ...readJson(root, folder, "package.json"), folder }));

export const published = workspace.filter((manifest) => !manifest.private);

/** Makes an empty project and runs `npm install` of one thing in it. */
export function projectWith(folder, specifier, overrides = {}) {
  write(join(folder, "package.json"), JSON.stringify({ type: "module", overrides }));
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier);
  return folder;
}
