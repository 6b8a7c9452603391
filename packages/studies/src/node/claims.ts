// Two runs that took the same trials would store overlapping shards. Each run therefore marks its share with an empty file.
import { readdir, rm, stat, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "@shadowfield/core";
import { writeAtomically } from "@shadowfield/io/parts/node";
import type { StudyShare } from "../api.js";
import { digestOf } from "../digest.js";

const TOUCH_EVERY_MS = 10_000;
/** An older mark is of a run that died, even if another process now has its number. */
const FRESH_MS = 60_000;
/** A temporary file this old was left by a run that was killed while writing. */
const ABANDONED_MS = 3_600_000;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

const ageMsOf = (path: string) =>
  stat(path).then(
    ({ mtimeMs }) => Date.now() - mtimeMs,
    () => 0,
  );

const overlap = (a: StudyShare, b: StudyShare) =>
  (a.index - 1) * b.count < b.index * a.count && (b.index - 1) * a.count < a.index * b.count;

/** Only this machine's runs count: whether one elsewhere is alive cannot be known, and a job that was moved must not wait. */
async function requireAlone(folder: string, prefix: string, share: StudyShare): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (/^\.shadowfield-.*\.tmp$/.test(name) && (await ageMsOf(path)) > ABANDONED_MS)
      await rm(path, { force: true });
    if (!name.startsWith(prefix)) continue;
    const [pid, index, count] = name.slice(prefix.length).split("-").map(Number);
    if (pid === process.pid) continue;
    if (!isAlive(pid) || (await ageMsOf(path)) > FRESH_MS) await rm(path, { force: true });
    else if (overlap(share, { index, count }))
      throw new InputError(
        `Process ${pid} is already running these trials in ${folder}. Wait for it, or end it first.`,
      );
  }
}

/** Runs `work` unless another process here has some of the share. Writing the mark also shows at once that the folder is writable. */
export async function withClaim<T>(folder: string, share: StudyShare, work: () => Promise<T>): Promise<T> {
  const prefix = `.running-${digestOf(hostname(), 8)}-`;
  const mark = join(folder, `${prefix}${process.pid}-${share.index}-${share.count}`);
  await writeAtomically(mark, "");
  const timer = setInterval(() => utimes(mark, new Date(), new Date()).catch(() => {}), TOUCH_EVERY_MS);
  try {
    await requireAlone(folder, prefix, share);
    return await work();
  } finally {
    clearInterval(timer);
    await rm(mark, { force: true }).catch(() => {});
  }
}
