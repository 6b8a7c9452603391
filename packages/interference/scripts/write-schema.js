// Rewrites the published JSON Schema from the built package. A test fails while the two differ.
import { writeFileSync } from "node:fs";
import { scenarioSchema } from "../dist/index.js";

writeFileSync(
  new URL("../scenario.schema.json", import.meta.url),
  `${JSON.stringify(scenarioSchema, null, 2)}\n`,
);
