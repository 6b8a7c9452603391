export type { Ellipse, Fix, Flag, Position, Region } from "./api.js";
export { errorEllipse } from "./ellipse.js";
