import { extensionOf, writeAtomically } from "./files.js";

export const FIGURE_EXTENSIONS = [".svg", ".png"];

/** Rasterised with a font of our own, so that a picture is the same on a machine that has none. */
async function toPng(svg: string): Promise<Uint8Array> {
  const [{ initWasm, Resvg }, { rasterizer, font }] = await Promise.all([
    import("@resvg/resvg-wasm"),
    import("./png-assets.js"),
  ]);
  await initWasm(rasterizer);
  return new Resvg(svg, { fitTo: { mode: "zoom", value: 2 }, font: { fontBuffers: [font] } })
    .render()
    .asPng();
}

export async function writeFigure(path: string, svg: string): Promise<void> {
  await writeAtomically(path, extensionOf(path) === ".png" ? await toPng(svg) : svg);
}
