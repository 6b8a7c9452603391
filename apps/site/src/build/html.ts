import { posix } from "node:path";

export const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Every address is relative, so that one build works under any base path. Both are paths from the site's root. */
export const linkFrom = (page: string, target: string) => posix.relative(posix.dirname(page), target);

/** The site keeps the repository's paths, except that pages are HTML. */
export const urlOf = (file: string) =>
  file === "README.md" ? "index.html" : file.replace(/\.md$/, ".html").toLowerCase();
