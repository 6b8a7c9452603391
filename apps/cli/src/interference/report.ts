import { pathLossKinds } from "@shadowfield/channel/parts";
import { counted, grouped, isModelOf, percent } from "@shadowfield/core/parts";
import type {
  Exceedance,
  InterferenceQuantile,
  InterferenceResult,
  Scenario,
} from "@shadowfield/interference";
import { printable } from "../kit/printable.js";
import { sharesLines } from "./shares-report.js";

const UNRESOLVED = "unresolved";

const significant = (value: number) =>
  value !== 0 && (value < 1e-3 || value >= 1e5) ? value.toExponential(2) : value.toPrecision(3);
const level = (dbm: number) => (Number.isFinite(dbm) ? dbm.toFixed(2) : dbm > 0 ? "inf" : "-inf");
const quantileCells = ({ dbm, lowDbm, highDbm, resolved }: InterferenceQuantile) => [
  resolved === false ? UNRESOLVED : level(dbm),
  lowDbm === highDbm ? "" : `[${level(lowDbm)}, ${level(highDbm)}]`,
];
const exceedanceCells = ({ probability, low, high, resolved }: Exceedance) => [
  resolved === false ? UNRESOLVED : significant(probability),
  low === high ? "" : `[${significant(low)}, ${significant(high)}]`,
];

function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padStart(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

function methodLines({
  method,
  methodReason,
  grid,
  cells,
  neighbours,
  biasBound,
  extrapolation,
  lognormal,
}: InterferenceResult): string[] {
  const share =
    biasBound && biasBound > 1
      ? `${biasBound.toFixed(1)} times`
      : `${Math.ceil(100 * (biasBound ?? 0))} % of`;
  const bias = biasBound ? `; bias at most ${share} an interval's half-width` : "";
  return [
    `Method    ${method}, ${methodReason}`,
    grid &&
      `Grid      ${grid.angularCells} × ${grid.radialCells} cells for ${Number(grid.widthDeg.toFixed(3))}° and ${grid.widthDb} dB${bias}`,
    cells &&
      `Cells     ${grouped(cells.count)}, with ${cells.pooled > 0 ? `about ${grouped(cells.drawn)} interferers drawn and the rest pooled` : "every interferer drawn"}${bias}`,
    neighbours === undefined
      ? undefined
      : `Field     each interferer drawn given ${neighbours} neighbours${bias}`,
    extrapolation &&
      `Scaled    from ${extrapolation.fromInterferers ?? "the limit of many"} interferers, matching ${extrapolation.matching}`,
    lognormal && `Formula   median ${level(lognormal.medianDbm)} dBm, sigma ${level(lognormal.sigmaDb)} dB`,
  ].filter((line) => line !== undefined);
}

function trialsLine({ trials, reuse, seed, importanceSampling }: InterferenceResult): string[] {
  const shared = [
    importanceSampling && "by importance sampling",
    reuse.trialsPerLayout > 1 && `${reuse.trialsPerLayout} per layout`,
    reuse.trialsPerChannel > 1 && `${reuse.trialsPerChannel} per channel`,
  ];
  return trials === 0
    ? []
    : [
        `Trials    ${[grouped(trials), ...shared, `seed ${printable(String(seed))}`].filter(Boolean).join(", ")}`,
      ];
}

function meanLine({ meanDbm, moments }: InterferenceResult): string {
  const errorDb = (10 / Math.LN10) * moments.meanRelativeError;
  const quality = errorDb < 0.005 ? "exact" : `± ${errorDb.toFixed(2)} dB`;
  const about = moments.varianceRelativeError < 0.002 ? "" : "about ";
  return `Mean      ${level(meanDbm)} dBm (${quality}); standard deviation ${about}${significant(Math.sqrt(moments.varianceMw2))} mW`;
}

/** Every slope is stated, since a flag may change one and leave a preset's others. */
function lossText({ pathLoss, layout }: Scenario): string {
  if ("lossesDb" in layout && layout.lossesDb) return "each device's own";
  if (!isModelOf(pathLoss, pathLossKinds)) return printable(pathLoss.kind);
  const short = (value: number) => Number(value.toPrecision(4));
  const slopes =
    pathLoss.kind === "multi-slope"
      ? pathLoss.exponents
          .map((exponent, k) => short(exponent) + (k ? ` beyond ${short(pathLoss.breaksM[k - 1])} m` : ""))
          .join(", ")
      : pathLoss.kind === "smooth-dual-slope"
        ? `${short(pathLoss.exponent)} near the receiver and ${short(pathLoss.exponent + pathLoss.extraExponent)} beyond ${short(pathLoss.breakpointM)} m`
        : short(pathLoss.exponent);
  return `${pathLoss.kind}, exponent ${slopes}, ${short(pathLoss.referenceLossDb)} dB at ${short(pathLoss.referenceM)} m`;
}

export function headline({ interferers, count }: Scenario): string {
  return `${counted(interferers, "interferer")}${count === "poisson" ? " on average" : ""}`;
}

/** The result as a short table for people. */
export function report(result: InterferenceResult, scenario: Scenario, name: string): string {
  const { quantiles, exceedances, independent } = result;
  const interval = result.trials > 0 ? "95 % interval" : "";
  // A convolution is exact to more digits than are printed.
  const besideCells = (cells: string[]) =>
    independent?.method === "convolution" ? cells.slice(0, 1) : cells;
  const header = [
    "Correlated",
    interval,
    ...(independent ? besideCells(["Independent", "95 % interval"]) : []),
  ];
  const quantileRows = quantiles.map((quantile, i) => {
    const beside = independent?.quantiles[i];
    const isResolved = quantile.resolved !== false && beside?.resolved !== false;
    const gapDb = beside && isResolved ? beside.dbm - quantile.dbm : NaN;
    const gap = Number.isFinite(gapDb) ? `${gapDb > -0.005 ? "+" : "-"}${Math.abs(gapDb).toFixed(2)} dB` : "";
    return [
      percent(quantile.p),
      ...quantileCells(quantile),
      ...(beside ? [...besideCells(quantileCells(beside)), gap] : []),
    ];
  });
  const exceedanceRows = exceedances.map((exceedance, i) => [
    `${exceedance.thresholdDbm} dBm`,
    ...exceedanceCells(exceedance),
    ...(independent ? besideCells(exceedanceCells(independent.exceedances[i])) : []),
  ]);
  return [
    `Scenario  ${printable(name)}: ${headline(scenario)}`,
    `Loss      ${lossText(scenario)}`,
    ...methodLines(result),
    ...trialsLine(result),
    meanLine(result),
    "",
    "Interference in dBm that is not exceeded with probability p:",
    ...table([["p", ...header, ...(independent ? ["Off by"] : [])], ...quantileRows]),
    ...(exceedances.length > 0
      ? ["", "Probability of exceeding a threshold:", ...table([["Threshold", ...header], ...exceedanceRows])]
      : []),
    ...sharesLines(result),
    "",
  ].join("\n");
}
