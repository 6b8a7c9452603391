// Bundles installed packages for the browser with Vite.
import assert from "node:assert/strict";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, createLogger } from "vite";
import { run, write } from "./support.js";

const MODEL_LIMIT_BYTES = 5000;

/** Gives the chunks. A package that loads a part only when it needs it has several. */
async function bundle(project, code) {
  write(join(project, "entry.js"), code);
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const { output } = await build({
    root: project,
    configFile: false,
    logLevel: "warn",
    customLogger: { ...createLogger("error"), warn, warnOnce: warn },
    build: {
      write: false,
      chunkSizeWarningLimit: Infinity,
      modulePreload: false,
      rollupOptions: { input: join(project, "entry.js") },
    },
  });
  // Vite only warns of a module of Node's, and leaves it empty.
  assert.deepEqual(warnings, []);
  return output;
}

/** The bundle must print what the example printed unbundled. */
export async function checkBundle(project, example, expected) {
  const chunks = await bundle(project, example);
  for (const { fileName, code } of chunks) write(join(project, fileName), code);
  assert.equal(run(project, process.execPath, chunks.find(({ isEntry }) => isEntry).fileName), expected);
}

/** Every model that holds no others, each alone. */
export async function checkModelSizes(project) {
  const listing = `import * as all from "@shadowfield/correlation";
    const isSingle = ({ schema }) => !JSON.stringify(schema).includes("$ref");
    console.log(Object.keys(all).filter((name) => all.correlationKinds.includes(all[name]) && isSingle(all[name])).join(" "));`;
  const sizes = [];
  for (const name of run(project, process.execPath, "--input-type=module", "-e", listing).trim().split(" ")) {
    const [{ code }] = await bundle(
      project,
      `import { ${name} } from "@shadowfield/correlation"; console.log(${name});`,
    );
    sizes.push({ name, bytes: gzipSync(code).length });
  }
  sizes.sort((a, b) => a.bytes - b.bytes);
  const text = ({ name, bytes }) => `${name} ${bytes}`;
  const shown = [sizes[0], sizes.find(({ name }) => name === "exponential"), sizes.at(-1)]
    .map(text)
    .join(", ");
  console.log(`One of ${sizes.length} models alone, in bytes gzipped, from least to most: ${shown}.`);
  assert.deepEqual(sizes.filter(({ bytes }) => bytes >= MODEL_LIMIT_BYTES).map(text), []);
}
