import type { JsonSchema } from "@shadowfield/core";
import {
  checkModel,
  correlationKinds,
  correlationModel,
  dependenceOf,
  type ModelDescription,
  shadowingSampler,
  type Witness,
} from "@shadowfield/correlation";
import { modelShape } from "@shadowfield/correlation/parts";
import { shadowField } from "@shadowfield/fields";
import { heatMap } from "@shadowfield/plot";
import { shapeCurves, witnessPanel } from "@shadowfield/plot/parts";
import type { Form, RangeOptions } from "../form.js";
import { cellCenters, fixed, inRows, literal, METRES } from "../format.js";
import type { Request, Result } from "../messages.js";

const EDGES_M = [-160, 160] as const;
const SIGMA_DB = 8;

/** A slider over what the schema allows, up to six times the typical value. */
function sliderFor(schema: Readonly<Record<string, number | undefined>>, initial: number): RangeOptions {
  const low = schema.minimum ?? schema.exclusiveMinimum ?? Math.min(0, 6 * initial);
  const high = Math.min(
    schema.maximum ?? schema.exclusiveMaximum ?? Infinity,
    Math.ceil(Math.max(1, 6 * initial)),
  );
  const step = 10 ** Math.floor(Math.log10((high - low) / 30));
  const [min, max] = [
    low === schema.exclusiveMinimum ? low + step : low,
    high === schema.exclusiveMaximum ? high - step : high,
  ].map((end) => Number(end.toPrecision(10)));
  return { initial, min: Math.min(min, initial), max: Math.max(max, initial), step };
}

/** The controls follow from the catalogue, so a new model needs nothing here. */
export function modelSettings(form: Form) {
  const names: string[] = correlationKinds.map(({ kind }) => kind);
  const kind = form.choice("kind", "Model", names, "powered-exponential");
  const { schema, about } = correlationKinds[names.indexOf(kind)];
  form.note(about.formula);
  const model: Record<string, unknown> = { kind, ...about.example };
  for (const [name, field] of Object.entries(schema.properties as Record<string, JsonSchema>)) {
    const initial = model[name] ?? field.default;
    if (typeof initial === "boolean") model[name] = form.check(name, name, initial);
    if (typeof initial === "number")
      model[name] = form.range(name, name, sliderFor(field as Record<string, number>, initial));
  }
  return { correlation: model as ModelDescription, about, seed: form.seed() };
}

/** A model of distance has a fast field. Any other is factored on the cells, which limits their number. */
function drawMap(correlation: ModelDescription, seed: number) {
  const isField = ["distance", "offset"].includes(dependenceOf(correlation));
  const cells = isField ? 160 : 32;
  const pointsM = cellCenters(EDGES_M, cells);
  const options = { correlation, sigmaDb: SIGMA_DB, seed };
  const source = isField ? shadowField(options) : shadowingSampler({ ...options, pointsM });
  const stepM = (EDGES_M[1] - EDGES_M[0]) / cells;
  const common = `correlation, sigmaDb: ${SIGMA_DB}, seed: ${seed}`;
  return {
    isField,
    cells,
    valuesDb: "draw" in source ? source.draw(0) : source.sample(pointsM),
    warnings: source.warnings,
    code: `const axis = Array.from({ length: ${cells} }, (_, i) => ${pointsM[0][0]} + ${stepM} * i);
const pointsM = axis.flatMap((y) => axis.map((x) => [x, y]));
const mapDb = ${isField ? `shadowField({ ${common} }).sample(pointsM)` : `shadowingSampler({ ${common}, pointsM }).draw(0)`};
console.log(mapDb.toSorted().at(0), mapDb.toSorted().at(-1));`,
  };
}

function witnessFigure(witness: Witness, correlation: ModelDescription, width: number) {
  const svg = witnessPanel(witness, correlationModel(correlation), width);
  return {
    svg,
    description: `The ${witness.points.length} points on which the model fails, and their weights.`,
  };
}

export function* runModel(form: Form, { widths: { half: width } }: Request): Generator<Result> {
  const { correlation, about, seed } = modelSettings(form);
  const { verdict, feasible, reason, witness, neighbour, warnings } = checkModel(correlation);
  const shape = {
    svg: shapeCurves(modelShape(correlation), "Shape", { subtitle: about.source, width }),
    description: `The correlation: ${about.formula}.`,
  };
  const check = `const correlation = ${literal(correlation)};
const { verdict, witness, neighbour } = checkModel(correlation);`;

  if (feasible === false) {
    yield {
      headline: "Disproved: no shadowing can have this correlation",
      tone: "bad",
      text: reason + (neighbour ? ` Use ${literal(neighbour.model)} instead.` : ""),
      figures: [...(witness ? [witnessFigure(witness, correlation, width)] : []), shape],
      facts: [
        ["Verdict", verdict],
        ...(witness
          ? [["Least eigenvalue", witness.minEigenvalue.toPrecision(3).replace("-", "−")] as const]
          : []),
        ...(neighbour ? [["Neighbour's RMS gap", fixed(neighbour.rmsDifference, 3)] as const] : []),
      ],
      warnings,
      code: `import { checkModel } from "@shadowfield/correlation";\n\n${check}\nconsole.log(verdict, witness, neighbour);`,
    };
    return;
  }

  const map = drawMap(correlation, seed);
  const sortedDb = map.valuesDb.toSorted();
  const svg = heatMap({
    title: "One map",
    subtitle: `A spread of ${SIGMA_DB} dB, seed ${seed}`,
    ...METRES,
    valueLabel: "Shadowing (dB)",
    rows: inRows(map.valuesDb, map.cells),
    xEdges: EDGES_M,
    yEdges: EDGES_M,
    limit: 3 * SIGMA_DB,
    markers: map.isField ? [] : [{ x: 0, y: 0, label: "shared end" }],
    width,
  });
  const imports = map.isField
    ? 'import { checkModel } from "@shadowfield/correlation";\nimport { shadowField } from "@shadowfield/fields";'
    : 'import { checkModel, shadowingSampler } from "@shadowfield/correlation";';
  yield {
    headline: feasible ? "Proved: valid on every layout" : "No violation found, which is no proof",
    tone: feasible ? "good" : undefined,
    text: reason,
    figures: [{ svg, description: "A map of shadowing drawn from the model." }, shape],
    facts: [
      ["Verdict", verdict],
      ["Deepest shadow", `${fixed(sortedDb[0])} dB`],
      ["Highest gain", `${fixed(sortedDb[sortedDb.length - 1])} dB`],
    ],
    warnings: [...warnings, ...map.warnings],
    code: `${imports}\n\n${check}\nconsole.log(verdict, witness, neighbour);\n\n${map.code}`,
  };
}
