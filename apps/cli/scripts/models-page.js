import { correlationKinds, standardPreset, standardPresetIds } from "@shadowfield/correlation";
import { describeKind, feasibleText, violatedText } from "../dist/models/catalogue.js";
import { publishedText } from "../dist/kit/correlation-text.js";

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows]
    .map((row) => `| ${row.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");

function parametersOf({ parameters, constraint }) {
  const each = parameters.map(({ name, domain, typical, required }) => {
    const value =
      typeof typical === "object" ? "" : required ? ` (typically ${typical})` : ` (default ${typical})`;
    return `${code(name)} ${domain}${value}`;
  });
  return [...each, ...(constraint ? [constraint] : [])].join("<br>");
}

/** The text of docs/models.md. */
export function modelsPage() {
  const kinds = correlationKinds.map(describeKind);
  const formulas = kinds.map((entry) => [code(entry.kind), code(entry.formula), parametersOf(entry)]);
  const verdicts = kinds.map((entry) => [
    code(entry.kind),
    entry.source,
    entry.equation ?? "",
    feasibleText(entry),
    entry.plausibility.published ? publishedText(entry.plausibility.published) : "",
    violatedText(entry),
    entry.neighbour ? code(JSON.stringify(entry.neighbour).replaceAll(",", ", ")) : "",
  ]);
  const presets = standardPresetIds
    .map(standardPreset)
    .map((preset) => [
      code(preset.id),
      preset.scenario,
      [preset.sigmaDb, preset.sigmaBeyondBreakpointDb].filter(Boolean).join(", then "),
      preset.correlation.decorrelationM,
      preset.largeScale ? "yes" : "no",
      preset.note ?? "",
    ]);
  return `<!-- Written by \`npm run generate\` from the catalogue. -->

# Models

For two paths from the origin, d is the distance between their far ends in metres, angle is the angle between them in degrees, and R is 10 log10 of the longer length over the shorter. Angles and lengths are those seen from above; d includes height. \`decorrelationM\` is the distance at which the model of d is 1/e.

${table(["Kind", "Correlation", "Parameters"], formulas)}

## Verdicts

At the typical parameters. Equation numbers and the published failures of the [plausibility criteria](correlation.md#plausibility) are those of Szyszkowicz, Yanikomeroglu and Thompson (2010), in brackets where they depend on the parameters. \`constant\` is infeasible for \`rho\` below 0, and \`powered-exponential\` for \`nu\` above 2.

${table(["Kind", "Source", "Equation", "Feasible", "Fails, published", "Fails, computed", "Feasible neighbour"], verdicts)}

## Presets

\`standardPreset(id)\` and \`shadowfield models ID\` give a scenario of 3GPP TR 38.901, TR 37.885 or WINNER II. All use the exponential model. The figures were read from Sionna, QuaDRiGa and the MathWorks WINNER II tables, not from the standards; each preset names its own source.

Every cross-correlation matrix of 3GPP and WINNER II is positive definite, some barely, so do not round them. With the two zenith spreads of WINNER+ added, seven of the eight are indefinite; \`shadowfield repair ID --winner-plus\` mends one.

${table(["Preset", "Scenario", "Sigma, dB", "Decorrelation, m", "Cross-correlations", "Note"], presets)}
`;
}
