import { type CorrelationModel, dependenceOf } from "@shadowfield/correlation";
import type { Scenario } from "./scenario.js";

/** True for a model that is the same wherever the receiver is, so that an interferer's neighbours say nearly all about it. */
export const isOfPlace = (model: CorrelationModel) =>
  ["nothing", "distance", "offset"].includes(dependenceOf(model));

export const isOfDistance = ({ correlation }: Scenario) => isOfPlace(correlation);
