import { pathToFileURL } from "node:url";
import ts from "typescript";
import { builtFrom, type Library } from "./workspace.js";

/** The names that each entry point exports at run time, by its specifier. */
export type Exports = ReadonlyMap<string, readonly string[]>;

export async function loadExports(libraries: readonly Library[]): Promise<Exports> {
  const load = async ({ specifier, source }: Library["entries"][number]) =>
    [specifier, Object.keys(await import(pathToFileURL(builtFrom(source, ".js")).href))] as const;
  return new Map(await Promise.all(libraries.flatMap(({ entries }) => entries).map(load)));
}

function freeNames(code: string): string[] {
  const [used, declared] = [new Set<string>(), new Set<string>()];
  (function visit(node: ts.Node) {
    if (ts.isIdentifier(node)) {
      const { parent } = node;
      const isName = "name" in parent && parent.name === node && !ts.isShorthandPropertyAssignment(parent);
      if (!isName) used.add(node.text);
      else if (!ts.isPropertyAccessExpression(parent) && !ts.isPropertyAssignment(parent))
        declared.add(node.text);
    }
    ts.forEachChild(node, visit);
  })(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  return [...used].filter((name) => !declared.has(name)).sort();
}

/** The example of a doc comment with the imports that it leaves out. A name is taken from `home` if that has it. */
export function withImports(code: string, home: string, exports: Exports): string {
  const owners = [home, ...exports.keys()];
  const imported = new Map<string, string[]>();
  for (const name of freeNames(code)) {
    const owner = owners.find((candidate) => exports.get(candidate)?.includes(name));
    if (owner) imported.set(owner, [...(imported.get(owner) ?? []), name]);
  }
  const lines = [...imported].map(([owner, names]) => `import { ${names.join(", ")} } from "${owner}";\n`);
  return lines.length > 0 ? `${lines.sort().join("")}\n${code}` : code;
}
