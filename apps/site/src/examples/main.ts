// Runs the examples of every page and doc comment, or of those whose path holds one of the arguments.
import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { loadExports, withImports } from "../imports.js";
import { filesIn, libraries, markdownFiles, readText, ROOT } from "../workspace.js";
import { commentExamples, fencedBlocks } from "./blocks.js";
import { scratchProject } from "./project.js";
import { runBlock } from "./run-block.js";
import { runnable, typeErrors } from "./scripts.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { figures: { type: "boolean" }, jobs: { type: "string", default: "2" } },
});
const isWanted = (file: string) =>
  positionals.length === 0 || positionals.some((part) => file.includes(part));
const project = scratchProject();
const figures = filesIn("docs/images", /\.(svg|png)$/);
const drawn = new Set<string>();
const typedFiles: string[] = [];
const failures: string[] = [];
const flat = (place: string) => place.replace(/\W/g, "-");
let count = 0;

async function runPage(file: string) {
  const start = performance.now();
  const folder = join(project.folder, flat(file));
  cpSync(join(ROOT, "docs/examples"), folder, { recursive: true });
  const markdown = readText(file);
  for (const block of fencedBlocks(file, markdown)) {
    count++;
    if (block.language === "ts" && !block.attributes["run-by"]) {
      const path = join(folder, `${flat(block.place)}.mts`);
      writeFileSync(path, block.code);
      typedFiles.push(path);
    }
    await runBlock(block, folder, project).catch(({ message }) =>
      failures.push(`${block.place}: ${message}`),
    );
  }
  for (const [, name] of markdown.matchAll(/\]\((?:docs\/)?images\/(.+?)\)/g)) {
    if (!existsSync(join(folder, name))) continue;
    drawn.add(name);
    if (values.figures) copyFileSync(join(folder, name), join(ROOT, "docs/images", name));
  }
  console.log(`${file}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
}

/** They are many and short, so they share a process. */
async function runComments() {
  const exports = await loadExports(libraries());
  const blocks = libraries().flatMap(({ name, folder, entries }) =>
    filesIn(`${folder}/src`, /\.ts$/)
      .filter(isWanted)
      .flatMap((file) => {
        const home = entries.findLast(({ source }) => file.startsWith(source.replace(/index\.ts$/, "")));
        return commentExamples(file, readText(file)).map(({ place, code }) => ({
          place,
          code: withImports(code, home?.specifier ?? name, exports),
        }));
      }),
  );
  const folder = join(project.folder, "comments");
  mkdirSync(folder);
  const lines = blocks.map(({ place, code }) => {
    writeFileSync(join(folder, `${flat(place)}.mjs`), runnable(code));
    return `await import("./${flat(place)}.mjs").catch((error) => failures.push("${place}: " + error.message));`;
  });
  const driver = ["const failures = [];", ...lines, 'if (failures.length) throw failures.join("\\n");'];
  writeFileSync(join(folder, "all.mjs"), driver.join("\n"));
  count += blocks.length;
  await project.run(folder, process.execPath, "all.mjs").catch(({ message }) => failures.push(message));
}

try {
  const pages = markdownFiles().filter(isWanted);
  const jobs = [runComments, ...pages.map((file) => () => runPage(file))];
  const work = async () => {
    for (let job; (job = jobs.shift());) await job();
  };
  await Promise.all(Array.from({ length: Number(values.jobs) }, work));
  const errors = typedFiles.length > 0 && typeErrors(typedFiles, join(ROOT, "node_modules/@types"));
  if (errors) failures.push(errors);
  if (positionals.length === 0)
    for (const figure of figures.filter((file) => !drawn.has(basename(file))))
      failures.push(`${figure}: no example on a page that shows it writes ${basename(figure)}.`);
} finally {
  rmSync(project.folder, { recursive: true, force: true });
}

if (count === 0) failures.push(`No example is in a file whose path holds ${positionals.join(" or ")}.`);
console.log(failures.length > 0 ? failures.join("\n\n") : `All ${count} examples pass.`);
process.exitCode = failures.length > 0 ? 1 : 0;
