import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../workspace.js";

const inSite = (path: string) => join(ROOT, "apps/site", path);

/** Bundles the scripts, styles and fonts into `out`/assets. */
export async function buildAssets(out: string): Promise<void> {
  await build({
    entryPoints: {
      site: inSite("src/browser/site.ts"),
      playground: inSite("src/playground/main.ts"),
      worker: inSite("src/playground/worker.ts"),
    },
    outdir: join(out, "assets"),
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
  });
  await build({
    entryPoints: [inSite("static/site.css")],
    outdir: join(out, "assets"),
    bundle: true,
    minify: true,
    assetNames: "[name]",
    loader: { ".woff2": "file" },
    plugins: [
      {
        name: "woff2-only",
        setup: ({ onLoad }) =>
          onLoad({ filter: /node_modules.*\.css$/ }, ({ path }) => ({
            contents: readFileSync(path, "utf8").replace(/,\s*url\([^)]*\.(woff|ttf)\) format\(.*?\)/g, ""),
            loader: "css",
          })),
      },
    ],
  });
  copyFileSync(inSite("static/icon.svg"), join(out, "assets/icon.svg"));
}
