import { randomUUID } from "node:crypto";
import { constants, createReadStream } from "node:fs";
import { access, mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { constants as systemConstants } from "node:os";
import { dirname, join } from "node:path";
import { InputError } from "@shadowfield/core";
import { MAX_INPUT_BYTES } from "../text.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Change its permissions, or use another path",
  EPERM: "permission is denied. Change its permissions, or use another path",
  EROFS: "the disk is read-only. Use another path",
  ENOSPC: "the disk is full. Free some space, or use another path",
  EDQUOT: "the disk quota is used up. Free some space, or use another path",
  EFBIG: "it is larger than a file may be here. Raise the limit, or use another path",
  EEXIST: "a file of that name is in the way. Use another path",
};

/** Turns a failure of the file system into a message for the user. */
export function fileError(verb: string, path: string, error: unknown): unknown {
  const { code: named, errno = 0, syscall, message } = error as NodeJS.ErrnoException;
  // Node 20 has no name for an exceeded quota.
  const code = -errno === systemConstants.errno.EDQUOT ? "EDQUOT" : named;
  return syscall === undefined
    ? error
    : new InputError(`Cannot ${verb} ${path}: ${CAUSES[code ?? ""] ?? message}.`);
}

/** How an input is called in messages. */
export const sourceName = (path: string) => (path === "-" ? "standard input" : path);

let lastRead: { path: string; bytes: Promise<Uint8Array> } | undefined;

/** Reads a file, or standard input for "-", and stops at the size limit. The last is kept, since a pipe can be read only once. */
export function readInput(path: string): Promise<Uint8Array> {
  if (lastRead?.path !== path) lastRead = { path, bytes: readBytes(path) };
  return lastRead.bytes;
}

async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  try {
    const knownSize = path === "-" ? 0 : (await stat(path)).size;
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (Math.max(size, knownSize) > MAX_INPUT_BYTES) {
        throw new InputError(
          `${sourceName(path)} is larger than ${MAX_INPUT_BYTES / 1e6} MB, the most that is read.`,
        );
      }
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError("read", sourceName(path), error);
  }
  return Buffer.concat(chunks);
}

/** Makes a folder, with any above it, unless it is there, and refuses one that cannot be written. */
export async function makeFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw fileError("write to", path, error);
  }
}

/** Replaces a file in one step, so that a failure leaves the old one whole. */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array | Iterable<Uint8Array>,
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.shadowfield-${randomUUID()}.tmp`);
  try {
    const file = await open(temporary, "wx", (await stat(target).catch(() => undefined))?.mode);
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw fileError("write", path, error);
  }
}
