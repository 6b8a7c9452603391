// scripts/bundle.js replaces this module with one that carries the two files inside it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const read = (specifier: string): Uint8Array<ArrayBuffer> =>
  readFileSync(createRequire(import.meta.url).resolve(specifier));

export const rasterizer = read("@resvg/resvg-wasm/index_bg.wasm");
export const font = read("@fontsource/inter/files/inter-latin-400-normal.woff2");
