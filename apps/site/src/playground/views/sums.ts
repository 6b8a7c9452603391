import { unlessRefused } from "@shadowfield/core/parts";
import { compareMethods, type SumDistribution, sumMethods } from "@shadowfield/lognormal-sum";
import { normalCdf } from "@shadowfield/numerics";
import { lineChart, probabilityPaper } from "@shadowfield/plot";
import type { Form } from "../form.js";
import { fixed, literal, signed, spaced } from "../format.js";
import type { Request, Result } from "../messages.js";

const PROBABILITIES = [0.001, 0.01, 0.5, 0.99, 0.999];
const SCORES = spaced(-3.3, 3.3, 45);
/** The figures have six colours, and the truth takes one. */
const MOST_DRAWN = 5;

const percent = (p: number) => `${Number((100 * p).toPrecision(6))} %`;

/** `sumMethods` lists the ways to compute the sum itself first. */
const approximations = () => sumMethods.slice(sumMethods.indexOf("fenton-wilkinson"));

export const sumSettings = (form: Form) => ({
  terms: {
    meanDb: 0,
    count: form.range("count", "Terms", { initial: 6, min: 2, max: 500, step: 1, isLogarithmic: true }),
    sigmaDb: form.range("sigmaDb", "Spread of each (dB)", { initial: 12, min: 1, max: 16, step: 0.5 }),
    correlation: form.range("rho", "Their correlation", { initial: 0, min: 0, max: 0.95, step: 0.05 }),
  },
  drawn: form.several("methods", `Draw up to ${MOST_DRAWN}`, approximations(), [
    "fenton-wilkinson",
    "schwartz-yeh",
    "log-skew-normal",
  ]),
});

function curveOf(label: string, { quantile }: SumDistribution) {
  const points = SCORES.map(normalCdf).map((p) => ({ p, db: unlessRefused(() => quantile(p)) ?? NaN }));
  return { label, points };
}

export function* runSums(form: Form, { widths: { half: width } }: Request): Generator<Result> {
  const { terms, drawn } = sumSettings(form);
  const { truth, methods, notApplicable } = compareMethods(terms, { quantiles: PROBABILITIES });
  const shown = drawn.flatMap((name) => methods.filter(({ method }) => method === name));
  const curves = [
    curveOf("Exact", truth),
    ...shown.slice(0, MOST_DRAWN).map(({ method, distribution }) => curveOf(method, distribution)),
  ];
  const exactDb = curves[0].points.map(({ db }) => db);
  const errors = curves.map(({ label, points }) => ({
    label,
    points: points.map(({ db }, i) => [exactDb[i], Number.isFinite(db) ? db - exactDb[i] : null] as const),
  }));
  const worstOf = (name: string) =>
    Math.max(
      ...(methods.find(({ method }) => method === name)?.errorsDb ?? []).map((db) => Math.abs(db ?? 0)),
    );
  const best = methods[0].method;
  yield {
    headline: `Fenton-Wilkinson is off by up to ${fixed(worstOf("fenton-wilkinson"))} dB`,
    text: `Between 0.1 % and 99.9 %, the closest approximation is ${best}, within ${fixed(worstOf(best), 2)} dB.`,
    figures: [
      {
        svg: probabilityPaper({
          title: "Distribution",
          subtitle: "A lognormal is a straight line.",
          levelLabel: "Level of the sum (dB)",
          curves,
          width,
        }),
        description: "The exact distribution and the chosen approximations, on lognormal probability paper.",
      },
      {
        svg: lineChart({
          title: "Error",
          subtitle: "Each quantile less the exact one",
          xLabel: "Exact level (dB)",
          yLabel: "Error (dB)",
          curves: errors,
          width,
        }),
        description: "The error of each chosen approximation. The table gives it in numbers.",
      },
    ],
    facts: [0.001, 0.5, 0.999].map((p) => [
      `Exact level at ${percent(p)}`,
      `${fixed(truth.quantile(p), 2)} dB`,
    ]),
    table: {
      caption: "The error of every approximation that applies, in dB, the best first",
      rows: [
        ["Method", ...PROBABILITIES.map(percent)],
        ...methods.map(({ method, errorsDb }) => [
          method,
          ...errorsDb.map((db) => (db === null ? "none" : signed(db, 2))),
        ]),
      ],
    },
    warnings: [
      ...truth.warnings,
      ...notApplicable
        .filter(({ method }) => drawn.includes(method))
        .map(({ method, reason }) => `${method} does not apply: ${reason}`),
      ...shown
        .slice(MOST_DRAWN)
        .map(({ method }) => `${method} is not drawn, since ${MOST_DRAWN} others are.`),
    ],
    code: `import { compareMethods } from "@shadowfield/lognormal-sum";

const terms = ${literal(terms)};
const quantiles = ${literal(PROBABILITIES)};
const { truth, methods } = compareMethods(terms, { quantiles });
console.log(quantiles.map((p) => truth.quantile(p)));
for (const { method, errorsDb } of methods) console.log(method, errorsDb);`,
  };
}
