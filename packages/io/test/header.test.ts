import { expect, it } from "vitest";
import { readTable } from "../src/index.js";

const end = (name) => ({ header: name, names: [name], isText: true });
const columns = {
  a: end("a"),
  b: end("b"),
  rss: { header: "rss", names: ["rss"], optional: true, mayBeMissing: true },
};

it.each([
  "a,b,rss\nA,B,-50\nA,C,-60\n",
  "a,b,rss\nA,B,\nA,C,-60\n",
  "a,b\nA,B\nA,C\n",
  "a,b\na,b,rss\nA,B,-50\nA,C,-60\n",
])("keeps nodes called A and B as data in %j", (text) => {
  const { texts } = readTable(new TextEncoder().encode(text), { source: "links.csv", columns });
  expect(texts).toEqual({ a: ["A", "A"], b: ["B", "C"] });
});
