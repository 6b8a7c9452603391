import { counted, fixed, significant } from "@shadowfield/core/parts";
import type { Answer } from "@shadowfield/numerics/parts";
import { qualifierOf, questionOf, questionsIn, sizeText } from "@shadowfield/plot/parts";
import type { Study, StudyResult } from "@shadowfield/studies";
import { printable } from "./printable.js";
import { columnsText, paragraphs } from "./terminal.js";

const [SHOWN_ROWS, SHOWN_COLUMNS, CELL_WIDTH] = [24, 7, 28];

/** The start of the table, with a column for each question. */
export function answersText(study: Study, { scenarios: results }: StudyResult): string {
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
      .map(({ values, answers }) => [
        ...study.axes.map(({ name }) => short(values[name])),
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
    `${printable(study.title)}\n${printable(sizeText(study))}`,
    columnsText(rows, "right"),
    `The table also has ${new Intl.ListFormat("en-GB").format(more)}.`,
  ).trimEnd();
}
