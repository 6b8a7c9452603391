// A study is taken by its shape, since those who only draw should not have to install what reads and runs one.
import type { Seed } from "@shadowfield/core";
import { counted, grouped, percent } from "@shadowfield/core/parts";
import type { Answer } from "@shadowfield/numerics/parts";

/** What a figure needs of a `Study` of `@shadowfield/studies`. */
export interface DrawnStudy {
  /** The figure's title. */
  readonly title: string;
  /** Each entry of `vary`, with its values. */
  readonly axes: readonly { readonly name: string; readonly cells: readonly (string | number)[] }[];
  /** Every combination of those. */
  readonly scenarios: readonly { readonly seed: Seed; readonly trials: number }[];
  /** What to call each quantity. */
  readonly quantities: Readonly<Record<string, string>>;
  /** The unit of the thresholds. */
  readonly thresholdUnit?: string;
  /** Which axis runs along x, which are held, and which quantities get a panel. */
  readonly plot: {
    readonly x: string | null;
    readonly where: Readonly<Record<string, string | number>>;
    readonly quantities: readonly string[] | null;
  };
}

/** What it needs of one scenario of the result. */
export interface DrawnScenario {
  /** Its value on each axis. */
  readonly values: Readonly<Record<string, string | number>>;
  /** Its rows of the table. */
  readonly answers: readonly Answer[];
}

/** The same for the answers to one question in every scenario. */
export const questionOf = ({ quantity, p, threshold, route }: Answer) =>
  JSON.stringify([quantity, p, threshold, route]);

/** One answer to each question that any scenario has. */
export const questionsIn = (results: readonly { readonly answers: readonly Answer[] }[]) => [
  ...new Map(
    results.flatMap(({ answers }) => answers.map((answer) => [questionOf(answer), answer] as const)),
  ).values(),
];

export const qualifierOf = (
  { thresholdUnit }: Pick<DrawnStudy, "thresholdUnit">,
  { p, threshold, route = "" }: Answer,
) => (p !== undefined ? percent(p) : threshold !== undefined ? `${threshold} ${thresholdUnit}` : route);

/** Such as "12 scenarios of 1,000,000 trials, seed 1". */
export function sizeText({ scenarios: cases }: Pick<DrawnStudy, "scenarios">): string {
  const [trials, seeds] = [new Set(cases.map((one) => one.trials)), new Set(cases.map((one) => one.seed))];
  const each = `${trials.size > 1 ? "up to " : ""}${grouped(Math.max(...trials))} trials`;
  return `${counted(cases.length, "scenario")} of ${each}, ${seeds.size > 1 ? `${seeds.size} seeds` : `seed ${cases[0].seed}`}`;
}
