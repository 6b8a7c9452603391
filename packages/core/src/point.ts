/** A place in metres: `[x, y]`, or `[x, y, z]` where a function says that it works in space. */
export type Point = readonly number[];
