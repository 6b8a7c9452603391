import type { RandomStreams } from "@shadowfield/core";
import { kernelFor, START } from "./instance.js";

const [KEY, STATE, NORMALS] = [START, START + 32, START + 160];

/** The twin of {@link bulkNormals}. */
export function plainNormals(streams: RandomStreams, batch: number, count: number): Float32Array {
  const lanes = [0, 1, 2, 3].map((lane) => streams.at(4 * batch + lane));
  return new Float32Array(count).map((_, k) => lanes[k & 3].normal());
}

/** Batch number `batch` of standard normals, from four streams in turn. It is valid until the kernel's next use. */
export function bulkNormals(streams: RandomStreams, batch: number, count: number): Float32Array {
  const held = kernelFor(streams, NORMALS + 4 * count + 32);
  if (!held) return plainNormals(streams, batch, count);
  const { functions, floats, words } = held.kernel;
  words.set(streams.key, KEY / 4);
  functions.seedStreams(STATE, KEY, 4 * batch);
  functions.fillNormals(STATE, NORMALS, Math.ceil(count / 4));
  return floats.subarray(NORMALS / 4, NORMALS / 4 + count);
}
