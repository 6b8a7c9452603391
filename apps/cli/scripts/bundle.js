// Bundles the command. Node takes longer to load its hundreds of modules one by one than most runs take to compute,
// and `npm install git+…` cannot resolve workspace packages.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [outdir = "bundle"] = process.argv.slice(2);
const workerUrl = new URL("./worker.js", import.meta.resolve("@shadowfield/interference/node"));
const studyWorkerUrl = new URL("./study-worker.js", import.meta.resolve("@shadowfield/studies/node"));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

/** Stand-ins for the modules that read a file of an installed package. */
const EMBEDDED = {
  "png-assets": `
    export { default as rasterizer } from "@resvg/resvg-wasm/index_bg.wasm";
    export { default as font } from "@fontsource/inter/files/inter-latin-400-normal.woff2";`,
  version: `export const VERSION = ${JSON.stringify(version)};`,
};

const options = {
  outdir,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["canvas"],
  loader: { ".wasm": "binary", ".woff2": "binary" },
  // CommonJS dependencies ask for Node's own modules through require.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  plugins: [
    {
      name: "embed",
      setup: ({ onLoad }) =>
        onLoad({ filter: /cli[\\/]dist[\\/]kit[\\/](png-assets|version)\.js$/ }, ({ path }) => ({
          contents: EMBEDDED[/([\w-]+)\.js$/.exec(path)[1]],
          resolveDir: process.cwd(),
        })),
    },
  ],
  logLevel: "warning",
};

rmSync(outdir, { recursive: true, force: true });
// Every chunk lands beside the workers, which is where the thread pools look for them.
await build({
  ...options,
  entryPoints: { main: "dist/main.js", "study-worker": fileURLToPath(studyWorkerUrl) },
  splitting: true,
});
// Each thread of a run loads this anew, so it is one file with nothing but what a trial needs.
await build({ ...options, entryPoints: { worker: fileURLToPath(workerUrl) } });
// Installing from git links to this file.
const main = `${outdir}/main.js`;
writeFileSync(main, `#!/usr/bin/env node\n${readFileSync(main, "utf8")}`);
chmodSync(main, 0o755);
