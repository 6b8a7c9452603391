import { type DeclarationReflection, type ProjectReflection, ReflectionKind } from "typedoc";
import { fencedBlocks } from "../examples/blocks.js";
import { markdownFiles, readText } from "../workspace.js";
import { COMMON_NAMES } from "./common-names.js";
import { citations } from "./papers.js";
import { unitOf } from "./units.js";

export const commentsOf = (member: DeclarationReflection) =>
  [member, ...(member.signatures ?? [])].flatMap(({ comment }) => comment ?? []);
const isDescribed = (member: DeclarationReflection) =>
  commentsOf(member).some(({ summary }) => summary.length > 0);

/** An entry point is a function that the example of a README or guide imports. */
const entryPoints = () =>
  new Set(
    markdownFiles()
      .flatMap((file) => fencedBlocks(file, readText(file)))
      .flatMap(({ code }) => [...code.matchAll(/^import \{(.*?)\} from "@shadowfield/gms)])
      .flatMap(([, names]) => names.split(",").map((name) => name.trim())),
  );

/** What the reference would lack: the description of an export or its member, or the example of an entry point. */
export function lacksOf(project: ProjectReflection): string[] {
  const [problems, names, entries] = [[] as string[], new Set<string>(), entryPoints()];
  for (const module of project.children ?? [])
    for (const member of module.children ?? []) {
      names.add(member.name);
      if (member.isReference()) continue;
      const place = `${module.name}: ${member.name}`;
      if (!isDescribed(member)) problems.push(`${place} has no description.`);
      if (member.kindOf(ReflectionKind.Interface))
        for (const part of member.children ?? [])
          if (!isDescribed(part) && !unitOf(part.name) && !COMMON_NAMES.has(part.name))
            problems.push(`${place}.${part.name} has no description, and no unit in its name.`);
      const isEntryPoint = entries.has(member.name) && member.kindOf(ReflectionKind.Function);
      if (isEntryPoint && !commentsOf(member).some((comment) => comment.getTag("@example")))
        problems.push(`${place} is an entry point, and has no @example.`);
    }
  for (const { name, paper } of citations())
    if (!names.has(name)) problems.push(`docs/papers.md: ${paper} names ${name}, which nothing exports.`);
  return problems;
}
