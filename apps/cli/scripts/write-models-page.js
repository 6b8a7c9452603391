// Rewrites the docs' tables of models from the built packages. A test fails while the two differ.
import { writeFileSync } from "node:fs";
import { modelsPage } from "./models-page.js";

writeFileSync(new URL("../../../docs/models.md", import.meta.url), modelsPage());
