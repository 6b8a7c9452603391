// Rewrites the published JSON Schemas from the built command. A test fails while they differ.
import { writeFileSync } from "node:fs";
import { studySchemas } from "@shadowfield/studies/parts";

for (const [name, schema] of Object.entries(await studySchemas()))
  writeFileSync(new URL(`../${name}`, import.meta.url), `${JSON.stringify(schema, null, 2)}\n`);
