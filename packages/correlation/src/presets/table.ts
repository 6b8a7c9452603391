// The standards themselves were not consulted: every figure comes from the parameter tables of the simulators named.
const QUADRIGA = "QuaDRiGa 2.8.1";
const SIONNA_AND_QUADRIGA = "Sionna 1.2.1 and QuaDRiGa 2.8.1, which agree and cite version 16.1.0";
const OFFICE = "QuaDRiGa 2.8.1; the cross-correlations match the Cholesky factors in ns-3";
const MATHWORKS = "The MathWorks WINNER II tables (2016)";
const WINNER =
  "QuaDRiGa and the MathWorks WINNER II tables (2016); the cross-correlations are the originals that the notes of QuaDRiGa 2.2 record, not the altered ones that it ships";

export interface PresetRow {
  readonly id: string;
  readonly scenario: string;
  readonly sigmaDb: number;
  readonly sigmaBeyondBreakpointDb?: number;
  readonly decorrelationM: number;
  /** Right of the diagonal, row by row, in the order SF, K, DS, ASD, ASA, ZSD, ZSA. Some are barely definite: never round them. */
  readonly crossCorrelations?: string;
  /** From K on. */
  readonly otherDecorrelationsM?: readonly (number | null)[];
  readonly provenance: string;
  readonly note?: string;
}

export const PRESET_ROWS = [
  {
    id: "tr38901-umi-los",
    scenario: "Urban microcell, street canyon, line of sight",
    sigmaDb: 4,
    decorrelationM: 10,
    crossCorrelations: "0.5 -0.4 -0.5 -0.4 0 0 / -0.7 -0.2 -0.3 0 0 / 0.5 0.8 0 0.2 / 0.4 0.5 0.3 / 0 0 / 0",
    otherDecorrelationsM: [15, 7, 8, 8, 12, 12],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-umi-nlos",
    scenario: "Urban microcell, street canyon, no line of sight",
    sigmaDb: 7.82,
    decorrelationM: 13,
    crossCorrelations: "0 -0.7 0 -0.4 0 0 / 0 0 0 0 0 / 0 0.4 -0.5 0 / 0 0.5 0.5 / 0 0.2 / 0",
    otherDecorrelationsM: [null, 10, 10, 9, 10, 10],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-umi-o2i",
    scenario: "Urban microcell, street canyon, outdoor to indoor",
    sigmaDb: 7,
    decorrelationM: 7,
    crossCorrelations: "0 -0.5 0.2 0 0 0 / 0 0 0 0 0 / 0.4 0.4 -0.6 -0.2 / 0 -0.2 0 / 0 0.5 / 0.5",
    otherDecorrelationsM: [null, 10, 11, 17, 25, 25],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-uma-los",
    scenario: "Urban macrocell, line of sight",
    sigmaDb: 4,
    decorrelationM: 37,
    crossCorrelations: "0 -0.4 -0.5 -0.5 0 -0.8 / -0.4 0 -0.2 0 0 / 0.4 0.8 -0.2 0 / 0 0.5 0 / -0.3 0.4 / 0",
    otherDecorrelationsM: [12, 30, 18, 15, 15, 15],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-uma-nlos",
    scenario: "Urban macrocell, no line of sight",
    sigmaDb: 6,
    decorrelationM: 50,
    crossCorrelations: "0 -0.4 -0.6 0 0 -0.4 / 0 0 0 0 0 / 0.4 0.6 -0.5 0 / 0.4 0.5 -0.1 / 0 0 / 0",
    otherDecorrelationsM: [null, 40, 50, 50, 50, 50],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-uma-o2i",
    scenario: "Urban macrocell, outdoor to indoor",
    sigmaDb: 7,
    decorrelationM: 7,
    crossCorrelations: "0 -0.5 0.2 0 0 0 / 0 0 0 0 0 / 0.4 0.4 -0.6 -0.2 / 0 -0.2 0 / 0 0.5 / 0.5",
    otherDecorrelationsM: [null, 10, 11, 17, 25, 25],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-rma-los",
    scenario: "Rural macrocell, line of sight",
    sigmaDb: 4,
    sigmaBeyondBreakpointDb: 6,
    decorrelationM: 37,
    crossCorrelations:
      "0 -0.5 0 0 0.01 -0.17 / 0 0 0 0 -0.02 / 0 0 -0.05 0.27 / 0 0.73 -0.14 / -0.2 0.24 / -0.07",
    otherDecorrelationsM: [40, 50, 25, 35, 15, 15],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-rma-nlos",
    scenario: "Rural macrocell, no line of sight",
    sigmaDb: 8,
    decorrelationM: 120,
    crossCorrelations:
      "0 -0.5 0.6 0 -0.04 -0.25 / 0 0 0 0 0 / -0.4 0 -0.1 -0.4 / 0 0.42 -0.27 / -0.18 0.26 / -0.27",
    otherDecorrelationsM: [null, 36, 30, 40, 50, 50],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-rma-o2i",
    scenario: "Rural macrocell, outdoor to indoor",
    sigmaDb: 8,
    decorrelationM: 120,
    crossCorrelations: "0 0 0 0 0 0 / 0 0 0 0 0 / 0 0 0 0 / -0.7 0.66 0.47 / -0.55 -0.22 / 0",
    otherDecorrelationsM: [null, 36, 30, 40, 50, 50],
    provenance: SIONNA_AND_QUADRIGA,
  },
  {
    id: "tr38901-office-los",
    scenario: "Indoor office, line of sight",
    sigmaDb: 3,
    decorrelationM: 10,
    crossCorrelations:
      "0.5 -0.8 -0.4 -0.5 0.2 0.3 / -0.5 0 0 0 0.1 / 0.6 0.8 0.1 0.2 / 0.4 0.5 0 / 0 0.5 / 0",
    provenance: OFFICE,
  },
  {
    id: "tr38901-office-nlos",
    scenario: "Indoor office, no line of sight",
    sigmaDb: 8.03,
    decorrelationM: 6,
    crossCorrelations: "0 -0.5 0 -0.4 0 0 / 0 0 0 0 0 / 0.4 0 -0.27 -0.06 / 0 0.35 0.23 / -0.08 0.43 / 0.42",
    provenance: OFFICE,
  },
  {
    id: "tr38901-factory-los",
    scenario: "Indoor factory, line of sight",
    sigmaDb: 4.3,
    decorrelationM: 10,
    crossCorrelations: "0 0 0 0 0 0 / -0.7 -0.5 0 0 0 / 0 0 0 0 / 0 0 0 / 0 0 / 0",
    provenance: QUADRIGA,
    note: "QuaDRiGa has 4 dB; 4.3 dB is from two other transcriptions of Table 7.4.1-1.",
  },
  {
    id: "tr38901-factory-sl-nlos",
    scenario: "Indoor factory, sparse clutter, low base station, no line of sight",
    sigmaDb: 5.7,
    decorrelationM: 10,
    crossCorrelations: "0 0 0 0 0 0 / 0 0 0 0 0 / 0 0 0 0 / 0 0 0 / 0 0 / 0",
    provenance: QUADRIGA,
  },
  {
    id: "tr38901-factory-dl-nlos",
    scenario: "Indoor factory, dense clutter, low base station, no line of sight",
    sigmaDb: 7.2,
    decorrelationM: 10,
    crossCorrelations: "0 0 0 0 0 0 / 0 0 0 0 0 / 0 0 0 0 / 0 0 0 / 0 0 / 0",
    provenance: QUADRIGA,
  },
  {
    id: "tr38901-factory-sh-nlos",
    scenario: "Indoor factory, sparse clutter, high base station, no line of sight",
    sigmaDb: 5.9,
    decorrelationM: 10,
    crossCorrelations: "0 0 0 0 0 0 / 0 0 0 0 0 / 0 0 0 0 / 0 0 0 / 0 0 / 0",
    provenance: QUADRIGA,
  },
  {
    id: "tr38901-factory-dh-nlos",
    scenario: "Indoor factory, dense clutter, high base station, no line of sight",
    sigmaDb: 4,
    decorrelationM: 10,
    crossCorrelations: "0 0 0 0 0 0 / 0 0 0 0 0 / 0 0 0 0 / 0 0 0 / 0 0 / 0",
    provenance: QUADRIGA,
  },
  {
    id: "tr37885-urban-los",
    scenario: "Urban vehicle to vehicle, line of sight",
    sigmaDb: 3,
    decorrelationM: 10,
    provenance: QUADRIGA,
  },
  {
    id: "tr37885-urban-nlos",
    scenario: "Urban vehicle to vehicle, no line of sight",
    sigmaDb: 4,
    decorrelationM: 13,
    provenance: QUADRIGA,
  },
  {
    id: "tr37885-urban-nlosv",
    scenario: "Urban vehicle to vehicle, blocked by a vehicle",
    sigmaDb: 3,
    decorrelationM: 13,
    provenance: QUADRIGA,
  },
  {
    id: "winner-a1-los",
    scenario: "Indoor, line of sight",
    sigmaDb: 3,
    decorrelationM: 6,
    crossCorrelations:
      "0.4 -0.6 -0.5 -0.5 -0.4 0 / -0.6 -0.6 -0.6 0 0 / 0.7 0.8 0.5 0.7 / 0.6 0.5 0 / 0 0.5 / 0.4",
    provenance: WINNER,
  },
  {
    id: "winner-a1-nlos",
    scenario: "Indoor, no line of sight",
    sigmaDb: 4,
    decorrelationM: 4,
    crossCorrelations: "0 -0.5 0 -0.4 0 0 / 0 0 0 0 0 / -0.1 0.3 -0.6 0 / -0.3 0.5 0 / 0 0.5 / 0.5",
    provenance: WINNER,
  },
  {
    id: "winner-b1-los",
    scenario: "Urban microcell, line of sight",
    sigmaDb: 3,
    decorrelationM: 14,
    crossCorrelations: "0.5 -0.4 -0.5 -0.5 0 0 / -0.7 -0.3 -0.3 0 0 / 0.5 0.8 -0.5 0 / 0.4 0.5 0.5 / 0 0 / 0",
    provenance: WINNER,
  },
  {
    id: "winner-b1-nlos",
    scenario: "Urban microcell, no line of sight",
    sigmaDb: 4,
    decorrelationM: 12,
    crossCorrelations: "0 -0.7 0 -0.4 0 0 / 0 0 0 0 0 / 0.2 0.4 -0.5 0 / 0.1 0.5 0.5 / 0 0 / 0",
    provenance: WINNER,
  },
  {
    id: "winner-c1-los",
    scenario: "Suburban macrocell, line of sight",
    sigmaDb: 4,
    sigmaBeyondBreakpointDb: 6,
    decorrelationM: 40,
    crossCorrelations: "0 -0.6 -0.5 -0.5 0 -0.8 / -0.2 0.2 -0.2 0 0 / 0.2 0.8 -0.5 0 / 0.1 0.5 0 / 0 0.4 / 0",
    provenance: WINNER,
    note: "The 6 dB beyond the breakpoint is from QuaDRiGa alone.",
  },
  {
    id: "winner-c1-nlos",
    scenario: "Suburban macrocell, no line of sight",
    sigmaDb: 8,
    decorrelationM: 50,
    crossCorrelations: "0 -0.4 -0.4 -0.3 0 -0.8 / 0 0 0 0 0 / 0.3 0.7 -0.5 0 / 0.3 0.5 -0.4 / 0 0 / 0",
    provenance: WINNER,
  },
  {
    id: "winner-c2-los",
    scenario: "Urban macrocell, line of sight",
    sigmaDb: 4,
    sigmaBeyondBreakpointDb: 6,
    decorrelationM: 45,
    crossCorrelations:
      "0.3 -0.4 -0.5 -0.5 0 -0.8 / -0.4 0.1 -0.2 0 0 / 0.4 0.8 -0.5 0 / 0.3 0.5 0 / 0 0.4 / 0",
    provenance: WINNER,
    note: "The 6 dB beyond the breakpoint is from QuaDRiGa alone.",
  },
  {
    id: "winner-c2-nlos",
    scenario: "Urban macrocell, no line of sight",
    sigmaDb: 8,
    decorrelationM: 50,
    crossCorrelations: "0 -0.4 -0.6 -0.3 0 -0.8 / 0 0 0 0 0 / 0.4 0.6 -0.5 0 / 0.4 0.5 -0.4 / 0 0 / 0",
    provenance: WINNER,
  },
  {
    id: "winner-d1-los",
    scenario: "Rural macrocell, line of sight",
    sigmaDb: 4,
    decorrelationM: 40,
    provenance: MATHWORKS,
    note: "The spread beyond the breakpoint is unverified, and left out.",
  },
  {
    id: "winner-d1-nlos",
    scenario: "Rural macrocell, no line of sight",
    sigmaDb: 8,
    decorrelationM: 120,
    provenance: MATHWORKS,
  },
] as const satisfies readonly PresetRow[];
