import { fileURLToPath } from "node:url";

/** The folder of public measurements, which is not part of the repository. */
export const DATA =
  process.env.SHADOWFIELD_DATA ?? fileURLToPath(new URL("../../../../shared/data", import.meta.url));
