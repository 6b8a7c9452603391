// Rewrites each package's api-report.md from its build. With --check, fails where one is out of date instead.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { exists, libraries, readText, ROOT } from "../workspace.js";
import { commandReport } from "./commands.js";
import { declarationReader } from "./declarations.js";

const HEAD =
  "<!-- Written by `npm run api`. A line that goes or changes here can break a user's program. -->\n\n# Public API\n\n";

const declarationsOf = declarationReader(libraries());
const reports = [
  ...libraries().map((library) => [library.folder, declarationsOf(library)]),
  ["apps/cli", `\`\`\`text\n${commandReport()}\n\`\`\`\n`],
];

for (const [folder, body] of reports) {
  const path = `${folder}/api-report.md`;
  if (exists(path) && readText(path) === HEAD + body) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is out of date. Run \`npm run api\`, and review what changes.`);
    process.exitCode = 1;
  } else {
    writeFileSync(join(ROOT, path), HEAD + body);
    console.log(`Wrote ${path}`);
  }
}
