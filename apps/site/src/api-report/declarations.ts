import ts from "typescript";
import { builtFrom, type Library } from "../workspace.js";

const printer = ts.createPrinter({ removeComments: true });

/** Without comments and paths, so that rewording or moving a declaration changes nothing. */
function print(node: ts.Declaration): string {
  const text = printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^(export )?(declare )?/, "")
    .replace(/import\(".*?"\)\./g, "");
  return ts.isVariableDeclaration(node) ? `const ${text};` : text;
}

/** Gives the declarations of a package's exports, and then of the other types of its own that they reach. */
export function declarationReader(libraries: readonly Library[]): (library: Library) => string {
  const files = libraries.flatMap(({ entries }) => entries.map(({ source }) => builtFrom(source, ".d.ts")));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const byName = (a: ts.Symbol, b: ts.Symbol) => a.name.localeCompare(b.name, "en");
  /** The tag marks a type that is derived from a table. Its values are the API, and the table is not. */
  const isDerived = (symbol: ts.Symbol) =>
    symbol.getJsDocTags().some(({ name }) => name === "useDeclaredType");
  function textOf(symbol: ts.Symbol): string {
    const own = resolved(symbol);
    if (!isDerived(own)) return (own.declarations ?? []).map(print).join("\n");
    const type = checker.getDeclaredTypeOfSymbol(own);
    const values = (type.isUnion() ? type.types : [type]).map((each) => checker.typeToString(each));
    return `type ${own.name} =\n    | ${values.sort().join("\n    | ")};`;
  }
  const section = (title: string, texts: string[]) =>
    `## ${title}\n\n\`\`\`ts\n${texts.join("\n\n")}\n\`\`\`\n`;

  function exportsOf(source: string): ts.Symbol[] {
    const file = program.getSourceFile(builtFrom(source, ".d.ts"));
    const module = file && checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${source} is not built. Run npm run build.`);
    return checker.getExportsOfModule(module).sort(byName);
  }

  return ({ folder, entries }) => {
    const exported = entries.map(({ source }) => exportsOf(source));
    const reached = new Set(exported.flat().map(resolved));
    const exportCount = reached.size;
    const isOwnAndTopLevel = (node: ts.Declaration) =>
      node.getSourceFile().fileName.includes(`/${folder}/dist/`) &&
      !ts.isSourceFile(node) &&
      (ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node));
    function visit(node: ts.Node) {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol && resolved(symbol).declarations?.some(isOwnAndTopLevel)) reached.add(resolved(symbol));
      ts.forEachChild(node, visit);
    }
    // A set's iterator also visits what is added meanwhile.
    for (const symbol of reached) if (!isDerived(symbol)) symbol.declarations?.forEach(visit);
    const hidden = [...reached].slice(exportCount).sort(byName);
    const renamed = (symbol: ts.Symbol) =>
      symbol.name === resolved(symbol).name ? "" : `// Exported as ${symbol.name}.\n`;
    return [
      ...entries.map(({ specifier }, i) =>
        section(
          specifier,
          exported[i].map((symbol) => renamed(symbol) + textOf(symbol)),
        ),
      ),
      ...(hidden.length > 0 ? [section("Reached through those, and not exported", hidden.map(textOf))] : []),
    ].join("\n");
  };
}
