import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@shadowfield/core";
import { readInput } from "@shadowfield/io/parts/node";

export const MODULE_EXTENSIONS = [".js", ".mjs", ".cjs"];

/** Runs a user's module, and returns the model that it exports, in any form that the library takes. */
export async function importModel(path: string): Promise<unknown> {
  // For the usual message if it cannot be read.
  await readInput(path);
  // What the module logs must not end up inside our JSON.
  globalThis.console = new console.Console(process.stderr);
  let exported: Record<string, unknown>;
  try {
    exported = await import(pathToFileURL(resolve(path)).href);
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    throw new InputError(`${path} failed to load: ${cause}. Run it with node to see where.`);
  }
  if (exported.default !== undefined) return exported.default;
  if (typeof exported.between === "function" || typeof exported.at === "function") return { ...exported };
  const values = Object.values(exported);
  if (values.length === 1) return values[0];
  throw new InputError(
    `${path} has no default export. Add one, such as: export default ({ distanceM }) => Math.exp(-distanceM / 20);`,
  );
}
