// Builds the self-contained command that `npm install git+…` gets, since npm cannot resolve workspace packages.
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [outdir = "bundle"] = process.argv.slice(2);
const workerUrl = new URL("./worker.js", import.meta.resolve("@shadowfield/interference/node"));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

/** Stand-ins for the modules that read a file of an installed package. */
const EMBEDDED = {
  "png-assets": `
    export { default as rasterizer } from "@resvg/resvg-wasm/index_bg.wasm";
    export { default as font } from "@fontsource/inter/files/inter-latin-400-normal.woff2";`,
  version: `export const VERSION = ${JSON.stringify(version)};`,
};

rmSync(outdir, { recursive: true, force: true });
await build({
  // Every chunk lands beside the workers, which is where the thread pools look for them.
  entryPoints: {
    main: "bin.js",
    worker: fileURLToPath(workerUrl),
    "study-worker": "dist/studies/study-worker.js",
  },
  outdir,
  bundle: true,
  splitting: true,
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
        onLoad({ filter: /cli[\\/]dist[\\/](png-assets|version)\.js$/ }, ({ path }) => ({
          contents: EMBEDDED[/([\w-]+)\.js$/.exec(path)[1]],
          resolveDir: process.cwd(),
        })),
    },
  ],
  logLevel: "warning",
});
chmodSync(`${outdir}/main.js`, 0o755);
