import { choiceField, InputError } from "@shadowfield/core";
import {
  correlationKinds,
  type CorrelationModel,
  type LargeScaleTable,
  standardPreset,
  type StandardPreset,
  standardPresetIds,
} from "@shadowfield/correlation";
import { modelShape } from "@shadowfield/correlation/parts";
import { encodeCsv, encodeJson } from "@shadowfield/io";
import { writeAtomically } from "@shadowfield/io/parts/node";
import { DEPENDENCES, matrixText, publishedText } from "../kit/correlation-text.js";
import { writeFigure } from "../kit/figures.js";
import { extensionOf } from "../kit/files.js";
import { checkReport } from "../kit/report.js";
import { columnsText, paragraphs } from "../kit/terminal.js";
import {
  describeKind,
  exampleModel,
  feasibleText,
  type KindDescription,
  summarizeKind,
  violatedText,
} from "./catalogue.js";
import type { ModelsFlags } from "./flags.js";

/** What a listing prints and saves. The first row of the table is its header. */
interface Listing {
  json(): object;
  readonly table: string[][];
  readonly text: string;
  figure(): Promise<string>;
}

const shapeFigure = async (model: CorrelationModel, title: string, subtitle: string) =>
  (await import("@shadowfield/plot/results")).correlationFigure(model, { title, subtitle });

function kindText(entry: KindDescription): string {
  const {
    kind,
    summary,
    formula,
    parameters,
    constraint,
    source,
    equation,
    reason,
    neighbour,
    plausibility,
  } = entry;
  const rows = parameters.map(({ name, domain, typical, required }) => [
    name,
    domain,
    `${required ? "typically" : "default"} ${JSON.stringify(typical)}`,
  ]);
  return paragraphs(
    `${kind}: ${summary}\nSource: ${source}${equation ? `; equation ${equation} of Szyszkowicz et al. (2010)` : ""}`,
    `Correlation, for the distance d in m, the angle in degrees and the ratio R in dB:\n  ${formula}`,
    rows.length > 0 && `Parameters:\n${columnsText(rows)}${constraint ? `\n  with ${constraint}` : ""}`,
    `Feasible: ${feasibleText(entry)}. ${reason}${neighbour ? `\nUse instead: ${JSON.stringify(neighbour)}` : ""}`,
    `Plausibility criteria failed: ${violatedText(entry)}${plausibility.published ? `; as published: ${publishedText(plausibility.published)}` : ""}`,
  );
}

function kindListing(kinds: readonly (typeof correlationKinds)[number][]): Listing {
  const models = kinds.map(summarizeKind);
  const table = [
    ["kind", "feasible", "depends on", "source"],
    ...models.map((entry) => [entry.kind, feasibleText(entry), DEPENDENCES[entry.dependsOn], entry.source]),
  ];
  const shortSources = table.map((row) =>
    row.with(3, row[3].replace(/(\(\d+\)).*/, "$1").replace(/,.* and \w+/, " et al.")),
  );
  const footer =
    "Verdicts are at typical parameters. `shadowfield models KIND` gives a model's formula, parameters and\nplausibility, and `shadowfield check KIND` its proof or witness.";
  async function figure(): Promise<string> {
    if (kinds.length === 1) return shapeFigure(exampleModel(kinds[0]), models[0].kind, models[0].summary);
    const [{ arrangeFigures }, { shapeCurves }] = await Promise.all([
      import("@shadowfield/plot"),
      import("@shadowfield/plot/parts"),
    ]);
    const figures = kinds.map((kind, i) =>
      shapeCurves(modelShape(exampleModel(kind)), kind.kind, {
        subtitle: `feasible: ${feasibleText(models[i])}`,
        width: 360,
      }),
    );
    return arrangeFigures({ title: "Correlation models at typical parameters", figures, columns: 5 });
  }
  return {
    json: () => ({ models: kinds.map(describeKind) }),
    table,
    text:
      kinds.length === 1 ? kindText(describeKind(kinds[0])) : paragraphs(columnsText(shortSources), footer),
    figure,
  };
}

const sigmaText = ({ sigmaDb, sigmaBeyondBreakpointDb: beyond }: StandardPreset) =>
  beyond === null ? `${sigmaDb}` : `${sigmaDb}, then ${beyond}`;

function presetText(preset: StandardPreset): string {
  const { id, standard, scenario, correlation, largeScale, largeScaleWinnerPlus, provenance, note } = preset;
  const tableText = (title: string, { parameters, crossCorrelation }: LargeScaleTable) =>
    `${title}:\n${matrixText(crossCorrelation, parameters, 2)}`;
  const distances = largeScale?.decorrelationsM.flatMap((distanceM, i) =>
    distanceM === null ? [] : [`${largeScale.parameters[i]} ${distanceM} m`],
  );
  return paragraphs(
    `${id}: ${standard}. ${scenario}.\nSpread: ${sigmaText(preset)} dB${preset.sigmaBeyondBreakpointDb ? " beyond the breakpoint" : ""}. Correlation: ${JSON.stringify(correlation)}`,
    largeScale &&
      `${tableText("Cross-correlation of the large-scale parameters", largeScale)}\nDecorrelation distances: ${distances?.join(", ")}`,
    largeScaleWinnerPlus &&
      tableText(`With WINNER+ (\`shadowfield check ${id} --winner-plus\` tests it)`, largeScaleWinnerPlus),
    `Read from: ${provenance}. The standard itself was not consulted.${note ? `\n${note}` : ""}`,
  );
}

function presetListing(presets: readonly StandardPreset[]): Listing {
  const table = [
    ["preset", "sigma (dB)", "decorrelation (m)", "scenario"],
    ...presets.map((preset) => [
      preset.id,
      sigmaText(preset),
      String(preset.correlation.decorrelationM),
      preset.scenario,
    ]),
  ];
  const footer = "`shadowfield models PRESET` gives its cross-correlations and where its figures were read.";
  const figure = () => shapeFigure(presets[0].correlation, presets[0].id, presets[0].scenario);
  return {
    json: () => ({ presets }),
    table,
    text: presets.length === 1 ? presetText(presets[0]) : paragraphs(columnsText(table), footer),
    figure,
  };
}

function listingFor(name: string | undefined, { presets, plot }: ModelsFlags): Listing {
  if (name === undefined && presets && plot)
    throw new InputError("All presets have the exponential shape. Name one to draw it.");
  if (name === undefined)
    return presets ? presetListing(standardPresetIds.map(standardPreset)) : kindListing(correlationKinds);
  if (presets || /^(tr\d|winner|3gpp)/i.test(name))
    return presetListing([standardPreset(name as StandardPreset["id"])]);
  const chosen = choiceField(correlationKinds.map(({ kind }) => kind)).read(name, "The kind");
  return kindListing(correlationKinds.filter(({ kind }) => kind === chosen));
}

export async function runModels(name: string | undefined, flags: ModelsFlags): Promise<void> {
  const { out, plot } = flags;
  await checkReport(flags, [".json", ".csv"], []);
  const { json, table, text, figure } = listingFor(name, flags);
  const bytes = () => encodeJson({ formatVersion: 1, ...json(), warnings: [] });
  process.stdout.write(flags.json ? bytes() : text);
  if (out)
    await writeAtomically(out, extensionOf(out) === ".json" ? bytes() : encodeCsv(table[0], table.slice(1)));
  if (plot) await writeFigure(plot, await figure());
}
