import highlighter from "highlight.js/lib/core";
import javascript from "highlight.js/lib/languages/javascript";
import { element, find } from "../browser/dom.js";
import type { Figure, Result } from "./messages.js";

highlighter.registerLanguage("js", javascript);

/** Each figure keeps its frame, so that what lies over it survives a redraw. */
function showFigures(figures: readonly Figure[]) {
  const frames = find("#figures");
  while (frames.children.length > figures.length) frames.lastElementChild?.remove();
  for (const [i, { svg, description }] of figures.entries()) {
    const frame =
      frames.children[i] ?? frames.appendChild(element("div", { className: "figure" }, element("div")));
    const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    drawing.setAttribute("aria-hidden", "true");
    frame.firstElementChild?.replaceWith(element("div", { role: "img", ariaLabel: description }, drawing));
  }
}

function tableElement({ caption, rows: [head, ...body] }: NonNullable<Result["table"]>) {
  const row = (cells: readonly string[], tag: "th" | "td") =>
    element("tr", {}, ...cells.map((cell, i) => element(i === 0 ? "th" : tag, {}, cell)));
  const table = element(
    "table",
    {},
    element("caption", {}, caption),
    element("thead", {}, row(head, "th")),
    element("tbody", {}, ...body.map((cells) => row(cells, "td"))),
  );
  return element("div", { className: "table", tabIndex: 0 }, table);
}

function downloadElement({ name, text }: NonNullable<Result["download"]>) {
  const href = `data:application/json,${encodeURIComponent(text)}`;
  return element("p", {}, element("a", { className: "button", download: name, href }, `Save ${name}`));
}

/** Without a result, clears the last one. */
export function showResult(result?: Result): void {
  const {
    tone = "",
    text = "",
    figures = [],
    facts = [],
    warnings = [],
    table,
    download,
    code,
    progress,
  } = result ?? {};
  find("#summary").className = tone;
  find("#summary").replaceChildren(
    ...(result ? [element("h2", {}, result.headline), element("p", {}, text)] : []),
  );
  // A refusal dims the last figures, since removing them would move what is being dragged.
  const isStale = find("#figures").classList.toggle("stale", Boolean(result && !result.figures));
  if (!isStale) showFigures(figures);
  const entries = facts.map(([label, value, note]) =>
    element(
      "div",
      {},
      element("dt", {}, label),
      element("dd", {}, value),
      note ? element("dd", { className: "note" }, note) : "",
    ),
  );
  find("#details").replaceChildren(
    entries.length > 0 ? element("dl", { className: "facts" }, ...entries) : "",
    ...warnings.map((warning) => element("p", { className: "warning" }, warning)),
    download ? downloadElement(download) : "",
    table ? tableElement(table) : "",
  );
  find("#source").hidden = !code;
  // The highlighter escapes the text that it is given.
  find("#source code").innerHTML = highlighter.highlight(code ?? "", { language: "js" }).value;
  if (progress === undefined) find("progress").removeAttribute("value");
  else find<HTMLProgressElement>("progress").value = progress;
}
