import { createHash } from "node:crypto";
import { isObject } from "../assign.js";

const withSortedKeys = (_key: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** The SHA-256 of a value's JSON, whatever the order of its keys. Stored shards depend on it, so it must never change. */
export const digestOf = (value: unknown, digits = 16) =>
  createHash("sha256").update(JSON.stringify(value, withSortedKeys)).digest("hex").slice(0, digits);
