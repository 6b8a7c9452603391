import { InputError } from "@shadowfield/core";
import { fixed, grouped, percent, requireNumber, significant } from "@shadowfield/core/parts";
import {
  analyzeCellular,
  type BernoulliFit,
  type CellularScenario,
  type LevelEstimate,
  simulateCellular,
} from "@shadowfield/interference";
import { withCellularModel } from "@shadowfield/interference/parts";
import { encodeCsv } from "@shadowfield/io";
import type { ChannelModel } from "@shadowfield/model";
import { shadowingOf } from "@shadowfield/model/parts";
import { feasibleModel, readModelFile, requireParts, seedOf, withFlags } from "../kit/channel.js";
import { printable } from "../kit/printable.js";
import { refuseFlags, withFlagNames } from "../kit/refusals.js";
import { checkReport, deliver } from "../kit/report.js";
import { columnsText, paragraphs, progressBar } from "../kit/terminal.js";
import type { CellularFlags } from "./flags.js";

const FLAGS = {
  rings: "--rings",
  reuse: "--reuse",
  cellRadiusM: "--cell-radius",
  userM: "--user",
  activity: "--activity",
  exponent: "--exponent",
  sigmaDb: "--sigma",
  "fading.kFactor": "--k-factor",
  controlErrorDb: "--control-error",
  trials: "--trials",
};

function scenarioOf(stored: ChannelModel, flags: CellularFlags) {
  // The flag stands in for a path loss of any number of slopes.
  const base = flags.exponent === undefined ? stored : { ...stored, pathLoss: null };
  const model = feasibleModel(requireParts(withFlags(base, flags), "spread"), flags);
  if (!model.pathLoss && typeof model.exponent !== "number")
    throw new InputError(
      "The path loss exponent is missing. Give --exponent, or a --model whose path loss has one slope.",
    );
  const {
    link = "downlink",
    rings = 3,
    reuse = 1,
    association = "nearest",
    activity = 1,
    powerControl = false,
    kFactor,
  } = flags;
  const scenario = withCellularModel({
    ...{ link, rings, reuse, association, activity, powerControl },
    controlErrorDb: flags.controlError,
    cellRadiusM: flags.cellRadius,
    userM: flags.user,
    fading: kFactor === undefined ? null : { kind: "rician", kFactor },
    correlation: null,
    model: model.sigmaDb === 0 ? { ...model, correlation: null } : model,
  }) as unknown as CellularScenario;
  return { scenario, model };
}

const withInterval = ({ db, lowDb, highDb }: LevelEstimate) =>
  db === Infinity ? "no interference" : `${fixed(db)} ± ${fixed((highDb - lowDb) / 2)}`;

export async function runCellular(flags: CellularFlags): Promise<void> {
  const { quantiles = [0.01, 0.1, 0.5, 0.9, 0.99], sir: thresholds = [0] } = flags;
  await checkReport(flags, [".json", ".csv"], [flags.model]);
  if (!flags.powerControl)
    refuseFlags({ "--control-error": flags.controlError }, "there is no --power-control");
  for (const p of quantiles)
    requireNumber("--quantiles", p, { above: 0, below: 1, remedy: "Give probabilities, such as 0.99." });
  const stored =
    flags.model === undefined
      ? {}
      : await readModelFile(flags.model, "the flags must give it if it is needed");
  const { scenario, model } = scenarioOf(stored, flags);
  const bar = progressBar();
  const analysis = withFlagNames(FLAGS, () =>
    analyzeCellular({ ...scenario, correlation: null, association: "nearest" }),
  );
  const simulation = withFlagNames(FLAGS, () =>
    simulateCellular(scenario, {
      trials: flags.trials,
      seed: seedOf(flags),
      onProgress: bar.update,
    }),
  );
  bar.clear();
  const { seed, trials, anyActive } = simulation;
  const [interference, sir] = [quantiles.map(simulation.interference), quantiles.map(simulation.sir)];
  const outages = thresholds.map((thresholdDb) => ({ thresholdDb, ...simulation.outage(thresholdDb) }));
  const answersOf = (fit: BernoulliFit | null) =>
    fit && {
      parameters: fit.active.parameters,
      interference: quantiles.map((p) => ({ p, db: fit.active.quantile(p) })),
      outages: thresholds.map((thresholdDb) => ({ thresholdDb, probability: fit.outage(thresholdDb) })),
    };
  const fits = [analysis.bernoulliLognormal, analysis.bernoulliPowerLognormal].map(answersOf);
  const title = `The ${scenario.link} with ${analysis.interferers} interfering cells, served by the ${scenario.association} site`;
  const subtitle = printable(
    `Exponent ${significant(scenario.exponent)}, sigma ${significant(scenario.sigmaDb)} dB, ${scenario.correlation ? `${shadowingOf(model).correlation.kind} correlation` : "independent"}, ${grouped(trials)} trials, seed ${seed}`,
  );
  const header = ["Simulated", "Lognormal fit", "Power lognormal fit"];
  const reference = scenario.powerControl
    ? "the level that power control aims at"
    : "the median level from one cell radius away";
  const text = () =>
    paragraphs(
      `${title}\n${subtitle}`,
      `Interference in dB over ${reference}${anyActive < 0.9995 ? `, in the ${significant(100 * anyActive, 3)} % of the time that there is any` : ""}:\n` +
        columnsText(
          [
            ["Probability", ...header],
            ...interference.map((level, k) => [
              percent(level.p),
              withInterval(level),
              ...fits.map((fit) => fixed(fit?.interference[k].db)),
            ]),
          ],
          "right",
        ),
      `Ratio of signal to interference, in dB:\n${columnsText([["Probability", header[0]], ...sir.map((level) => [percent(level.p), withInterval(level)])], "right")}`,
      `Outage:\n${columnsText([["SIR below", ...header], ...outages.map(({ thresholdDb, probability, low, high }, k) => [`${thresholdDb} dB`, `${significant(probability, 3)} ± ${significant((high - low) / 2, 2)}`, ...fits.map((fit) => (fit ? significant(fit.outages[k].probability, 3) : "–"))])], "right")}`,
      `± is half of a 95 % interval.${scenario.correlation || scenario.association === "best" ? " The fits are for independent shadowing and the nearest site." : ""}`,
    );
  const rows = (name: string, levels: readonly Partial<LevelEstimate>[] = []) =>
    levels.map(({ p, db, lowDb, highDb }) => [name, ...[p, db, lowDb, highDb].map(Number)]);
  await deliver(flags, {
    json: () => ({
      ...{ scenario, seed, trials, anyActive, interference, sir, outages },
      analysis: {
        interferers: analysis.interferers,
        moments: analysis.moments,
        bernoulliLognormal: fits[0],
        bernoulliPowerLognormal: fits[1],
      },
    }),
    text,
    warnings: [...(model.warnings ?? []), ...simulation.warnings],
    files: {
      ".csv": () =>
        encodeCsv(
          ["quantity", "p", "db", "low_db", "high_db"],
          [
            ...rows("interference", interference),
            ...rows("sir", sir),
            ...rows("lognormal_fit", fits[0]?.interference),
            ...rows("power_lognormal_fit", fits[1]?.interference),
          ],
        ),
    },
    figure: async () =>
      (await import("@shadowfield/plot/results")).cellularFigure(simulation, analysis, {
        title,
        subtitle,
        thresholdsDb: thresholds,
      }),
  });
}
