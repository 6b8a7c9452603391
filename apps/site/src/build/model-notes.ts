import * as correlation from "@shadowfield/correlation";
import { type Comment, CommentTag } from "typedoc";
import { literal } from "../playground/format.js";

/** Gives a correlation model its formula from the catalogue, and a call with its typical parameters if it has no example. */
export function addModelNotes(comment: Comment, name: string): void {
  const exported: unknown = Reflect.get(correlation, name);
  const about = correlation.correlationKinds.find((kind) => kind === exported)?.about;
  if (!about) return;
  comment.blockTags.unshift(new CommentTag("@formula", [{ kind: "code", text: `\`${about.formula}\`` }]));
  if (comment.getTag("@example")) return;
  const call = `${name}(${Object.keys(about.example).length > 0 ? literal(about.example) : "{}"});`;
  comment.blockTags.push(new CommentTag("@example", [{ kind: "code", text: call }]));
}
