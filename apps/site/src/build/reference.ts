import { join } from "node:path";
import {
  Application,
  Comment,
  Converter,
  type PageEvent,
  ReflectionKind,
  Renderer,
  TSConfigReader,
} from "typedoc";
import { libraries, ROOT } from "../workspace.js";
import { annotate, SITE } from "./annotations.js";
import { commentsOf, lacksOf } from "./coverage.js";
import { FIRST_GUIDE } from "./layout.js";

/** One export, and its page relative to the site. */
export interface ApiEntry {
  readonly name: string;
  readonly specifier: string;
  readonly summary: string;
  readonly url: string;
}

/** Writes the typedoc reference into `out`/api, and lists the exports and whatever the comments lack. */
export async function buildReference(out: string): Promise<{ entries: ApiEntry[]; problems: string[] }> {
  const modules = libraries().flatMap(({ entries }) =>
    entries.filter(({ specifier }) => !specifier.includes("/parts")),
  );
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
      searchInComments: true,
      // The comment of a member may build on that of the one before it.
      sort: ["source-order"],
      groupOrder: ["Functions", "Variables", "Classes", "Properties", "*"],
      visibilityFilters: {},
      navigation: { includeGroups: true, includeFolders: false },
      useFirstParagraphOfCommentAsSummary: true,
      titleLink: `${SITE}index.html`,
      navigationLinks: { Guides: `${SITE}${FIRST_GUIDE}`, Playground: `${SITE}playground.html` },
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
    if (module) declaration.name = module.specifier;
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
