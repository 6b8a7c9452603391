import { VIEWS } from "../playground/views.js";
import { escapeHtml, linkFrom } from "./html.js";
import type { Rendered } from "./markdown.js";
import type { Group } from "./navigation.js";

export const FIRST_GUIDE = "docs/choosing.html";

/** The browser itself refuses anything from elsewhere. */
const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; script-src 'self' 'wasm-unsafe-eval'";

function frame(url: string, title: string, body: string, script: string): string {
  const to = (target: string) => linkFrom(url, target);
  const link = (target: string, text: string, isCurrent = url === target) =>
    `<a href="${to(target)}"${isCurrent ? ' aria-current="true"' : ""}>${text}</a>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(url === "index.html" ? "shadowfield: correlated radio shadowing" : `${title} · shadowfield`)}</title>
<link rel="icon" href="${to("assets/icon.svg")}">
<link rel="stylesheet" href="${to("assets/site.css")}">
<script type="module" src="${to(`assets/${script}.js`)}"></script>
</head>
<body>
<a class="skip" href="#main">Skip to the content</a>
<header>
<a class="brand" href="${to("index.html")}"><img src="${to("assets/icon.svg")}" alt="" width="26" height="26">shadowfield</a>
<nav aria-label="Site">${link(FIRST_GUIDE, "Guides", url.startsWith("docs/"))}${link("api/index.html", "API")}${link("playground.html", "Playground")}</nav>
<button type="button" id="open-search">Search <kbd aria-hidden="true">/</kbd></button>
</header>
${body}
<dialog id="search" aria-label="Search">
<form method="dialog"><input type="search" aria-label="Search the guides and the API" placeholder="Search the guides and the API" autocomplete="off"><button type="button">Close</button></form>
<p role="status"></p>
<ol></ol>
</dialog>
</body>
</html>
`;
}

const ACTIONS = `<p class="actions"><a class="button primary" href="playground.html">Open the playground</a><a class="button" href="${FIRST_GUIDE}">Read the guides</a><a class="button" href="api/index.html">API reference</a></p>`;

/** Adds the buttons that only the site can have. */
function withActions(url: string, html: string): string {
  if (url === "index.html") return html.replace("</p>", `</p>${ACTIONS}`);
  const [view] = Object.entries(VIEWS).find(([, { guide }]) => url === `docs/${guide}.html`) ?? [];
  const link = `<p><a class="button" href="../playground.html?view=${view}">Try it in the playground</a></p>`;
  return view ? html.replace("</h1>", `</h1>${link}`) : html;
}

export function docsPage(url: string, { html, sections }: Rendered, groups: readonly Group[]): string {
  const item = (href: string, text: string, more = "") =>
    `<li><a href="${href}"${more}>${escapeHtml(text)}</a></li>`;
  const sidebar = groups.map(({ title, links }) => {
    const items = links.map((link) =>
      item(linkFrom(url, link.url), link.title, link.url === url ? ' aria-current="page"' : ""),
    );
    return `<p>${escapeHtml(title)}</p><ul>${items.join("")}</ul>`;
  });
  const outline = sections.filter(({ level }) => level === 2).map((at) => item(`#${at.anchor}`, at.heading));
  const body = `<div class="columns">
<nav class="sidebar" aria-label="Pages"><details open><summary>All pages</summary>${sidebar.join("")}</details></nav>
<main id="main" class="prose">${withActions(url, html)}</main>
${outline.length > 1 ? `<nav class="outline" aria-label="On this page"><p>On this page</p><ul>${outline.join("")}</ul></nav>` : ""}
</div>`;
  return frame(url, sections[0].heading, body, "site");
}

export const playgroundPage = (main: string) => frame("playground.html", "Playground", main, "playground");
