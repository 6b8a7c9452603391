import { InputError } from "@shadowfield/core";
import { describeValue, requireKeys } from "@shadowfield/core/parts";
import type { SourceOptions } from "./api.js";
import { decodeText } from "./text.js";

/** A node's way through straight legs. Two points at one time are a jump. */
export interface MobileNode {
  /** Its number in the trace. */
  readonly id: string;
  /** From 0, never falling. */
  readonly timesS: number[];
  /** With a height, which is 0 unless the trace sets one. */
  readonly pointsM: number[][];
}

/** At `timeS`, a jump along one axis or a new destination. Without a time it sets the start. */
type Order = { readonly timeS: number | null } & (
  | { readonly axis: number; readonly value: number }
  | { readonly x: number; readonly y: number; readonly speed: number }
);

const NODE = String.raw`\\?\$node_\((\d+)\)`;
const COMMAND = new RegExp(
  String.raw`^(?:\$ns_\s+at\s+(\S+)\s+["{]\s*)?${NODE}\s+(?:set\s+([XYZ])_\s+([^\s"};]+)|setdest\s+(\S+)\s+(\S+)\s+([^\s"};]+))\s*["}]?\s*;?\s*(?:#.*)?$`,
);

/** True if the file has a line of an ns-2 mobility trace near its start. */
export function looksLikeMobility(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 20_000).filter((byte) => byte > 0)).includes("$node_(");
}

function orderOn(line: string, place: string): [id: string, order: Order] {
  const match = COMMAND.exec(line);
  if (!match)
    throw new InputError(
      `${place}: ${describeValue(line)} is no ns-2 movement. Expected $node_(i) set X_ x, or $ns_ at t "$node_(i) setdest x y speed".`,
    );
  const [, time, id, axis, value, x, y, speed] = match;
  function numberOf(text: string, name: string, min = -Infinity): number {
    if (Number.isFinite(Number(text)) && Number(text) >= min) return Number(text);
    throw new InputError(
      `${place}: the ${name}, ${describeValue(text)}, must be a number${min === 0 ? " of at least 0" : ""}.`,
    );
  }
  const timeS = time === undefined ? null : numberOf(time, "time", 0);
  if (axis) return [id, { timeS, axis: "XYZ".indexOf(axis), value: numberOf(value, "coordinate") }];
  return [
    id,
    {
      timeS: timeS ?? 0,
      x: numberOf(x, "coordinate"),
      y: numberOf(y, "coordinate"),
      speed: numberOf(speed, "speed", 0),
    },
  ];
}

/** A new order takes over from wherever the last has brought the node, as in ns-2. */
function wayOf(id: string, orders: readonly Order[], source: string): MobileNode {
  const start = [NaN, NaN, 0];
  for (const order of orders) if ("axis" in order && !order.timeS) start[order.axis] = order.value;
  if (start.some(Number.isNaN))
    throw new InputError(`${source}: node ${id} has no starting position. Add $node_(${id}) set X_ and Y_.`);
  const [timesS, pointsM] = [[0], [start]];
  const timed = orders
    .filter((order) => order.timeS || !("axis" in order))
    .sort((a, b) => Number(a.timeS) - Number(b.timeS));
  for (const order of timed) {
    const timeS = Number(order.timeS);
    let here = pointsM[pointsM.length - 1];
    const arrivalS = timesS[timesS.length - 1];
    if (arrivalS > timeS) {
      const target = pointsM.pop() as number[];
      timesS.pop();
      const share = (timeS - timesS[timesS.length - 1]) / (arrivalS - timesS[timesS.length - 1]);
      here = pointsM[pointsM.length - 1].map((from, axis) => from + share * (target[axis] - from));
    }
    if (timeS > timesS[timesS.length - 1]) {
      timesS.push(timeS);
      pointsM.push(here);
    }
    if ("speed" in order && order.speed === 0) continue;
    timesS.push(
      "axis" in order ? timeS : timeS + Math.hypot(order.x - here[0], order.y - here[1]) / order.speed,
    );
    pointsM.push("axis" in order ? here.with(order.axis, order.value) : [order.x, order.y, here[2]]);
  }
  return { id, timesS, pointsM };
}

/** Reads an ns-2 mobility trace, as setdest, BonnMotion and SUMO write it. The nodes come in the order of their numbers. */
export function readMobility(
  bytes: Uint8Array,
  options: SourceOptions,
): { nodes: MobileNode[]; warnings: string[] } {
  const { source } = requireKeys("", options, ["source"]);
  const orders = new Map<string, Order[]>();
  const skipped: number[] = [];
  for (const [index, raw] of decodeText(bytes, source).split("\n").entries()) {
    const line = raw.trim();
    // The "god" object holds hop counts, not positions.
    if (line === "" || line.startsWith("#") || line.includes("$god_")) continue;
    if (!/node_|setdest/.test(line)) {
      skipped.push(index + 1);
      continue;
    }
    const [id, order] = orderOn(line, `${source}, line ${index + 1}`);
    (orders.get(id) ?? (orders.set(id, []).get(id) as Order[])).push(order);
  }
  if (orders.size === 0) throw new InputError(`${source} moves no node.`);
  const nodes = [...orders]
    .sort(([a], [b]) => Number(a) - Number(b))
    .map(([id, own]) => wayOf(id, own, source));
  return {
    nodes,
    warnings:
      skipped.length > 0
        ? [
            `${source}: skipped ${skipped.length} of its lines that move no node, the first on line ${skipped[0]}.`,
          ]
        : [],
  };
}
