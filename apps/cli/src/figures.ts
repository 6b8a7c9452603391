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

/** Probabilities that span these, in even steps of log odds, which are nearly even on lognormal paper. */
export function paperProbabilities(reach: readonly number[], count = 81): number[] {
  const [from, to] = [Math.min(...reach), Math.max(...reach)].map((p) => Math.log(p / (1 - p)));
  return Array.from({ length: count }, (_, i) => 1 / (1 + Math.exp(-from - ((to - from) * i) / (count - 1))));
}

/** Every so many of the items, which leaves at most `most`. */
export const thinnedTo =
  (most: number) =>
  <T>(items: readonly T[]) =>
    items.filter((_, i) => i % Math.ceil(items.length / most) === 0);
