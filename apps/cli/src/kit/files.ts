import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { dirname, extname, resolve } from "node:path";
import { InputError } from "@shadowfield/core";
import { fileError } from "@shadowfield/io/parts/node";

export const extensionOf = (path: string) => extname(path).toLowerCase();

/** A file that a flag asks for. */
export interface Output {
  readonly flag: string;
  readonly path: string | undefined;
  readonly extensions: readonly string[];
}

/** The same for every name of one file, links included. */
async function identityOf(path: string): Promise<string> {
  const stats = await (path === "-" ? stat("/dev/stdin") : stat(path)).catch(() => undefined);
  return stats ? `${stats.dev}:${stats.ino}` : resolve(path);
}

/** Refuses, before any work is done, an output that could not be written or that would replace an input. */
export async function checkOutputs(
  outputs: readonly Output[],
  inputs: readonly (string | undefined)[],
): Promise<void> {
  if (inputs.filter((input) => input === "-").length > 1)
    throw new InputError('Only one input can be "-", standard input. Put the others in files.');
  const taken = new Map<string, string>();
  for (const input of inputs) if (input !== undefined) taken.set(await identityOf(input), "an input");
  for (const { flag, path, extensions } of outputs) {
    if (path === undefined) continue;
    const identity = await identityOf(path);
    if (taken.has(identity))
      throw new InputError(
        `${flag} ${path} is also ${taken.get(identity)}, which it would overwrite. Name another file.`,
      );
    taken.set(identity, `the file of ${flag}`);
    if (!extensions.includes(extensionOf(path))) {
      throw new InputError(
        `${flag} ${path}: the extension picks the format, and must be ${extensions.join(" or ")}.`,
      );
    }
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile())
      throw new InputError(`${flag} ${path} exists and is not a file. Name another.`);
    try {
      await access(`${dirname(path)}/.`, constants.W_OK);
      if (existing) await access(path, constants.W_OK);
    } catch (error) {
      throw fileError("write", path, error);
    }
  }
}
