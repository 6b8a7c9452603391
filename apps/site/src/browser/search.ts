import MiniSearch from "minisearch";
import { element, find, siteUrl } from "./dom.js";

/** A section of a page, or an export. */
export interface SearchEntry {
  readonly url: string;
  readonly title: string;
  readonly place: string;
  readonly text: string;
}

const MOST_RESULTS = 12;
const EXCERPT_LENGTH = 150;

/** Also finds `shadowField` by either of its words. */
const withParts = (term: string) => [...new Set([term, ...term.split(/(?=[A-Z][a-z])/)])].map(lowerCase);
const lowerCase = (term: string) => term.toLowerCase();

async function loadIndex() {
  const entries: SearchEntry[] = await (await fetch(siteUrl("assets/search.json"))).json();
  const index = new MiniSearch({
    fields: ["title", "text"],
    processTerm: withParts,
    searchOptions: {
      processTerm: lowerCase,
      prefix: true,
      fuzzy: 0.15,
      combineWith: "AND",
      boost: { title: 4 },
      boostDocument: (id) => (entries[id].url.startsWith("api/") ? 1 : 2),
    },
  });
  index.addAll(entries.map((entry, id) => ({ ...entry, id })));
  return (query: string) =>
    index
      .search(query)
      .map(({ id, terms }) => ({ ...entries[id], term: terms[0] }))
      .sort((a, b) => Number(b.title === query) - Number(a.title === query));
}

function resultItem({ url, title, place, text, term }: SearchEntry & { term: string }) {
  const from = text.lastIndexOf(" ", Math.max(0, text.toLowerCase().indexOf(term) - 50)) + 1;
  const to = from + EXCERPT_LENGTH;
  const excerpt = `${from > 0 ? "… " : ""}${text.slice(from, to)}${to < text.length ? "…" : ""}`;
  const parts = [element("strong", {}, title), element("small", {}, place), element("span", {}, excerpt)];
  return element("li", {}, element("a", { href: siteUrl(url) }, ...parts));
}

export function startSearch(): void {
  const dialog = find<HTMLDialogElement>("#search");
  const [input, list, status] = [
    find<HTMLInputElement>("#search input"),
    find("#search ol"),
    find("#search p"),
  ];
  let index: ReturnType<typeof loadIndex> | undefined;

  async function search() {
    try {
      const found = (await (index ??= loadIndex()))(input.value.trim());
      list.replaceChildren(...found.slice(0, MOST_RESULTS).map(resultItem));
      status.textContent =
        input.value.trim() && `${found.length || "No"} ${found.length === 1 ? "match" : "matches"}`;
    } catch {
      index = undefined;
      status.textContent = "The search index could not be loaded. Check your connection, and type again.";
    }
  }

  function open() {
    dialog.showModal();
    input.select();
    void search();
  }

  find("#open-search").onclick = open;
  find("#search button").onclick = () => dialog.close();
  input.oninput = search;
  find("#search form").onsubmit = async (event) => {
    event.preventDefault();
    await search();
    list.querySelector("a")?.click();
  };
  dialog.onclick = ({ target }) => {
    if (target === dialog || (target as Element).closest("a")) dialog.close();
  };
  dialog.onkeydown = (event) => {
    if (event.key === "Escape") dialog.close();
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops: HTMLElement[] = [input, ...list.querySelectorAll("a")];
    stops.at((stops.indexOf(event.target as HTMLElement) + step) % stops.length)?.focus();
  };
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || dialog.open || (event.target as Element).matches("input, select")) return;
    event.preventDefault();
    open();
  });
}
