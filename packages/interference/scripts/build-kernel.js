// Compiles assembly/ and embeds the WebAssembly in the package's source, so that nothing is fetched at run time.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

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

const module = inlineHelpers(await compile("assembly/index.ts"));
if (!module.validate()) throw new Error("The optimised kernel is not valid WebAssembly.");
const base64 = Buffer.from(module.emitBinary()).toString("base64");
writeFileSync("src/kernel/binary.generated.ts", `export const KERNEL_BASE64: string = "${base64}";\n`);
