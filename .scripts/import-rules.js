// ESLint rules on the imports between files of one package. An import of types counts as any other.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import ts from "typescript";

const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, ".ts"));

const imports = new Map();
function importsOf(file) {
  if (!imports.has(file)) {
    const found = existsSync(file) ? ts.preProcessFile(readFileSync(file, "utf8")).importedFiles : [];
    const own = found.filter(({ fileName }) => fileName.startsWith("."));
    imports.set(
      file,
      own.map(({ fileName }) => targetOf(file, fileName)),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

/** A rule that reports each relative import for which `faultOf(file, target)` gives a message. */
const importRule = (faultOf) => ({
  create(context) {
    function visit({ source }) {
      if (!source?.value?.startsWith(".")) return;
      const message = faultOf(context.filename, targetOf(context.filename, source.value));
      if (message) context.report({ node: source, message });
    }
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": visit };
  },
});

const folderOf = (file) => {
  const steps = file.split(sep);
  const below = steps.slice(steps.lastIndexOf("src") + 1);
  return below.length > 1 ? below[0] : undefined;
};

export default {
  rules: {
    "no-circles": importRule((file, target) => {
      const chain = chainBetween(target, file);
      return (
        chain && `Imports go in a circle: ${chain.map((step) => relative(dirname(file), step)).join(" → ")}.`
      );
    }),
    "commands-apart": importRule((file, target) => {
      const [from, to] = [folderOf(file), folderOf(target)];
      if (from && to !== from && to !== "kit") return `${from}/ may import only its own files and kit/.`;
    }),
  },
};
