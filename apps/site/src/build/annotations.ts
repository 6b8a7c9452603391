// What the reference shows, and the source leaves implicit.
import {
  Comment,
  type CommentDisplayPart,
  CommentTag,
  type ContainerReflection,
  type DeclarationReflection,
  type ProjectReflection,
  ReflectionKind,
} from "typedoc";
import { type Exports, loadExports, withImports } from "../imports.js";
import { exists, libraries, readText } from "../workspace.js";
import { COMMON_NAMES } from "./common-names.js";
import { commentsOf } from "./coverage.js";
import { addModelNotes } from "./model-notes.js";
import { type Citation, citations } from "./papers.js";
import { unitOf } from "./units.js";

/** typedoc passes absolute addresses through. Each page gets its own way to the root in place of this one. */
export const SITE = "https://site.invalid/";

const text = (text: string): CommentDisplayPart => ({ kind: "text", text });

/** The package's README, with a link on each export that it names. Another entry point gets its first comment. */
function addReadme(module: DeclarationReflection) {
  const readme = `${libraries().find(({ name }) => name === module.name)?.folder}/README.md`;
  if (!exists(readme)) {
    const entry = libraries()
      .flatMap(({ entries }) => entries)
      .find(({ specifier }) => specifier === module.name);
    const firstComment = entry && /^\/\/ (.*)/.exec(readText(entry.source));
    if (firstComment) module.comment ??= new Comment([text(firstComment[1])]);
    return;
  }
  const parts = readText(readme)
    .replace(/^# .*\n+/, "")
    .replace(/ Part of shadowfield.*/, "")
    .split(/((?<!`)`\w+`)/)
    .map((part): CommentDisplayPart => {
      const target = module.children?.find(({ name }) => `\`${name}\`` === part);
      return target ? { kind: "inline-tag", tag: "@linkcode", text: target.name, target } : text(part);
    });
  module.comment = new Comment(parts);
}

function addImports(comment: Comment, specifier: string, exports: Exports) {
  for (const example of comment.getTags("@example")) {
    const code = Comment.combineDisplayParts(example.content).replace(/^```.*$/gm, "");
    example.content = [
      { kind: "code", text: `\`\`\`ts\n${withImports(code.trim(), specifier, exports)}\n\`\`\`` },
    ];
  }
}

function addSources(comment: Comment, cited: readonly Citation[]) {
  const lines = cited.map(
    ({ paper, anchor, part }) => `- [${paper}](${SITE}docs/papers.html#${anchor}): ${part}`,
  );
  if (lines.length > 0) comment.blockTags.push(new CommentTag("@source", [text(lines.join("\n"))]));
}

function sortByName({ children, groups = [] }: ContainerReflection) {
  for (const list of [children, ...groups.map((group) => group.children)])
    list?.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

export async function annotate(project: ProjectReflection): Promise<void> {
  const [exports, cited] = [await loadExports(libraries()), citations()];
  sortByName(project);
  for (const module of project.children ?? []) {
    sortByName(module);
    addReadme(module);
    for (const member of module.children ?? [])
      for (const comment of commentsOf(member)) {
        if (module.name === "@shadowfield/correlation") addModelNotes(comment, member.name);
        addImports(comment, module.name, exports);
        addSources(
          comment,
          cited.filter(({ name }) => name === member.name),
        );
        // A function's page then lists its options in place.
        if (member.name.endsWith("Options")) comment.modifierTags.add("@expand");
      }
  }
  for (const value of project.getReflectionsByKind(ReflectionKind.Property | ReflectionKind.Parameter)) {
    const meaning = value.parent?.kindOf(ReflectionKind.Interface) && COMMON_NAMES.get(value.name);
    if (meaning) value.comment ??= new Comment([text(meaning)]);
    const unit = unitOf(value.name);
    if (unit) (value.comment ??= new Comment()).summary.push(text(` <span class="unit">${unit}</span>`));
  }
}
