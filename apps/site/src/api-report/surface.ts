// What a user's program can rely on, as one line for each name. Unlike the reports, it does not change when a
// declaration is rewritten, so that a later list must simply hold every line of an earlier one.
import ts from "typescript";

/** How far members of members are followed. */
const DEPTH = 3;

/** Each export of some declaration files, with its members, arguments, results and named choices. */
export function surfaceOf(entries: readonly { specifier: string; file: string }[]): string[] {
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [] };
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const isOurs = (symbol: ts.Symbol) =>
    !symbol.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));
  const lines = new Set<string>();

  function visit(path: string, whole: ts.Type, depth: number) {
    lines.add(path);
    for (const type of whole.isUnion() ? whole.types : [whole]) {
      if (type.isStringLiteral()) lines.add(`${path} = "${type.value}"`);
      if (depth === DEPTH || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) continue;
      const awaited = checker.getAwaitedType(type);
      const item = checker.isArrayLikeType(type) && type.getNumberIndexType();
      if (item) visit(`${path}[]`, item, depth + 1);
      else if (awaited && awaited !== type) visit(`${path} awaited`, awaited, depth);
      else {
        for (const member of type.getProperties().filter(isOurs))
          visit(`${path}.${member.name}`, checker.getTypeOfSymbol(member), depth + 1);
        for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
          signature.parameters.forEach((parameter, k) =>
            visit(`${path}(${k + 1})`, checker.getTypeOfSymbol(parameter), depth + 1),
          );
          visit(`${path}()`, signature.getReturnType(), depth + 1);
        }
      }
    }
  }

  for (const { specifier, file } of entries) {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is not built. Run npm run build.`);
    for (const symbol of checker.getExportsOfModule(module)) {
      const own = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const isValue = own.flags & ts.SymbolFlags.Value;
      const type = isValue ? checker.getTypeOfSymbol(own) : checker.getDeclaredTypeOfSymbol(own);
      visit(`${specifier} ${isValue ? "" : "type "}${symbol.name}`, type, 0);
    }
  }
  return [...lines].sort();
}

/** Each command, flag and choice in the command's report. A flag's line says whether it takes a value. */
export function flagsOf(report: string): string[] {
  let command = "";
  return report.split("\n").flatMap((line) => {
    if (line.startsWith("shadowfield")) return (command = line.replace(/ [[<].*/, ""));
    if (!line.startsWith("  -")) return [];
    const value = line.includes(" <") ? " <value>" : "";
    const choices = line.match(/".*?"/g) ?? [];
    return (line.replace(/ [[<"].*/, "").match(/--?[\w-]+/g) ?? []).flatMap((name) => [
      `${command} ${name}${value}`,
      ...choices.map((choice) => `${command} ${name} ${choice}`),
    ]);
  });
}

/** The released lines that are gone, without those that only follow from an earlier one. */
export function removedFrom(released: readonly string[], current: readonly string[]): string[] {
  const kept = new Set(current);
  const gone = released.filter((line) => !kept.has(line));
  const isPartOf = (line: string, whole: string) =>
    line.startsWith(whole) && /[.([ ]/.test(line.charAt(whole.length));
  return gone.filter((line) => !gone.some((whole) => isPartOf(line, whole)));
}
