import { join } from "node:path";
import {
  Application,
  Comment,
  CommentTag,
  Converter,
  PageEvent,
  type ProjectReflection,
  ReflectionKind,
  Renderer,
  TSConfigReader,
} from "typedoc";
import { loadExports, withImports } from "../imports.js";
import { exists, libraries, readText, ROOT } from "../workspace.js";
import { commentsOf, lacksOf } from "./coverage.js";
import { citations } from "./papers.js";
import { unitOf } from "./units.js";

/** One export, and its page relative to the site. */
export interface ApiEntry {
  readonly name: string;
  readonly specifier: string;
  readonly summary: string;
  readonly url: string;
}

/** typedoc passes absolute addresses through. Each page gets its own way to the root in place of this one. */
const SITE = "https://site.invalid/";

const text = (text: string) => [{ kind: "text" as const, text }];

/** Adds what the source leaves implicit: the imports of examples, the units in names, and the papers. */
async function annotate(project: ProjectReflection) {
  const exports = await loadExports(libraries());
  const cited = citations();
  for (const module of project.children ?? [])
    for (const member of module.children ?? []) {
      const comments = commentsOf(member);
      for (const example of comments.flatMap((comment) => comment.getTags("@example"))) {
        const code = Comment.combineDisplayParts(example.content).replace(/^```.*$/gm, "");
        const whole = withImports(code.trim(), module.name.split("/", 2).join("/"), exports);
        example.content = [{ kind: "code", text: `\`\`\`ts\n${whole}\n\`\`\`` }];
      }
      const sources = cited
        .filter(({ name }) => name === member.name)
        .map(({ paper, anchor, part }) => `- [${paper}](${SITE}docs/papers.html#${anchor}): ${part}`);
      if (sources.length > 0) comments[0]?.blockTags.push(new CommentTag("@source", text(sources.join("\n"))));
    }
  for (const value of project.getReflectionsByKind(ReflectionKind.Property | ReflectionKind.Parameter)) {
    const unit = unitOf(value.name);
    if (!unit) continue;
    value.comment ??= new Comment();
    value.comment.summary.push(...text(` <span class="unit">${unit}</span>`));
  }
}

/** Writes the typedoc reference into `out`/api, and lists the exports and whatever the comments lack. */
export async function buildReference(out: string): Promise<{ entries: ApiEntry[]; problems: string[] }> {
  const modules = libraries().flatMap((library) => library.entries.map((entry) => ({ ...entry, library })));
  const app = await Application.bootstrap(
    {
      name: "shadowfield",
      entryPoints: modules.map(({ source }) => join(ROOT, source).replaceAll("\\", "/")),
      tsconfig: join(ROOT, "apps/site/tsconfig.reference.json"),
      // The build has checked the types already.
      skipErrorChecking: true,
      readme: "none",
      disableSources: true,
      hideGenerator: true,
      githubPages: false,
      includeHierarchySummary: false,
      sourceLinkExternal: false,
      searchInComments: true,
      sort: ["alphabetical-ignoring-documents"],
      groupOrder: ["Functions", "Variables", "Classes", "*"],
      visibilityFilters: {},
      titleLink: `${SITE}index.html`,
      navigationLinks: { Guides: `${SITE}docs/choosing.html`, Playground: `${SITE}playground.html` },
      customCss: join(ROOT, "apps/site/static/reference.css"),
      favicon: join(ROOT, "apps/site/static/icon.svg"),
      validation: { invalidLink: true, notExported: false, notDocumented: false },
      logLevel: "Warn",
    },
    [new TSConfigReader()],
  );
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, declaration) => {
    if (!declaration.kindOf(ReflectionKind.Module)) return;
    const file = context.getSymbolFromReflection(declaration)?.declarations?.[0].getSourceFile().fileName;
    const module = modules.find(({ source }) => file?.endsWith(source));
    if (!module) return;
    const { specifier, library } = module;
    const readme = `${library.folder}/README.md`;
    declaration.name = specifier;
    if (specifier === library.name && exists(readme))
      declaration.comment = new Comment(text(readText(readme).replace(/^# .*\n+/, "")));
  });
  app.renderer.on(Renderer.EVENT_END_PAGE, (page: PageEvent) => {
    const toRoot = "../".repeat(page.url.split("/").length);
    page.contents = page.contents?.replaceAll(SITE, toRoot);
  });

  const project = await app.convert();
  if (!project) throw new Error("typedoc could not read the packages.");
  app.validate(project);
  const problems = lacksOf(project);
  await annotate(project);
  const entries: ApiEntry[] = [];
  app.renderer.postRenderAsyncJobs.push(async () => {
    for (const module of project.children ?? [])
      for (const member of module.children ?? [])
        entries.push({
          name: member.name,
          specifier: module.name,
          summary: Comment.combineDisplayParts(commentsOf(member)[0]?.summary),
          url: `api/${app.renderer.router?.getFullUrl(member)}`,
        });
  });
  await app.generateDocs(project, join(out, "api"));
  if (app.logger.hasErrors() || app.logger.hasWarnings()) problems.push("typedoc has warnings; see above.");
  return { entries, problems };
}
