import { defineDistanceModel, disprovedBy, provedBy } from "../define.js";
import { DISC_DECORRELATION, discShape, distanceFields, type DistanceOptions } from "../shapes.js";

/**
 * The overlap of two equal discs, which is zero from one diameter on. Feasible on a line and in the plane, but not
 * in space. Agrawal and Patwari (2009), equation 8. {@link decorrelationFromDiscDiameter} converts from the diameter.
 */
export const discOverlap = defineDistanceModel<"disc-overlap", DistanceOptions>({
  kind: "disc-overlap",
  summary: "The overlap of two discs about the far ends. Feasible in the plane, not in space.",
  formula:
    "1 - (2 / pi) (x sqrt(1 - x^2) + asin(x)) for x = d / diameter below 1, else 0; diameter = 1.919 decorrelationM",
  source: "Agrawal and Patwari (2009), equation 8",
  parameters: distanceFields,
  example: { decorrelationM: 20 },
  behaviour({ decorrelationM }) {
    const diameterM = decorrelationM / DISC_DECORRELATION;
    const cube = () =>
      Array.from({ length: 216 }, (_, k) =>
        [1 + (k % 6), Math.floor(k / 6) % 6, Math.floor(k / 36)].map((i) => 0.69 * diameterM * i),
      );
    const inPlane = provedBy("It is the correlation of white noise averaged over a disc.");
    const inSpace = disprovedBy("6 × 6 × 6 points on a cubic grid with a pitch of 0.69 diameters", cube);
    return {
      at: (distanceM) => discShape(distanceM / diameterM),
      feasibility: (dimensions) => (dimensions < 3 ? inPlane() : inSpace()),
    };
  },
});
