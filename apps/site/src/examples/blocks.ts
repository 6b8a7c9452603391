import MarkdownIt from "markdown-it";

/** A fenced block of a page, or the example of a doc comment. */
export interface Block {
  /** The file and line, for messages. */
  readonly place: string;
  readonly language: string;
  /** What follows the language on the fence, such as `file=scenario.json`. */
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly code: string;
}

export function readFence(info: string): Pick<Block, "language" | "attributes"> {
  const [language, ...pairs] = info.trim().split(/\s+/);
  return { language, attributes: Object.fromEntries(pairs.map((pair) => pair.split("="))) };
}

export const fencedBlocks = (file: string, markdown: string): Block[] =>
  new MarkdownIt()
    .parse(markdown, {})
    .filter(({ type }) => type === "fence")
    .map(({ info, content, map }) => ({
      place: `${file}:${(map?.[0] ?? 0) + 1}`,
      ...readFence(info),
      code: content,
    }));

export const commentExamples = (file: string, source: string): Block[] =>
  [...source.matchAll(/@example\b(.*?)(?=\n\s*\* @|\*\/)/gs)].map((match) => ({
    place: `${file}:${source.slice(0, match.index).split("\n").length}`,
    language: "js",
    attributes: {},
    code: match[1]
      .replace(/^\s*\* ?/gm, "")
      .replace(/^```.*$/gm, "")
      .trim(),
  }));
