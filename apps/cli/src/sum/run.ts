import {
  counted,
  fixed,
  grouped,
  percent,
  requireNumber,
  seedField,
  significant,
  unlessRefused,
} from "@shadowfield/core/parts";
import { encodeCsv } from "@shadowfield/io";
import {
  compareMethods,
  type Comparison,
  type ComputedSum,
  lognormalSum,
  outageProbability,
  type RareEventEstimator,
  sumByMethod,
  type SumDistribution,
} from "@shadowfield/lognormal-sum";
import { refuseFlags, withFlagNames } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { columnsText, paragraphs, progressBar } from "../kit/terminal.js";
import type { SumFlags } from "./flags.js";
import { readSumTerms } from "./terms.js";

const HEAD = [1e-12, 1e-8, 1e-4];
const USUAL = [0.001, 0.01, 0.5, 0.99, 0.999, 0.9999];
/** An estimator serves only its own end. */
const DEFAULT_QUANTILES: Readonly<Record<string, number[]>> = {
  "truncated-sampling": [1e-4, 1e-3, 0.01],
  "head-estimator": HEAD,
  "tail-estimator": HEAD.map((p) => 1 - p).reverse(),
};

function comparisonText({ methods, notApplicable }: Comparison, probabilities: readonly number[]): string {
  const rows = methods.map(({ method, errorsDb }) => [
    method.padEnd(20),
    ...errorsDb.map((error) => fixed(error)),
  ]);
  const reasons = notApplicable.map(({ method, reason }) => `  ${method}: ${reason}`);
  return paragraphs(
    `Each approximation's quantile less the true one, in dB, the best first:\n${columnsText([["", ...probabilities.map(percent)], ...rows], "right")}`,
    reasons.length > 0 && `These do not apply:\n${reasons.join("\n")}`,
  ).trimEnd();
}

function answersOf(
  sum: SumDistribution & Partial<RareEventEstimator>,
  probabilities: readonly number[],
  flags: SumFlags,
) {
  const { signal, sir = [0], threshold = [] } = flags;
  return {
    quantiles: probabilities.map((p) => {
      const db = flags.quantiles ? sum.quantile(p) : unlessRefused(() => sum.quantile(p));
      return { p, db, errorDb: db === null ? null : (sum.errorDb?.(p) ?? null) };
    }),
    thresholds: threshold.map((db) => ({
      db,
      cdf: sum.cdf(db),
      ccdf: sum.ccdf(db),
      pdfPerDb: sum.pdf(db),
      standardError: sum.estimate?.(db).standardError ?? null,
    })),
    outages: signal
      ? sir.map((thresholdDb) => ({
          thresholdDb,
          probability: outageProbability(sum, {
            signalMeanDb: signal[0],
            signalSigmaDb: signal[1],
            thresholdDb,
          }),
        }))
      : [],
  };
}

function answersText({ quantiles, thresholds, outages }: ReturnType<typeof answersOf>, isSampled: boolean) {
  const errorText = (errorDb: number | null) =>
    errorDb === null ? "" : errorDb < 1e-5 ? "< 0.00001" : significant(errorDb, 2);
  const errorHeader = quantiles.every(({ errorDb }) => errorDb === null)
    ? ""
    : isSampled
      ? "Standard error, dB"
      : "Error, dB";
  return [
    columnsText(
      [
        ["Probability", "Level, dB", errorHeader],
        ...quantiles.map(({ p, db, errorDb }) => [percent(p), fixed(db, 3), errorText(errorDb)]),
      ],
      "right",
    ),
    thresholds
      .map(
        ({ db, cdf, ccdf, standardError }) =>
          `  At ${db} dB: ${significant(cdf, 5)} at or below, ${significant(ccdf, 5)} above${standardError === null ? "" : `, ± ${significant(standardError, 2)}`}`,
      )
      .join("\n"),
    outages
      .map(
        ({ thresholdDb, probability }) =>
          `  Outage below an SIR of ${thresholdDb} dB: ${significant(probability, 5)}`,
      )
      .join("\n"),
  ];
}

export async function runSum(path: string | undefined, flags: SumFlags): Promise<void> {
  await checkReport(flags, [".json", ".csv"], [path, flags.correlation, flags.model]);
  if (!flags.signal) refuseFlags({ "--sir": flags.sir }, "there is no --signal");
  if (flags.method in DEFAULT_QUANTILES)
    refuseFlags({ "--signal": flags.signal }, "this method serves only one end of the distribution");
  const probabilities = flags.quantiles ?? DEFAULT_QUANTILES[flags.method] ?? USUAL;
  for (const p of probabilities)
    requireNumber("--quantiles", p, { above: 0, below: 1, remedy: "Give probabilities, such as 0.99." });
  const { terms, count, ...input } = await readSumTerms(path, flags);
  const [bar, seed] = [progressBar(), seedField.read(flags.seed ?? 0, "--seed")];
  const names = {
    meanDb: "--mu",
    sigmaDb: "--sigma",
    count: "--count",
    correlation: flags.correlation ?? "--rho",
    method: "--method",
    samples: "--samples",
    signalSigmaDb: "The spread of --signal",
  };
  const { sum, answers, comparison } = withFlagNames(names, () => {
    const sum: SumDistribution | ComputedSum = sumByMethod(flags.method, terms, {
      seed,
      samples: flags.samples,
      onProgress: bar.update,
    });
    const truth = () =>
      flags.method === "auto" ? sum : lognormalSum(terms, { seed, onProgress: bar.update });
    return {
      sum,
      answers: answersOf(sum, probabilities, flags),
      comparison: flags.compare
        ? compareMethods(terms, { quantiles: probabilities, truth: truth() })
        : undefined,
    };
  });
  bar.clear();
  const { method, parameters } = sum;
  const isSampled = "samples" in parameters;
  const title = `Sum of ${counted(count, "lognormal term")}, by the method ${method}`;
  const subtitle = isSampled
    ? `${grouped(parameters.samples)} samples, seed ${seed}`
    : Object.entries(parameters)
        .map(([name, value]) => `${name} ${significant(value, 6)}`)
        .join(", ");
  const others = comparison?.methods ?? [];
  await deliver(flags, {
    json: () => ({
      method,
      seed,
      terms: count,
      parameters,
      ...answers,
      comparison:
        comparison &&
        others.map(({ method, distribution, errorsDb }) => ({
          method,
          parameters: distribution.parameters,
          errorsDb,
        })),
      notApplicable: comparison?.notApplicable,
    }),
    text: () =>
      paragraphs(
        `${title}\n${subtitle}`.trim(),
        ...answersText(answers, isSampled),
        comparison && comparisonText(comparison, probabilities),
      ),
    warnings: [...input.warnings, ...new Set([...sum.warnings, ...(comparison?.truth.warnings ?? [])])],
    files: {
      ".csv": () =>
        encodeCsv(
          ["method", "p", "db", "error_db"],
          [
            ...answers.quantiles.map(({ p, db, errorDb }) => [method, p, db ?? NaN, errorDb ?? NaN]),
            ...others.flatMap(({ method, distribution, errorsDb }) =>
              probabilities.map((p, k) => [
                method,
                p,
                unlessRefused(() => distribution.quantile(p)) ?? NaN,
                errorsDb[k] ?? NaN,
              ]),
            ),
          ],
        ),
    },
    figure: async () =>
      (await import("@shadowfield/plot/results")).sumFigure(sum, {
        title,
        subtitle,
        quantiles: probabilities,
        comparison,
        thresholdsDb: flags.threshold,
      }),
  });
}
