export type { Ellipse, Fix, Flag, Position, Region } from "./api.js";
export { errorEllipse } from "./ellipse.js";
export { type ErrorSummary, positionErrors, type PositionErrors } from "./accuracy.js";
