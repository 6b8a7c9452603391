import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { skip } from "./summary.js";

/** The folder of public measurements, which is not part of the repository. */
export const DATA =
  process.env.SHADOWFIELD_DATA ?? fileURLToPath(new URL("../../../../shared/data", import.meta.url));

/** The folder of one data set, or `null`, which it says, if that is absent. */
export function dataFolder(name: string): string | null {
  if (existsSync(join(DATA, name))) return join(DATA, name);
  skip(`${name}: it is not in ${DATA}. SHADOWFIELD_DATA names another folder.`);
  return null;
}
