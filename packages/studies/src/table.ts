import { encodeCsv } from "@shadowfield/io";
import type { Answer } from "@shadowfield/numerics/parts";
import type { StudyResult } from "./api.js";

export const ANSWER_COLUMNS = [
  "shadowing",
  "quantity",
  "p",
  "threshold",
  "route",
  "value",
  "low",
  "high",
  "unit",
];

/**
 * A study's table as CSV, in pieces: one row for each scenario and answer. A cell that does not apply is empty.
 * @example
 * const json = { formatVersion: 1, kind: "cellular", scenario: { exponent: 4, sigmaDb: 6 }, trials: 100 };
 * const pieces = studyTable(await runStudy(await readStudy(new TextEncoder().encode(JSON.stringify(json)))));
 * await new Blob([...pieces]).text();
 */
export function studyTable({ axes, scenarios }: StudyResult): Iterable<Uint8Array> {
  const extra = (["trials", "seed"] as const).filter((name) => !axes.includes(name));
  function* rows() {
    for (const scenario of scenarios)
      for (const answer of scenario.answers)
        yield [
          ...axes.map((name) => scenario.values[name]),
          ...ANSWER_COLUMNS.map((name) => answer[name as keyof Answer] ?? ""),
          ...extra.map((name) => scenario[name]),
        ];
  }
  return encodeCsv([...axes, ...ANSWER_COLUMNS, ...extra], rows());
}
