import {
  angleBetweenDeg,
  defineKind,
  type Field,
  listField,
  type ModelJson,
  numberField,
  withDefault,
  wrapDegrees,
} from "@shadowfield/core";
import { fieldError, modelField } from "@shadowfield/core/parts";
import { lastAtMost } from "@shadowfield/numerics/parts";

/** What an antenna model does. Only `gainDb` is required. */
export interface AntennaBehaviour {
  /** The gain toward a bearing, counter-clockwise from the x axis. */
  gainDb(bearingDeg: number): number;
  /** Bearings at which the pattern bends or jumps. Integrals are split there. */
  readonly edgesDeg?: readonly number[];
}

/** An antenna pattern in the horizontal plane. */
export interface Antenna extends AntennaBehaviour {
  readonly kind: string;
}

/** Parameters of {@link sectorAntenna} and {@link parabolicAntenna}. */
export interface BeamOptions {
  /** Full width of the beam: between its edges for a sector, between its −3 dB points for a parabola. */
  readonly beamwidthDeg: number;
  /** Direction of the beam, counter-clockwise from the x axis. Default 0°. */
  readonly boresightDeg?: number;
  /** Gain on the boresight. Default 0 dB. */
  readonly peakGainDb?: number;
  /** How far the gain outside the beam lies below the peak. Default 30 dB. */
  readonly frontToBackDb?: number;
}

/** Parameters of {@link patternAntenna}. */
export interface PatternOptions {
  /** Rising angles from the boresight, counter-clockwise, that span at most 360°. */
  readonly anglesDeg: readonly number[];
  /** The gain at each angle. */
  readonly gainsDb: readonly number[];
  /** Direction of the pattern's 0°, counter-clockwise from the x axis. Default 0°. */
  readonly boresightDeg?: number;
}

const angleField = numberField({ min: -360, max: 360 });
const boresightField = withDefault(angleField, 0);
const gainField = numberField({ min: -100, max: 100 });
const beamFields = {
  beamwidthDeg: numberField({ min: 0.1, max: 360 }),
  boresightDeg: boresightField,
  peakGainDb: withDefault(gainField, 0),
  frontToBackDb: withDefault(
    numberField({ min: 0, max: 100, remedy: "Give the drop as a positive number." }),
    30,
  ),
};

/** One gain inside the beam and another outside it. */
export const sectorAntenna = defineKind<"sector", BeamOptions, AntennaBehaviour>({
  kind: "sector",
  summary: "peakGainDb inside the beam, and frontToBackDb less outside it.",
  parameters: beamFields,
  behaviour: ({ beamwidthDeg, boresightDeg, peakGainDb, frontToBackDb }) => ({
    gainDb: (bearingDeg) =>
      peakGainDb - (angleBetweenDeg(bearingDeg, boresightDeg) <= beamwidthDeg / 2 ? 0 : frontToBackDb),
    edgesDeg: [boresightDeg - beamwidthDeg / 2, boresightDeg + beamwidthDeg / 2],
  }),
});

/** The parabola in dB that cellular studies use: the gain drops by min(12 (θ / beamwidth)², `frontToBackDb`). */
export const parabolicAntenna = defineKind<"parabolic", BeamOptions, AntennaBehaviour>({
  kind: "parabolic",
  summary: "peakGainDb - min(12 (angle / beamwidthDeg)^2, frontToBackDb).",
  parameters: beamFields,
  behaviour({ beamwidthDeg, boresightDeg, peakGainDb, frontToBackDb }) {
    const lobeDeg = Math.min(180, beamwidthDeg * Math.sqrt(frontToBackDb / 12));
    return {
      gainDb: (bearingDeg) =>
        peakGainDb -
        Math.min(12 * (angleBetweenDeg(bearingDeg, boresightDeg) / beamwidthDeg) ** 2, frontToBackDb),
      edgesDeg: [boresightDeg - lobeDeg, boresightDeg, boresightDeg + lobeDeg],
    };
  },
});

/** A measured pattern, interpolated linearly in dB around the circle. */
export const patternAntenna = defineKind<"pattern", PatternOptions, AntennaBehaviour>({
  kind: "pattern",
  summary: "A table of gains, interpolated linearly in dB around the circle.",
  parameters: {
    anglesDeg: listField(angleField, { min: 2, max: 3601 }),
    gainsDb: listField(gainField),
    boresightDeg: boresightField,
  },
  behaviour({ anglesDeg, gainsDb, boresightDeg }, at) {
    if (gainsDb.length !== anglesDeg.length) {
      throw fieldError(
        at("gainsDb"),
        `holds ${gainsDb.length} gains for ${anglesDeg.length} angles. Give one for each.`,
      );
    }
    const offsets = anglesDeg.map((angle) => angle - anglesDeg[0]);
    const wrong = offsets.findIndex((offset, i) => i > 0 && (offset <= offsets[i - 1] || offset > 360));
    if (wrong >= 0) {
      throw fieldError(
        `${at("anglesDeg")}[${wrong}]`,
        `is ${anglesDeg[wrong]}. The angles must rise, and span at most 360°.`,
      );
    }
    return {
      gainDb(bearingDeg) {
        const offset = wrapDegrees(bearingDeg - boresightDeg - anglesDeg[0]);
        const i = lastAtMost(offsets, offset);
        const share = (offset - offsets[i]) / ((offsets[i + 1] ?? 360) - offsets[i]);
        return gainsDb[i] + share * ((gainsDb[i + 1] ?? gainsDb[0]) - gainsDb[i]);
      },
      edgesDeg: anglesDeg.map((angle) => angle + boresightDeg),
    };
  },
});

/** Every built-in kind of antenna. */
export const antennaKinds = [sectorAntenna, parabolicAntenna, patternAntenna] as const;

/** The `kind` and the parameters of {@link sectorAntenna}, {@link parabolicAntenna} or {@link patternAntenna}, as JSON. */
export type AntennaJson = ModelJson<(typeof antennaKinds)[number]>;

/** Reads an antenna model, and holds the schema of its JSON. */
export const antennaField: Field<Antenna> = modelField<Antenna>(antennaKinds, "gainDb");
