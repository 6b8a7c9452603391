// Fails if an export, member, choice or flag of a release is gone. With --record, adds today's to the released ones.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { builtFrom, libraries, ROOT } from "../workspace.js";
import { commandReport } from "./commands.js";
import { flagsOf, removedFrom, surfaceOf } from "./surface.js";

const RECORD = join(ROOT, ".ci/released-api.txt.gz");

const entries = libraries()
  .flatMap(({ entries }) => entries)
  .filter(({ specifier }) => !specifier.includes("/parts"))
  .map(({ specifier, source }) => ({ specifier, file: builtFrom(source, ".d.ts") }));
const current = [...surfaceOf(entries), ...flagsOf(commandReport())];
const released = gunzipSync(readFileSync(RECORD)).toString().split("\n");
const removed = removedFrom(released, current);

if (removed.length > 0) {
  console.error(`These were released, and users' programs may rely on them:\n${removed.join("\n")}`);
  process.exitCode = 1;
} else if (process.argv.includes("--record")) writeFileSync(RECORD, gzipSync(current.join("\n")));
else console.log(`All ${released.length} released names, members, choices and flags are there.`);
