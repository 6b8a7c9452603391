// Builds the whole site into apps/site/out. With --serve, it then serves it.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { SearchEntry } from "../browser/search.js";
import { commandHelps } from "../command-help.js";
import { serve } from "../serve.js";
import { markdownFiles, readText, ROOT } from "../workspace.js";
import { buildAssets } from "./assets.js";
import { urlOf } from "./html.js";
import { docsPage, playgroundPage } from "./layout.js";
import { brokenLinks } from "./links.js";
import { renderMarkdown } from "./markdown.js";
import { navigation } from "./navigation.js";
import { buildReference } from "./reference.js";

const OUT = join(ROOT, "apps/site/out");

function write(path: string, text: string) {
  mkdirSync(dirname(join(OUT, path)), { recursive: true });
  writeFileSync(join(OUT, path), text);
}

const commandsPage = () =>
  commandHelps().reduce(
    (page, { name, help }) =>
      `${page}\n## ${name.replace(/^shadowfield /, "")}\n\n\`\`\`text\n${help}\`\`\`\n`,
    "# Commands\n\nThe `--help` of every command.\n",
  );

rmSync(OUT, { recursive: true, force: true });
await buildAssets(OUT);
const { entries, problems } = await buildReference(OUT);

/** A plain word such as `constant` or `solve` may as well be an option, so only the papers page links those. */
const apiUrlIn = (file: string) => (name: string) =>
  /[A-Z]/.test(name) || file === "docs/papers.md"
    ? entries.find((entry) => entry.name === name)?.url
    : undefined;

// The READMEs of packages head their modules in the reference.
const pages = [
  ...markdownFiles()
    .filter((file) => !file.endsWith("/README.md"))
    .map((file) => [file, readText(file)]),
  ["docs/commands.md", commandsPage()],
].map(([file, source]) => ({ url: urlOf(file), ...renderMarkdown(file, source, apiUrlIn(file)) }));

const titles = new Map(pages.map(({ url, sections }) => [url, sections[0].heading]));
const groups = navigation(readText("README.md"), titles);
for (const page of pages) write(page.url, docsPage(page.url, page, groups));
write("playground.html", playgroundPage(readText("apps/site/static/playground.html")));
for (const file of new Set(["docs/examples", ...pages.flatMap(({ attachments }) => attachments)]))
  cpSync(join(ROOT, file), join(OUT, file), { recursive: true });

const searchable: SearchEntry[] = [
  ...pages.flatMap(({ url, sections }) =>
    sections.map(({ heading, anchor, text, level }) => ({
      url: `${url}#${anchor}`,
      title: heading,
      place: level === 1 ? "Guide" : sections[0].heading,
      text: text.replace(/\s+/g, " ").trim(),
    })),
  ),
  ...entries.map(({ url, name, specifier, summary }) => ({
    url,
    title: name,
    place: specifier,
    text: summary.replaceAll("`", ""),
  })),
];
// Without it, Pages served from a branch would drop the reference's files that start with an underscore.
write(".nojekyll", "");
write("assets/search.json", JSON.stringify(searchable));

problems.push(...brokenLinks(OUT));
if (problems.length > 0) {
  console.error(problems.join("\n"));
  process.exit(1);
}
console.log(`Built ${pages.length} pages, the playground and ${entries.length} exports into apps/site/out.`);
if (process.argv.includes("--serve")) console.log(`It is at ${(await serve(OUT)).url} until Ctrl-C.`);
