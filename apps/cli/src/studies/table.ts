import { encodeCsv } from "@shadowfield/io";
import type { Answer, Findings } from "@shadowfield/numerics/parts";
import {
  columnsText,
  counted,
  fixed,
  grouped,
  paragraphs,
  percent,
  printable,
  significant,
} from "../terminal.js";
import type { Case, Study } from "./study.js";

/** What was found for one scenario. */
export interface Result extends Findings {
  readonly of: Case;
}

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

/** One row for each scenario and answer. A cell that does not apply is empty. */
export function tidyCsv({ axes }: Study, results: readonly Result[]): Iterable<Uint8Array> {
  const names = axes.map(({ name }) => name);
  const extra = (["trials", "seed"] as const).filter((name) => !names.includes(name));
  function* rows() {
    for (const { of, answers } of results)
      for (const answer of answers)
        yield [
          ...of.cells,
          ...ANSWER_COLUMNS.map((name) => answer[name as keyof Answer] ?? ""),
          ...extra.map((name) => of[name]),
        ];
  }
  return encodeCsv([...names, ...ANSWER_COLUMNS, ...extra], rows());
}

export const resultJson = ({ kind, axes }: Study, results: readonly Result[]) => ({
  formatVersion: 1,
  kind,
  axes: axes.map(({ name }) => name),
  scenarios: results.map(({ of: { id, cells, seed, trials }, details, answers }) => ({
    id,
    values: Object.fromEntries(axes.map(({ name }, k) => [name, cells[k]])),
    seed,
    trials,
    ...details,
    answers,
  })),
});

/** The same for the answers to one question in every scenario. */
export const questionOf = ({ quantity, p, threshold, route }: Answer) =>
  JSON.stringify([quantity, p, threshold, route]);

/** One answer to each question that any scenario has. */
export const questionsIn = (results: readonly Result[]) => [
  ...new Map(
    results.flatMap(({ answers }) => answers.map((answer) => [questionOf(answer), answer] as const)),
  ).values(),
];

export const qualifierOf = ({ names }: Study, { p, threshold, route = "" }: Answer) =>
  p !== undefined ? percent(p) : threshold !== undefined ? `${threshold} ${names.thresholdUnit}` : route;

/** Such as "12 scenarios of 1,000,000 trials, seed 1". */
export function sizeText({ cases }: Study): string {
  const [trials, seeds] = [new Set(cases.map((one) => one.trials)), new Set(cases.map((one) => one.seed))];
  const each = `${trials.size > 1 ? "up to " : ""}${grouped(Math.max(...trials))} trials`;
  return printable(
    `${counted(cases.length, "scenario")} of ${each}, ${seeds.size > 1 ? `${seeds.size} seeds` : `seed ${cases[0].seed}`}`,
  );
}

const [SHOWN_ROWS, SHOWN_COLUMNS, CELL_WIDTH] = [24, 7, 28];

/** The start of the table, with a column for each question. */
export function summaryText(study: Study, results: readonly Result[]): string {
  const all = questionsIn(results);
  const questions = all.slice(0, SHOWN_COLUMNS);
  const short = (cell: string | number) => {
    const text = typeof cell === "number" ? significant(cell, 6) : printable(cell);
    return text.length > CELL_WIDTH ? `${text.slice(0, CELL_WIDTH - 1)}…` : text;
  };
  const valueText = (answer?: Answer) =>
    !answer || answer.unit.startsWith("dB") || !Number.isFinite(answer.value)
      ? fixed(answer?.value)
      : significant(answer.value);
  const blanks = study.axes.map(() => "");
  const rows = [
    [
      ...blanks,
      ...questions.map(({ quantity }, k) => (quantity === questions[k - 1]?.quantity ? "" : quantity)),
    ],
    [
      ...study.axes.map(({ name }) => name),
      ...questions.map((one) => [qualifierOf(study, one), one.unit].filter(Boolean).join(", ")),
    ].map(short),
    ...results
      .slice(0, SHOWN_ROWS)
      .map(({ of, answers }) => [
        ...of.cells.map(short),
        ...questions.map((one) =>
          valueText(answers.find((answer) => questionOf(answer) === questionOf(one))),
        ),
      ]),
  ];
  const hasBoth = results.some(({ answers }) => new Set(answers.map(({ shadowing }) => shadowing)).size > 1);
  const more = [
    results.length > SHOWN_ROWS && counted(results.length - SHOWN_ROWS, "more scenario"),
    all.length > questions.length && counted(all.length - questions.length, "more answer") + " for each",
    hasBoth && "the answers for independent shadowing",
    "95 % intervals",
  ].filter((part) => part !== false);
  return paragraphs(
    `${printable(study.title)}\n${sizeText(study)}`,
    columnsText(rows, "right"),
    `The table also has ${new Intl.ListFormat("en-GB").format(more)}.`,
  ).trimEnd();
}
