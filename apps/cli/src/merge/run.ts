import { shardPaths } from "@shadowfield/studies/node";
import { checkResultFiles, loadStudy, mergeAndDeliver } from "../kit/studies.js";
import type { MergeFlags } from "./flags.js";

export async function runMerge(path: string, paths: readonly string[], flags: MergeFlags): Promise<void> {
  const study = await loadStudy(path, flags);
  await checkResultFiles(study, flags, await shardPaths(study, paths));
  await mergeAndDeliver(study, flags, { paths, skipForeign: flags.skipForeign });
}
