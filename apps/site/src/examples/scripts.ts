import ts from "typescript";
import { isClaim } from "./claims.js";

const CLAIMS_URL = new URL("../../dist/examples/claims.js", import.meta.url).href;

/** An example as a module that Node runs: without types, and checking the results that its comments state. */
export function runnable(code: string): string {
  const source = ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true);
  let checked = code;
  for (const statement of source.statements.filter(ts.isExpressionStatement).reverse()) {
    const claim = /^ *\/\/ *(.*)/.exec(code.slice(statement.end))?.[1];
    if (!claim || !isClaim(claim)) continue;
    const value = statement.expression.getText().replace(/^console\.log\((.*)\)$/s, "[$1]");
    const check = `requireClaim(${value}, ${JSON.stringify(claim)});`;
    checked = checked.slice(0, statement.getStart()) + check + checked.slice(statement.end);
  }
  return ts.transpile(`import { requireClaim } from "${CLAIMS_URL}";${checked}`, {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.ESNext,
  });
}

/** What a strict compiler says against these files; empty if nothing. */
export function typeErrors(files: readonly string[], typeRoot: string): string {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: ["node"],
    typeRoots: [typeRoot],
  };
  const host = ts.createCompilerHost(options);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram(files, options, host)), host);
}
