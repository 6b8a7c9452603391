import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import importRules from "./.scripts/import-rules.js";

/** Lowest layer first. A package imports only from those before it. */
const LAYERS = [
  "core",
  "numerics",
  "linalg",
  "kriging",
  "correlation",
  "channel",
  "model",
  "lognormal-sum",
  "fields",
  "links",
  "interference",
  "survey",
  "localization",
  "io",
  "readings",
  "studies",
  "plot",
];

const NODE_ONLY = {
  regex: "^node:",
  message: "Packages run in browsers too. Node-only code goes in src/node/.",
};

function layerRule(name, ...more) {
  const notBelow = LAYERS.slice(LAYERS.indexOf(name)).join("|");
  const patterns = [
    {
      regex: `^(shadowfield|@shadowfield/(${notBelow}|bench))(/|$)`,
      message: `${name} may import only from the layers below it (see CONTRIBUTING.md).`,
    },
    { regex: "^\\.\\./.*(src|dist)/", message: "Import another package by its name." },
    ...more,
  ];
  return { "no-restricted-imports": ["error", { patterns }] };
}

export default tseslint.config(
  { ignores: ["**/dist/", "**/bundle/", "**/*.generated.ts", "apps/site/out/"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    rules: { eqeqeq: "error", "no-restricted-properties": ["error", { object: "Math", property: "random" }] },
  },
  { plugins: { imports: importRules } },
  { files: ["{packages,apps}/*/src/**"], rules: { "imports/no-circles": "error" } },
  { files: ["apps/cli/src/**"], rules: { "imports/commands-apart": "error" } },
  LAYERS.flatMap((name) => [
    { files: [`packages/${name}/src/**`], rules: layerRule(name, NODE_ONLY) },
    { files: [`packages/${name}/src/node/**`], rules: layerRule(name) },
  ]),
);
