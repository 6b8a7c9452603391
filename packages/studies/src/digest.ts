import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { isObject } from "@shadowfield/core/parts";

const withSortedKeys = (_key: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** The SHA-256 of a value's JSON, whatever the order of its keys. Stored shards depend on it, so it must never change. */
export const digestOf = (value: unknown, digits = 16) =>
  bytesToHex(sha256(JSON.stringify(value, withSortedKeys))).slice(0, digits);
