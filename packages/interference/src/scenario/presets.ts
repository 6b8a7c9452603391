import type { ScenarioInput } from "./scenario.js";

const common = {
  formatVersion: 1,
  interferers: 1000,
  correlation: { kind: "angle-ratio-triangular", widthDeg: 60, widthDb: 6 },
  power: { kind: "constant", dbm: 0 },
} as const;

const annulus = {
  ...common,
  description: "Szyszkowicz, Alaca, Yanikomeroglu and Thompson (2011), Table II",
  layout: { kind: "annulus", minRadiusM: 50, maxRadiusM: 500 },
  pathLoss: { kind: "smooth-dual-slope", exponent: 2, extraExponent: 2, breakpointM: 150 },
  sigma: { kind: "saturating", maxDb: 10, scaleM: 200 / 3 },
} as const;

const square = (figure: number, exponent: number, db: number): ScenarioInput => ({
  ...common,
  description: `Szyszkowicz and Yanikomeroglu (2008), figure ${figure}`,
  layout: { kind: "rectangle", minXM: 1, maxXM: 4, minYM: 1, maxYM: 4 },
  pathLoss: { kind: "log-distance", exponent },
  sigma: { kind: "constant", db },
});

/** The name of a scenario from the papers. */
export type ScenarioPresetId =
  "annulus" | "annulus-exponential-power" | "gaussian-cluster" | "square-12db" | "square-6db";

/**
 * The five scenarios of the two source papers, each with 1000 interferers.
 * @example
 * const fewer = { ...scenarioPresets.annulus, interferers: 100 };
 */
export const scenarioPresets: Readonly<Record<ScenarioPresetId, ScenarioInput>> = Object.freeze({
  annulus,
  "annulus-exponential-power": {
    ...annulus,
    description: "Szyszkowicz, Alaca, Yanikomeroglu and Thompson (2011), figure 10",
    power: { kind: "exponential", meanDbm: 0 },
  },
  "gaussian-cluster": {
    ...annulus,
    description: "Szyszkowicz, Alaca, Yanikomeroglu and Thompson (2011), figure 9",
    layout: { kind: "gaussian-cluster", centerXM: 275, centerYM: 0, sdM: 112.5, radiusM: 225 },
  },
  "square-12db": square(3, 4, 12),
  "square-6db": square(4, 3, 6),
});
