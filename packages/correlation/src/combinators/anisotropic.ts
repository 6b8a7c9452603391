import { type Field, numberField, type Point, toRadians, withDefault } from "@shadowfield/core";
import { fieldError } from "@shadowfield/core/parts";
import type { CorrelationInput, CorrelationModel, DistanceModel } from "../api.js";
import { defineCorrelation, factsOf } from "../define.js";
import { positiveField } from "../shapes.js";

/** Parameters of {@link anisotropic}. */
export interface AnisotropicOptions {
  /** A model of distance. It holds as it is along `bearingDeg`. */
  readonly model: CorrelationInput;
  /** The main axis, counter-clockwise from the x axis. Default 0°. */
  readonly bearingDeg?: number;
  /** The decorrelation distance across the main axis, over that along it. Default 1. */
  readonly acrossRatio?: number;
  /** The decorrelation distance in height, over that along the main axis. Default 1. */
  readonly verticalRatio?: number;
}

export const defineAnisotropic = (part: Field<CorrelationModel>) =>
  defineCorrelation<"anisotropic", AnisotropicOptions>({
    kind: "anisotropic",
    summary: "A model of distance, stretched along a bearing or in height. Feasible exactly if the model is.",
    formula: "model at d = hypot(along, across / acrossRatio, up / verticalRatio)",
    constraint: "model depends on distance alone",
    source: "Standard in geostatistics",
    parameters: {
      model: part,
      bearingDeg: withDefault(numberField(), 0),
      acrossRatio: withDefault(positiveField, 1),
      verticalRatio: withDefault(positiveField, 1),
    },
    example: { model: { kind: "exponential", decorrelationM: 20 }, bearingDeg: 30, acrossRatio: 0.4 },
    behaviour({ model, bearingDeg, acrossRatio, verticalRatio }, pathOf) {
      const inner = model as DistanceModel;
      if (!("at" in model)) {
        throw fieldError(
          pathOf("model"),
          `must depend on distance alone, which "${inner.kind}" does not. Give a model of your own as { at(distanceM) }.`,
        );
      }
      const [cosine, sine] = [Math.cos(toRadians(bearingDeg)), Math.sin(toRadians(bearingDeg))];
      const stretched = ([along, across, ...up]: Point) => [
        cosine * along - sine * acrossRatio * across,
        sine * along + cosine * acrossRatio * across,
        ...up.map((height) => verticalRatio * height),
      ];
      return {
        between({ first, second }) {
          const dx = first.xM - second.xM;
          const dy = first.yM - second.yM;
          const along = cosine * dx + sine * dy;
          const across = (cosine * dy - sine * dx) / acrossRatio;
          const up = (first.zM - second.zM) / verticalRatio;
          return inner.at(Math.sqrt(along * along + across * across + up * up));
        },
        dependsOn: "offset",
        parts: [inner],
        feasibility(dimensions) {
          const known = factsOf(inner)?.feasibility(dimensions);
          if (!known) return undefined;
          if (known.feasible)
            return { feasible: true, reason: "It is a feasible model in stretched coordinates." };
          const { reason, layout } = known;
          return {
            ...known,
            reason: `before stretching, ${reason}`,
            layout: layout && (() => layout().map(stretched)),
          };
        },
      };
    },
  });
