import { createRequire } from "node:module";
import { posix } from "node:path";
import Slugger from "github-slugger";
import highlighter from "highlight.js";
import MarkdownIt, { type PluginWithParams, type Token } from "markdown-it";
import { readFence } from "../examples/blocks.js";
import { exists } from "../workspace.js";
import { escapeHtml, linkFrom, urlOf } from "./html.js";

/** A heading, and the words under it. */
export interface Section {
  readonly level: number;
  readonly heading: string;
  readonly anchor: string;
  text: string;
}

export interface Rendered {
  readonly html: string;
  /** The first is the page's title. */
  readonly sections: readonly Section[];
  /** The repository's other files that it links to, which the site must carry. */
  readonly attachments: readonly string[];
}

// Node and Vitest disagree on the default import of this CommonJS module.
const withMath: PluginWithParams = createRequire(import.meta.url)("@vscode/markdown-it-katex").default;
const markdown = new MarkdownIt({ html: true }).use(withMath, { enableFencedBlocks: true });
const { rules } = markdown.renderer;
const mathFence = rules.fence;

rules.fence = (tokens, i, ...rest) => {
  const { language, attributes } = readFence(tokens[i].info);
  if (language === "math" && mathFence)
    return mathFence(tokens, i, ...rest).replace('class="katex-display"', '$& tabindex="0"');
  const code = tokens[i].content.trimEnd();
  const html = highlighter.getLanguage(language)
    ? highlighter.highlight(code, { language }).value
    : escapeHtml(code);
  const name = attributes.file ? `<div class="file-name">${escapeHtml(attributes.file)}</div>` : "";
  return `<div class="code">${name}<pre tabindex="0"><code>${html}</code></pre></div>\n`;
};
// What scrolls sideways on a phone must take the keyboard's focus.
rules.table_open = () => '<div class="table" tabindex="0"><table>';
rules.table_close = () => "</table></div>";
rules.code_inline = (tokens, i) => {
  const { content } = tokens[i];
  // A flag must not break at its hyphens, where it fits a phone whole.
  const code = `<code${content.length <= 30 ? ' class="short"' : ""}>${escapeHtml(content)}</code>`;
  return tokens[i].meta?.href ? `<a href="${tokens[i].meta.href}">${code}</a>` : code;
};

const wordsOf = ({ children }: Token) =>
  (children ?? [])
    .map(({ type, content }) => (type === "text" || type === "code_inline" ? content : ""))
    .join("");

/**
 * Renders the page that `file` holds.
 * @param apiUrlOf - Where an export is documented, for the code spans that name one.
 */
export function renderMarkdown(
  file: string,
  source: string,
  apiUrlOf: (name: string) => string | undefined,
): Rendered {
  const [page, slugger] = [urlOf(file), new Slugger()];
  const [sections, attachments]: [Section[], string[]] = [[], []];

  function relink(token: Token, attribute: string) {
    const address = token.attrGet(attribute) ?? "";
    if (/^(#|[a-z]+:|\/)/.test(address)) return;
    const [path, anchor] = address.split("#");
    const target = posix.join(posix.dirname(file), decodeURI(path));
    const isPage = /\.(md|html)$/.test(target);
    if (!isPage && exists(target)) attachments.push(target);
    token.attrSet(attribute, linkFrom(page, isPage ? urlOf(target) : target) + (anchor ? `#${anchor}` : ""));
  }

  const tokens = markdown.parse(source, {});
  for (const [i, token] of tokens.entries()) {
    const [before, section] = [tokens[i - 1], sections.at(-1)];
    if (before?.type === "heading_open") {
      const anchor = slugger.slug(wordsOf(token));
      before.attrSet("id", anchor);
      sections.push({ level: Number(before.tag[1]), heading: wordsOf(token), anchor, text: "" });
    } else if (section && (token.type === "inline" || token.type === "fence"))
      section.text += ` ${token.type === "fence" ? token.content : wordsOf(token)}`;
    let isInLink = before?.type === "heading_open";
    for (const child of token.children ?? []) {
      if (child.type === "link_open") relink(child, "href");
      if (child.type === "image") relink(child, "src");
      if (child.type.startsWith("link_")) isInLink = child.type === "link_open";
      const url = child.type === "code_inline" && !isInLink && apiUrlOf(child.content);
      if (url) child.meta = { href: linkFrom(page, url) };
    }
  }
  const html = markdown.renderer.render(tokens, markdown.options, {});
  if (html.includes("katex-error")) throw new Error(`${file} has a formula that is not valid TeX.`);
  return { html, sections, attachments };
}
