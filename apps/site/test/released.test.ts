import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { flagsOf, removedFrom, surfaceOf } from "../src/api-report/surface.js";

function surface(declarations) {
  const file = join(mkdtempSync(join(tmpdir(), "surface-")), "index.d.ts");
  writeFileSync(file, declarations);
  return surfaceOf([{ specifier: "p", file }]);
}
const RELEASED = `export declare function run(options: { seed?: number; method: "a" | "b" }): Promise<{ meanDb: number }>;
export declare const sigmaDb: number;`;
const released = surface(RELEASED);

it.each([
  ["export declare const sigmaDb: number;", "export {};", ["p sigmaDb"]],
  ["seed?: number;", "", ["p run(1).seed"]],
  [' | "b"', "", ['p run(1).method = "b"']],
  ["meanDb", "mean", ["p run() awaited.meanDb"]],
  ["function run", "function go", ["p run"]],
  ["seed?: number;", "seed?: number; more?: string;", []],
])("finds what goes when %s becomes %s", (before, after, gone) =>
  expect(removedFrom(released, surface(RELEASED.replace(before, after)))).toEqual(gone),
);

it("finds a flag or a choice that is gone, and a switch that now needs a value", () => {
  const before =
    'shadowfield fit [options] <readings>\n  --json\n  --decimal <mark> "point" "comma"\n  -o, --out <file>';
  const after =
    'shadowfield fit [options] [file]\n  --json <how>\n  --decimal <sign> "point"\n  --out <file>\n  --new';
  expect(removedFrom(flagsOf(before), flagsOf(after))).toEqual([
    "shadowfield fit --json",
    'shadowfield fit --decimal "comma"',
    "shadowfield fit -o <value>",
  ]);
});
