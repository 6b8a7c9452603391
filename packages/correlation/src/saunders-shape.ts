import { InputError, toDegrees, withDefault } from "@shadowfield/core";
import type { CorrelationModel } from "./api.js";
import { disprovedBy, type Facts } from "./define.js";
import { fan } from "./path-pair.js";
import { positiveField } from "./shapes.js";

/** Parameters of {@link saunders} and {@link saundersExtended}. */
export interface SaundersOptions {
  /** The decorrelation distance of the medium that the paths cross. */
  readonly decorrelationM: number;
  /** The power at which correlation falls with angle. Default 0.3. */
  readonly gamma?: number;
}

export const saundersFields = { decorrelationM: positiveField, gamma: withDefault(positiveField, 0.3) };

/** Equations 35 and, if extended, 36 of Szyszkowicz et al. (2010). */
export function saundersBehaviour(
  { decorrelationM, gamma }: Required<SaundersOptions>,
  isExtended: boolean,
): Pick<CorrelationModel, "between"> & Facts {
  const halfM = decorrelationM / 2;
  const thresholdDeg = (shorterM: number) => toDegrees(2 * Math.asin(halfM / shorterM));
  const radiusM = 5 * decorrelationM;
  return {
    between({ angleDeg, first, second }) {
      const shorterM = Math.min(first.lengthM, second.lengthM);
      const longerM = Math.max(first.lengthM, second.lengthM);
      if (shorterM >= halfM)
        return Math.sqrt(shorterM / longerM) * Math.min(1, (thresholdDeg(shorterM) / angleDeg) ** gamma);
      if (isExtended && longerM >= halfM) return Math.sqrt(halfM / longerM);
      throw new InputError(
        `The Saunders model is undefined for ${isExtended ? "two paths" : "a path"} shorter than half of decorrelationM, ${halfM} m, and here one is ${Number(shorterM.toPrecision(4))} m long. Move the point, or use another model.`,
      );
    },
    dependsOn: "paths",
    feasibility: disprovedBy("3 equally long paths at steps of the threshold angle", () =>
      fan(3, thresholdDeg(radiusM), radiusM),
    ),
  };
}
