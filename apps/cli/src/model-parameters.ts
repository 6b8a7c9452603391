import { correlationKinds } from "@shadowfield/correlation";
import { jsonOrText, withValue } from "./assign.js";
import type { Assignment } from "./flags.js";

export const exampleOf = (kind: unknown) =>
  correlationKinds.find((entry) => entry.kind === kind)?.about.example;

/** A correlation model's JSON with each `--set` applied. A new kind starts from its typical parameters. */
export function withParameters(json: unknown, set: readonly Assignment[]): unknown {
  for (const [field, text] of set) {
    const keys = field
      .replace(/^correlation\./, "")
      .replace(/\[(\d+)\]/g, ".$1")
      .split(".");
    json =
      keys.at(-1) === "kind"
        ? withValue(json, keys.slice(0, -1), { kind: text, ...exampleOf(text) })
        : withValue(json, keys, jsonOrText(text));
  }
  return json;
}
