// Compiles the current package's assembly/ and embeds the WebAssembly in its source, so that nothing is fetched at run time.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { tuneLoops } from "./kernel-loops.js";

const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
const FEATURES = SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals;

async function compile(entry) {
  let compiled;
  // Warning 112 is about vectors that cross to JavaScript; the helpers that it names are all inlined.
  const flags =
    "--enable simd --runtime stub --noAssert --use abort= --initialMemory 1 --disableWarning 112 -O3";
  const { error } = await asc.main([entry, "--outFile", "kernel.wasm", ...flags.split(" ")], {
    stderr: process.stderr,
    writeFile: (_name, contents) => (compiled = contents),
  });
  if (error) throw error;
  return binaryen.readBinary(compiled);
}

/** The helpers are plain functions, since ESLint and Prettier cannot parse `@inline` on one. */
function inlineHelpers(module) {
  module.setFeatures(FEATURES);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(150);
  module.optimize();
  return module;
}

/** The bytes at the bottom of memory that a package leaves to the constants. */
const POOL_BYTES = 1024;

/**
 * V8 rebuilds a vector constant from a general register, in three instructions, on every pass through a loop.
 * A load from a pool at the bottom of memory is one, and leaves the vector units free.
 */
function poolConstants(module) {
  const pool = [];
  const text = module
    .emitText()
    .replace(/\(v128\.const i32x4((?: 0x[0-9a-f]{8}){4})\)/g, (constant, lanes) => {
      if (!/[1-9a-f]/.test(lanes)) return constant;
      if (!pool.includes(lanes)) pool.push(lanes);
      return `(v128.load offset=${16 * pool.indexOf(lanes)} (i32.const 0))`;
    });
  const bytes = Buffer.from(
    Uint32Array.from(pool.flatMap((lanes) => lanes.trim().split(" ").map(Number))).buffer,
  );
  if (bytes.length > POOL_BYTES) throw new Error("The constants have outgrown their pool.");
  const data = `(data (i32.const 0) "${bytes.toString("hex").replace(/../g, "\\$&")}")`;
  const pooled = binaryen.parseText(tuneLoops(text).replace(/\)\s*$/, `${data})`));
  pooled.setFeatures(FEATURES);
  return pooled;
}

const module = poolConstants(inlineHelpers(await compile("assembly/index.ts")));
if (!module.validate()) throw new Error("The optimised kernel is not valid WebAssembly.");
writeFileSync(
  "src/kernel/binary.generated.ts",
  `export const KERNEL_BASE64: string = "${Buffer.from(module.emitBinary()).toString("base64")}";\n` +
    `export const FIRST_FREE_ADDRESS: number = ${POOL_BYTES};\n`,
);
