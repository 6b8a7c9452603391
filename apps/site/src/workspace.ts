import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Paths here are relative to the repository, with forward slashes. */
export const readText = (path: string) => readFileSync(join(ROOT, path), "utf8");
export const exists = (path: string) => existsSync(join(ROOT, path));

export function filesIn(folder: string, pattern: RegExp): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
    .filter((file) => pattern.test(file))
    .sort();
}

/** The absolute path of what `tsc` makes of a source file. */
export const builtFrom = (source: string, extension: ".js" | ".d.ts") =>
  join(ROOT, source.replace(/\/src\/(.*)\.ts$/, `/dist/$1${extension}`));

export interface Library {
  readonly name: string;
  readonly folder: string;
  readonly description: string;
  /** What users import, and the source behind it. The package's own name comes first. */
  readonly entries: readonly { readonly specifier: string; readonly source: string }[];
}

interface Manifest {
  readonly name: string;
  readonly description: string;
  readonly exports: Record<string, string | { readonly types: string }>;
}

export function libraries(): Library[] {
  return readdirSync(join(ROOT, "packages"))
    .map((name) => `packages/${name}`)
    .filter((folder) => exists(`${folder}/package.json`))
    .map((folder) => {
      const { name, description, exports }: Manifest = JSON.parse(readText(`${folder}/package.json`));
      const entries = Object.entries(exports).flatMap(([subpath, target]) =>
        typeof target === "string"
          ? []
          : {
              specifier: name + subpath.slice(1),
              source: target.types.replace(/^\.\/dist(.*)\.d\.ts$/, `${folder}/src$1.ts`),
            },
      );
      return { name, folder, description, entries };
    });
}

/** Every page that users read: the top-level ones, the guides, and the README of each published package. */
export const markdownFiles = () =>
  [
    "README.md",
    "CONTRIBUTING.md",
    ...filesIn("docs", /^docs\/[^/]+\.md$/),
    "apps/cli/README.md",
    ...libraries().map(({ folder }) => `${folder}/README.md`),
  ].filter(exists);
