// Three shapes of arrival with a given Λ². Patwari (1999), section 7.2, with equations 7.4 to 7.9 corrected.
import { choiceField, numberField, withDefault } from "@shadowfield/core";
import { objectField } from "@shadowfield/core/parts";
import { findCrossing, panelRule } from "@shadowfield/numerics/parts";

/** Two equal rays, a uniform sector, or one ray beside scattering from all around. */
export type AngleShape = "two-ray" | "sector" | "rice";

/** Power against the angle from the direction of travel. The shares sum to 1. */
export interface AngleModel {
  /** The family that it belongs to. */
  readonly shape: AngleShape;
  /** The parts that arrive from single directions. */
  readonly rays: readonly { readonly angleRad: number; readonly share: number }[];
  /** The part that is spread evenly over a sector. */
  readonly diffuse: { readonly fromRad: number; readonly widthRad: number; readonly share: number };
  /** E[h(x + lag) conj h(x)] for unit power. */
  autocorrelation(lagWavelengths: number): [real: number, imaginary: number];
}

export const shapeField = choiceField<AngleShape>(["two-ray", "sector", "rice"]);
export const spreadField = numberField({ min: 0, max: 1, remedy: "It is Λ², the squared angular spread." });

/**
 * Arrivals in angle that have a given spread Λ². Patwari (1999), section 7.2.
 * @param options - `orientationRad` is where the first ray or the sector starts. Default 0.
 */
export function angleModel(options: {
  readonly shape: AngleShape;
  readonly spreadSquared: number;
  readonly orientationRad?: number;
}): AngleModel {
  const { shape, spreadSquared, orientationRad } = objectField({
    shape: shapeField,
    spreadSquared: spreadField,
    orientationRad: withDefault(numberField(), 0),
  }).read(options, "");
  const focus = Math.sqrt(1 - spreadSquared);
  const isSector = shape === "sector" && spreadSquared > 0;
  const rays =
    shape === "two-ray" && spreadSquared > 0
      ? [0, 2 * Math.asin(Math.sqrt(spreadSquared))].map((turn) => ({
          angleRad: orientationRad + turn,
          share: 0.5,
        }))
      : isSector
        ? []
        : [{ angleRad: orientationRad, share: focus }];
  const diffuse = {
    fromRad: orientationRad,
    widthRad: isSector
      ? 2 * findCrossing((half) => focus - Math.sin(half) / half, 1e-9, Math.PI)
      : 2 * Math.PI,
    share: rays.reduce((left, { share }) => left - share, 1),
  };
  function autocorrelation(lagWavelengths: number): [number, number] {
    const phase = 2 * Math.PI * numberField({ min: -1e4, max: 1e4 }).read(lagWavelengths, "lagWavelengths");
    const { nodes, weights } = panelRule([0, diffuse.widthRad], 2 / (2 + Math.abs(phase)));
    const all = [
      ...rays,
      ...Array.from(nodes, (turn, k) => ({
        angleRad: orientationRad + turn,
        share: (diffuse.share * weights[k]) / diffuse.widthRad,
      })),
    ];
    const part = (wave: typeof Math.cos) =>
      all.reduce((sum, { angleRad, share }) => sum + share * wave(phase * Math.cos(angleRad)), 0);
    return [part(Math.cos), part(Math.sin)];
  }
  return Object.freeze({ shape, rays, diffuse, autocorrelation });
}
