// Every function that takes options is found by its types, so a new one is tried as soon as it is exported.
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";
import { builtFrom, libraries } from "../src/workspace.js";

const entries = libraries()
  .flatMap(({ entries }) => entries)
  .filter(({ specifier }) => !specifier.includes("/parts"));
const api = {};
for (const { specifier, source } of entries)
  api[specifier.replace("@shadowfield/", "")] = await import(pathToFileURL(builtFrom(source, ".js")).href);

const correlation = { kind: "exponential", decorrelationM: 20 };
const model = { sigmaDb: 6, correlation, pathLoss: { kind: "log-distance", exponent: 3 } };
const pointsM = [[10, 0], [30, 5], [80, 20], [150, -40], [300, 60]]; // prettier-ignore
const survey = { pointsM, rssDbm: [-58, -74, -83, -96, -101], transmitterM: [0, 0] };
const terms = { meanDb: 0, sigmaDb: 6, count: 3 };
const matrix = [[1, 0], [0, 1]]; // prettier-ignore
const cells = { exponent: 4, sigmaDb: 6, rings: 1 };
const bytes = new TextEncoder().encode(
  JSON.stringify({ formatVersion: 1, kind: "cellular", scenario: cells, trials: 10 }),
);
const study = await api.studies.readStudy(bytes);

/** A valid value for each type that stands beside options. Any other is given as an empty object. */
const SAMPLES = {
  "readonly Point[]": pointsM,
  "ScenarioInput | ModelScenario": api.interference.scenarioPresets.annulus,
  "Uint8Array<ArrayBufferLike>": bytes,
  AuditInput: survey,
  ChannelModel: model,
  CorrelationInput: correlation,
  LinkModel: api.links.linkModel({ model }),
  MatrixInput: matrix,
  Route: { pointsM },
  ShadowField: api.fields.shadowField({ model }),
  ShadowMap: api.fields.mapSampler({ model, size: [4, 4], stepM: 1 }).draw(0),
  StoredStudy: { ...study, files: new Map() },
  string: "auto",
  Study: study,
  Survey: survey,
  SymmetricInput: matrix,
  Terms: terms,
};
/** Calls whose other arguments have no type of their own, or that need a valid option to get that far. */
const CALLS = {
  analyzeCellular: (wrong) => [cells, wrong],
  simulateCellular: (wrong) => [cells, wrong],
  applyOverrides: (wrong) => [model, wrong],
  localizationTrials: (wrong) => [{ kind: "emitter", ...wrong }],
  encodeGeoTiff: (wrong) => [{ size: [1, 1], stepM: 1, originM: [0, 0], bands: [[0]], ...wrong }],
  mapFigure: (wrong) => [SAMPLES.ShadowMap, wrong],
  sampleGrid: (wrong) => [SAMPLES.ShadowField, { size: [2, 2], stepM: 1, ...wrong }],
};

const program = ts.createProgram(
  entries.map(({ source }) => builtFrom(source, ".d.ts")),
  { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
);
const checker = program.getTypeChecker();
const isOptions = (name, type) =>
  /^(options|overrides|heading|spacing|choice|grid|raster|features|measurements)$/.test(name) ||
  /Options?\b|^\{ readonly \w+\?/.test(type);

const functions = entries.flatMap(({ specifier, source }) => {
  const file = program.getSourceFile(builtFrom(source, ".d.ts"));
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).flatMap((symbol) => {
    const call = api[specifier.replace("@shadowfield/", "")][symbol.name];
    const [signature] = call ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
    const parameters = (signature?.parameters ?? []).map((parameter) => ({
      name: parameter.name,
      type: checker.typeToString(checker.getNonNullableType(checker.getTypeOfSymbol(parameter))),
    }));
    const at = parameters.findLastIndex(({ name, type }) => isOptions(name, type));
    const argumentsWith =
      CALLS[symbol.name] ??
      ((wrong) => parameters.map(({ type }, k) => (k === at ? wrong : (SAMPLES[type] ?? {}))));
    return at >= 0 || CALLS[symbol.name] ? [[`${symbol.name} of ${specifier}`, call, argumentsWith]] : [];
  });
});

it("finds the functions that take options", () => expect(functions.length).toBeGreaterThan(150));

it.each(functions)("%s refuses an unknown option", (_, call, argumentsWith) =>
  // An encoder begins its work at its first piece.
  expect(
    (async () => call(...argumentsWith({ misspelt: 1 })))().then((result) => result?.next?.()),
  ).rejects.toThrow(/Unknown key "misspelt"/),
);

it("names the nearest option, and gives its path", () => {
  const refusal = { message: expect.stringMatching(/Did you mean "nuggetDb"/), path: ["model", "nuggetDB"] };
  expect(() => api.survey.radioMap(survey, { ...model, nuggetDB: 4 })).toThrow(
    expect.objectContaining(refusal),
  );
  expect(() => api.io.readTable(bytes, { source: "f", columns: {}, decimal: "," })).toThrow(
    /Did you mean "decimalMark"/,
  );
});
