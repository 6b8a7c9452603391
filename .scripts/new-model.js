// Scaffolds a correlation model: one file, and one line in the catalogue.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "packages/correlation/src/models";
const fileAt = (name) => new URL(`../${FOLDER}/${name}`, import.meta.url);

function refuse(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

/** Its formula is a working model, so every test passes before the first edit. */
const template = (kind, name, options) => `import { numberField, withDefault } from "@shadowfield/core";
import { defineDistanceModel, provedBy } from "../define.js";
import { distanceFields, type DistanceOptions } from "../shapes.js";

/** Parameters of {@link ${name}}. */
export interface ${options} extends DistanceOptions {
  /** The higher, the lighter the tail. From 2 to 20; default 3. */
  readonly shape?: number;
}

/**
 * A power of 1 + c (d/D)². Feasible in every dimension. Rasmussen and Williams (2006).
 * @example
 * ${name}({ decorrelationM: 50 }).at(50); // 0.3679
 */
export const ${name} = defineDistanceModel<"${kind}", ${options}>({
  kind: "${kind}",
  summary: "Rational quadratic in the distance between the far ends.",
  formula: "(1 + (exp(1 / shape) - 1) (d / decorrelationM)^2)^-shape",
  source: "Rasmussen and Williams (2006)",
  parameters: { ...distanceFields, shape: withDefault(numberField({ min: 2, max: 20 }), 3) },
  example: { decorrelationM: 20 },
  behaviour: ({ decorrelationM, shape }) => ({
    at: (distanceM) => (1 + Math.expm1(1 / shape) * (distanceM / decorrelationM) ** 2) ** -shape,
    feasibility: provedBy("It is a mixture of Gaussian models, each feasible in every dimension."),
  }),
});
`;

const [kind = "", ...extra] = process.argv.slice(2);
if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(kind) || extra.length > 0)
  refuse("Give one name, in lower case with hyphens, as in: npm run new-model -- rational-quadratic");
const name = kind.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const options = `${name[0].toUpperCase()}${name.slice(1)}Options`;

try {
  new Function(`"use strict"; let await, ${name};`);
} catch {
  refuse(`${name} is a reserved word of JavaScript. Choose another name.`);
}
const clash = new RegExp(`export (const|function|interface|type) (${name}|${options})\\b`);
const taken = readdirSync(fileAt(".."), { recursive: true }).find(
  (file) => file.endsWith(".ts") && clash.test(readFileSync(fileAt(`../${file}`), "utf8")),
);
if (taken || existsSync(fileAt(`${kind}.ts`)))
  refuse(`packages/correlation/src/${taken ?? `models/${kind}.ts`} has that name already. Choose another.`);

writeFileSync(fileAt(`${kind}.ts`), template(kind, name, options));
const lines = readFileSync(fileAt("index.ts"), "utf8").trimEnd().split("\n");
const line = `export * from "./${kind}.js";`;
const next = lines.findIndex((other) => other.startsWith("export") && other > line);
writeFileSync(fileAt("index.ts"), `${lines.toSpliced(next < 0 ? lines.length : next, 0, line).join("\n")}\n`);

console.log(`Wrote ${FOLDER}/${kind}.ts, and its line in index.ts.
It holds a rational quadratic model. Put in your own formula, source and proof, and then run:
  npm run generate
  npm test -- catalogue -t ${kind}
  npm start -- check ${kind}
  npm run changeset`);
