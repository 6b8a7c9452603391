import type { Findings } from "@shadowfield/numerics/parts";
import type { StudyResult } from "./api.js";
import { Inventory } from "./inventory.js";
import type { Case, CheckedStudy } from "./study.js";

/** What was found for one scenario. */
interface Result extends Findings {
  readonly of: Case;
}

/** A warning that many scenarios share is given once. */
function warningsOf(results: readonly Result[]): string[] {
  const labelsOf = new Map<string, string[]>();
  for (const { of, warnings } of results)
    for (const warning of warnings) labelsOf.set(warning, [...(labelsOf.get(warning) ?? []), of.label]);
  return [...labelsOf].map(([warning, [label, ...others]]) =>
    others.length + 1 === results.length
      ? warning
      : `With ${label}${others.length > 0 ? ` and in ${others.length} more` : ""}: ${warning}`,
  );
}

const MIXED =
  "The shards come from releases or machines whose trials differ. The result is valid, but a fresh run will not repeat it to the last digit.";

export function resultOf(
  study: CheckedStudy,
  inventory: Inventory,
  found: ReadonlyMap<Case, Findings>,
): StudyResult {
  const axes = study.axes.map(({ name }) => name);
  const results = study.scenarios.map((of) => {
    const [findings, shards] = [found.get(of) as Findings, inventory.shardsOf(of)];
    const isMixed = shards.some(({ probe }) => probe !== shards[0].probe);
    return { of, ...findings, warnings: [...findings.warnings, ...(isMixed ? [MIXED] : [])] };
  });
  return {
    formatVersion: 1,
    kind: study.kind,
    axes,
    scenarios: results.map(({ of: { id, cells, seed, trials }, details, answers }) => ({
      id,
      values: Object.fromEntries(axes.map((name, k) => [name, cells[k]])),
      ...{ seed, trials, ...details, answers },
    })),
    warnings: [...study.warnings, ...inventory.foreignWarnings, ...warningsOf(results)],
  };
}
