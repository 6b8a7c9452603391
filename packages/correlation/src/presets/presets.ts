import { choiceField } from "@shadowfield/core";
import { exponential } from "../models/exponential.js";
import { PRESET_ROWS, type PresetRow } from "./table.js";

/** Shadow fading, Rician K factor, delay spread, and the azimuth and zenith spreads of departure and arrival. */
export type LargeScaleParameter = "SF" | "K" | "DS" | "ASD" | "ASA" | "ZSD" | "ZSA";

/** How the large-scale parameters of a link correlate with each other and over distance. */
export interface LargeScaleTable {
  /** Shadow fading is first. K is there even without line of sight, uncorrelated with the rest. */
  readonly parameters: readonly LargeScaleParameter[];
  /** Its rows and columns are in the order of `parameters`. */
  readonly crossCorrelation: readonly (readonly number[])[];
  /** For each parameter; `null` where it does not apply or our sources have none. */
  readonly decorrelationsM: readonly (number | null)[];
}

/**
 * The name of a {@link StandardPreset}.
 * @useDeclaredType
 */
export type StandardPresetId = (typeof PRESET_ROWS)[number]["id"];

/** The shadowing of one scenario of 3GPP or WINNER. */
export interface StandardPreset {
  /** What {@link standardPreset} takes. */
  readonly id: StandardPresetId;
  /** The document that defines it. */
  readonly standard: string;
  /** The surroundings, in words. */
  readonly scenario: string;
  /** The spread of the shadowing. */
  readonly sigmaDb: number;
  /** `null` where the spread does not change at the path loss's breakpoint. */
  readonly sigmaBeyondBreakpointDb: number | null;
  /** Exponential, with the standard's decorrelation distance. */
  readonly correlation: ReturnType<typeof exponential>;
  /** Always positive definite. `null` where our sources have none. */
  readonly largeScale: LargeScaleTable | null;
  /** WINNER II's five parameters with the two zenith spreads of WINNER+. Seven of these eight tables are indefinite as published. */
  readonly largeScaleWinnerPlus: LargeScaleTable | null;
  /** Where the figures were read. The standards themselves were not consulted. */
  readonly provenance: string;
  /** Where our sources disagree or are silent. */
  readonly note: string | null;
}

const PARAMETERS: readonly LargeScaleParameter[] = ["SF", "K", "DS", "ASD", "ASA", "ZSD", "ZSA"];
const STANDARDS: Readonly<Record<string, string>> = {
  tr38901: "3GPP TR 38.901",
  tr37885: "3GPP TR 37.885",
  winner: "WINNER II",
};

function tableOf(
  { crossCorrelations, decorrelationM, otherDecorrelationsM = [] }: PresetRow,
  count: number,
): LargeScaleTable | null {
  if (crossCorrelations === undefined) return null;
  const upper = crossCorrelations.split(" / ").map((row) => row.split(" ").map(Number));
  const parameters = PARAMETERS.slice(0, count);
  return {
    parameters,
    crossCorrelation: parameters.map((_, i) =>
      parameters.map((_, j) => (i === j ? 1 : upper[Math.min(i, j)][Math.abs(i - j) - 1])),
    ),
    decorrelationsM: parameters.map((_, i) =>
      i === 0 ? decorrelationM : (otherDecorrelationsM[i - 1] ?? null),
    ),
  };
}

/** The names of all presets. */
export const standardPresetIds: readonly StandardPresetId[] = Object.freeze(PRESET_ROWS.map(({ id }) => id));

/**
 * A scenario's shadowing spread, correlation model and large-scale cross-correlations.
 * @example
 * const { sigmaDb, correlation } = standardPreset("tr38901-uma-nlos"); // 6 dB, exponential over 50 m
 */
export function standardPreset(id: StandardPresetId): StandardPreset {
  const row: PresetRow =
    PRESET_ROWS[standardPresetIds.indexOf(choiceField(standardPresetIds).read(id, "The preset"))];
  const [family] = id.split("-");
  return {
    id,
    standard: STANDARDS[family],
    scenario: row.scenario,
    sigmaDb: row.sigmaDb,
    sigmaBeyondBreakpointDb: row.sigmaBeyondBreakpointDb ?? null,
    correlation: exponential({ decorrelationM: row.decorrelationM }),
    largeScale: tableOf(row, family === "winner" ? 5 : 7),
    largeScaleWinnerPlus: family === "winner" ? tableOf(row, 7) : null,
    provenance: row.provenance,
    note: row.note ?? null,
  };
}
