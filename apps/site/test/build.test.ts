import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Application, TSConfigReader } from "typedoc";
import { expect, it, onTestFinished } from "vitest";
import { lacksOf } from "../src/build/coverage.js";
import { brokenLinks } from "../src/build/links.js";
import { renderMarkdown } from "../src/build/markdown.js";
import { navigation } from "../src/build/navigation.js";
import { unitOf } from "../src/build/units.js";

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "shadowfield-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

it("finds an export or member without a description, an entry point without an example, and a paper's missing function", async () => {
  const folder = scratchFolder();
  const [source, tsconfig] = [join(folder, "index.ts"), join(folder, "tsconfig.json")];
  writeFileSync(
    source,
    "export const bare = 1;\n/** Fits. */\nexport function fitSurvey() {}\n/** Fine. */\nexport interface Fine { seed: 1; widthM: 1; odd: 1;\n/** So. */\ntold: 1 }",
  );
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions: { lib: ["es5"], types: [] } }));
  const options = {
    entryPoints: [source],
    tsconfig,
    alwaysCreateEntryPointModule: true,
    disableSources: true,
    logLevel: "Error",
  };
  const problems = lacksOf(await (await Application.bootstrap(options, [new TSConfigReader()])).convert());
  expect(problems.filter((problem) => !problem.startsWith("docs/"))).toEqual([
    expect.stringMatching(/Fine\.odd has no description/),
    expect.stringMatching(/bare has no description/),
    expect.stringMatching(/fitSurvey is an entry point/),
  ]);
  expect(problems).toContain("docs/papers.md: Zanella (2016) names auditSurvey, which nothing exports.");
});

it("finds each kind of broken link, and no sound one", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "docs"));
  writeFileSync(join(folder, "index.html"), '<h1 id="top">');
  writeFileSync(join(folder, "site.css"), "@font-face{src:url(//cdn.example/a.woff2)}");
  const sound = ["../index.html?view=1#top", "https://example.org"];
  const broken = ["../index.html#end", "gone.html", "/index.html"];
  const links = [...sound, ...broken].map((href) => `<a class="x" href="${href}">`);
  writeFileSync(join(folder, "docs/a.html"), `${links.join("")}<script src="https://cdn.example/a.js">`);
  expect(brokenLinks(folder).sort()).toEqual([
    "docs/a.html: ../index.html#end has no such anchor.",
    "docs/a.html: /index.html depends on the base path.",
    "docs/a.html: gone.html does not exist.",
    "docs/a.html: https://cdn.example/a.js is loaded from elsewhere.",
    "site.css: //cdn.example/a.woff2 is loaded from elsewhere.",
  ]);
});

it("renders a page with GitHub's anchors, relative links and formulas", () => {
  const source = "# `pathLoss` and σ\n\n[a](../README.md#docs) [b](examples/nodes.csv) `fitSurvey` $x^2$";
  const { html, attachments } = renderMarkdown("docs/a.md", source, (name) => `api/${name}.html`);
  for (const part of ['id="pathloss-and-σ"', '"../index.html#docs"', '"../api/fitSurvey.html"', "<msup>"])
    expect(html).toContain(part);
  expect(attachments).toEqual(["docs/examples/nodes.csv"]);
});

it.each(["$\\frac{1$", "```math\n\\nosuch\n```"])("refuses the formula %s", (source) => {
  expect(() => renderMarkdown("docs/a.md", source, () => undefined)).toThrow(/docs\/a.md has a formula/);
});

it("lists a page that the README does not", () => {
  const titles = new Map([
    ["docs/a.html", "A"],
    ["docs/b.html", "B"],
  ]);
  expect(
    navigation("\n## Docs\n\n| Guide | Task |\n| - | - |\n| [First](docs/a.md) | x |\n", titles),
  ).toEqual([
    { title: "Guide", links: [{ title: "First", url: "docs/a.html" }] },
    { title: "More", links: [{ title: "B", url: "docs/b.html" }] },
  ]);
});

it.each(
  Object.entries({
    rssDbm: "dBm",
    db: "dB",
    minXM: "metres",
    covarianceM2: "m²",
    decayPerRad: "per radian",
    densityPerM2: "per m²",
    m: undefined,
    trials: undefined,
  }),
)("reads the unit of %s", (name, unit) => expect(unitOf(name)).toBe(unit));
