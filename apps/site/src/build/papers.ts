import { slug } from "github-slugger";
import { readText } from "../workspace.js";

/** An export that the papers page names, and the part of a paper that it comes from. */
export interface Citation {
  readonly name: string;
  readonly paper: string;
  readonly anchor: string;
  readonly part: string;
}

const papers = () => readText("docs/papers.md").split(/^### /m).slice(1);

/** What follows "with" in a cell are options, not exports. */
export const citations = (): Citation[] =>
  papers().flatMap((section) => {
    const [paper] = section.split("\n");
    return [...section.matchAll(/^\| (.*?) +\| (.*`.*)\|$/gm)].flatMap(([, part, functions]) =>
      [...functions.replace(/with the \w+ `.*?`(?:(?:, `.*?`)* and `.*?`)?/g, "").matchAll(/`(.*?)`/g)].map(
        ([, name]) => ({ name, paper, anchor: slug(paper), part: part.replace(/\[(.*?)\]\(.*?\)/g, "$1") }),
      ),
    );
  });
