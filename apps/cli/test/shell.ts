import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, inject } from "vitest";

export const BIN = inject("bin");

const pathsIn = (value, path = "") =>
  value !== null && typeof value === "object"
    ? [
        path,
        ...Object.entries(Array.isArray(value) ? value.slice(0, 1) : value).flatMap(([key, inner]) =>
          pathsIn(inner, `${path}/${key}`),
        ),
      ]
    : [path];

/** Runs the built command in a folder that is fresh for each test. Every line starts with `prefix`. */
export function shell(...prefix) {
  let folder;
  beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "shadowfield-"))));
  afterEach(() => rmSync(folder, { recursive: true }));
  const path = (name = "") => join(folder, name);
  const run = (line, input) =>
    spawnSync(process.execPath, [BIN, ...prefix, ...line.split(" ")], {
      cwd: folder,
      encoding: "utf8",
      input,
      maxBuffer: 1e8,
    });
  return {
    path,
    run,
    write: (name, content) => writeFileSync(path(name), content),
    read: (name, encoding = "utf8") => readFileSync(path(name), encoding),
    json(line, input) {
      const { status, stdout, stderr } = run(line, input);
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
    /** The result has every field, at any depth, of the frozen sample of its format. */
    expectFormat(name, result) {
      const frozen = JSON.parse(readFileSync(new URL(`formats/${name}-1.json`, import.meta.url), "utf8"));
      expect(pathsIn(result)).toEqual(expect.arrayContaining(pathsIn(frozen)));
    },
    expectRefusal(line, message) {
      const { status, stdout, stderr } = run(line);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/\n\s+at /);
    },
  };
}
