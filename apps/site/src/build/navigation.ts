import { urlOf } from "./html.js";

export interface Group {
  readonly title: string;
  readonly links: readonly { readonly title: string; readonly url: string }[];
}

/**
 * The sidebar. Each table under "Docs" in the README is a group, named by its first header.
 * @param titles - Every page's own title, by its address. Those that no table lists come last.
 */
export function navigation(readme: string, titles: ReadonlyMap<string, string>): Group[] {
  const tables = readme.slice(readme.indexOf("\n## Docs")).match(/(^\|.*\n)+/gm) ?? [];
  const groups = tables.map((table) => ({
    title: table.split("|")[1].trim(),
    links: [...table.matchAll(/^\| \[(.*?)\]\((.*?)\)/gm)].map(([, title, file]) => ({
      title,
      url: urlOf(file),
    })),
  }));
  const listed = ["index.html", ...groups.flatMap(({ links }) => links.map(({ url }) => url))];
  const others = [...titles].filter(([url]) => !listed.includes(url)).map(([url, title]) => ({ url, title }));
  return others.length > 0 ? [...groups, { title: "More", links: others }] : groups;
}
