import { listField, numberField, type Point } from "@shadowfield/core";
import { fieldError, objectField } from "@shadowfield/core/parts";
import { Envelope, neighboursAmong } from "../algebra/envelope.js";
import { marginalCovariances } from "../algebra/marginals.js";
import { SINGULAR_VARIANCE } from "../algebra/small.js";
import { positionField } from "../geometry.js";

const count = numberField({ integer: true, min: 1, max: 1e6 });

/** Nodes on a line, each of which ranges to all others. */
export interface LineNetwork {
  /** How many positions are unknown. */
  readonly nodes: number;
  /** How many are known. */
  readonly anchors: number;
  /** The spread of a range. */
  readonly rangeSigmaM: number;
}

/**
 * The least spread of each position on a line, in metres. Source: Patwari et al. (2003), section II.
 * @example
 * lineBound({ nodes: 5, anchors: 2, rangeSigmaM: 1.83 }); // 0.8471
 */
export function lineBound(network: LineNetwork): number {
  const { nodes, anchors, rangeSigmaM } = objectField<LineNetwork>({
    nodes: count,
    anchors: count,
    rangeSigmaM: numberField({ above: 0 }),
  }).read(network, "");
  return rangeSigmaM * Math.sqrt((anchors + 1) / (anchors * (nodes + anchors)));
}

/** Nodes with one unknown each, such as a clock's offset, whose links measure differences. */
export interface OffsetNetwork {
  /** How many offsets are unknown. Higher indices are references. */
  readonly nodes: number;
  /** The indices of each link's ends, and the spread of its measurement. */
  readonly links: readonly { readonly a: number; readonly b: number; readonly sigma: number }[];
}

/**
 * The least spread of each offset, in the unit of `sigma`, or `null` for a node with no path to a reference.
 * Source: Patwari et al. (2003), equation 3.
 * @example
 * offsetBound({ nodes: 2, links: [{ a: 0, b: 1, sigma: 4 }, { a: 1, b: 2, sigma: 3 }] }); // [5, 3]
 */
export function offsetBound(network: OffsetNetwork): (number | null)[] {
  const index = numberField({ integer: true, min: 0 });
  const { nodes, links } = objectField<OffsetNetwork>({
    nodes: count,
    links: listField(objectField({ a: index, b: index, sigma: numberField({ above: 0 }) })),
  }).read(network, "");
  const information = new Envelope({ nodes, width: 1, shared: 0, neighbours: neighboursAmong(nodes, links) });
  links.forEach(({ a, b, sigma }, k) => {
    if (a === b) throw fieldError(`links[${k}]`, `joins ${a} to itself.`);
    const ends = [a, b].filter((node) => node < nodes);
    information.addRow(
      ends.map((node) => information.indexOf(node, 0)),
      [1 / sigma, -1 / sigma],
    );
  });
  const { covariances, looseNodes } = marginalCovariances(information, 1);
  return covariances.map(([[variance]], node) => (looseNodes.includes(node) ? null : Math.sqrt(variance)));
}

/** How much the geometry of the anchors magnifies the error of one measurement. Each is `null` where it is singular. */
export interface Dilution {
  /** GDOP: the bound over the spread of a range. */
  readonly range: number | null;
  /** The bound in metres over the relative spread of a range from signal strength, σ ln 10 / (10 × exponent). */
  readonly rssM: number | null;
}

/**
 * The bounds of one node among anchors in a plane, in closed form. Source: Patwari et al. (2003), sections III-A and III-C.
 * @example
 * dilutionOfPrecision({ anchorsM: [[0, 0], [1, 0], [1, 1], [0, 1]], atM: [0.5, 0.5] }).range; // 1
 */
export function dilutionOfPrecision(options: {
  /** The known positions, `[x, y]`. */
  readonly anchorsM: readonly Point[];
  /** The node's position. */
  readonly atM: Point;
}): Dilution {
  const { anchorsM, atM } = objectField({
    anchorsM: listField(positionField, { min: 1, max: 10_000 }),
    atM: positionField,
  }).read(options, "");
  const offsets = anchorsM.map(([x, y]) => [x - atM[0], y - atM[1]]);
  const on = offsets.findIndex(([x, y]) => x === 0 && y === 0);
  if (on >= 0) throw fieldError("atM", `lies on anchorsM[${on}], where no bound exists. Move it.`);
  function boundWith(power: number): number | null {
    const rows = offsets.map(([x, y]) => [x, y].map((value) => value / Math.hypot(x, y) ** power));
    const total = rows.reduce((sum, [x, y]) => sum + x * x + y * y, 0);
    let crossed = 0;
    for (const [i, [x, y]] of rows.entries())
      for (let j = 0; j < i; j++) crossed += (x * rows[j][1] - y * rows[j][0]) ** 2;
    return crossed * SINGULAR_VARIANCE > total ** 2 ? Math.sqrt(total / crossed) : null;
  }
  return { range: boundWith(1), rssM: boundWith(2) };
}
