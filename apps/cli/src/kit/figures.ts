import { InputError } from "@shadowfield/core";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { extensionOf } from "./files.js";

export const FIGURE_EXTENSIONS = [".svg", ".png"];

let started: Promise<void> | undefined;

/** Rasterised with a font of our own, so that a picture is the same on a machine that has none. */
async function toPng(svg: string): Promise<Uint8Array> {
  const [{ initWasm, Resvg }, { rasterizer, font }] = await Promise.all([
    import("@resvg/resvg-wasm"),
    import("./png-assets.js"),
  ]);
  await (started ??= initWasm(rasterizer)).catch(() => {
    throw new InputError("A PNG needs WebAssembly, which cannot start here. Draw an .svg instead.");
  });
  return new Resvg(svg, { fitTo: { mode: "zoom", value: 2 }, font: { fontBuffers: [font] } })
    .render()
    .asPng();
}

export async function writeFigure(path: string, svg: string): Promise<void> {
  await writeAtomically(path, extensionOf(path) === ".png" ? await toPng(svg) : svg);
}
