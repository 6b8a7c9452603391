import { writeFileSync } from "node:fs";
import { randomStreams } from "@shadowfield/core";
import { shadowField, trackShadowing } from "@shadowfield/fields";
import { fitSurvey } from "@shadowfield/survey";
import { runCommand } from "./command.js";
import { printTable } from "./report.js";
import { inScratch } from "./scratch.js";

const correlation = { kind: "exponential", decorrelationM: 50 };
const ROUTES = 300;

function syntheticCsv(count: number, spanM: number): string {
  const random = randomStreams(1, "bench").at(0);
  const points = Array.from({ length: count }, () => [
    20 + spanM * random.uniform(),
    spanM * random.uniform(),
  ]);
  const values = shadowField({ correlation, sigmaDb: 6, nuggetDb: 2, sinusoids: 4096, seed: 1 }).sample(
    points,
  );
  return `x_m,y_m,rss_dbm\n${points.map(([x, y], i) => [x, y, values[i] - 30 * Math.log10(Math.hypot(x, y))]).join("\n")}\n`;
}

export function surveyFits(): void {
  const rows = inScratch((pathOf) => {
    const [survey, model] = [pathOf("survey.csv"), pathOf("model.json")];
    const fit = (count: number, spanM: number) => {
      writeFileSync(survey, syntheticCsv(count, spanM));
      return [`\`fit\`, ${count} rows`, runCommand("fit --transmitter 0,0", survey, "--out", model)] as const;
    };
    const runs = [fit(4000, 1500), fit(100_000, 5000)];
    return [
      ...runs,
      [
        "`predict` from those to 500 × 500",
        runCommand("predict --size 500", survey, "--model", model, "--out", pathOf("map.npy")),
      ] as const,
    ];
  });
  printTable(
    "Fits and maps",
    ["Work", "Seconds", "Peak MB"],
    rows.map(([name, { seconds, megabytes }]) => [name, seconds.toFixed(1), megabytes.toFixed(0)]),
  );
  const travelledM = Array.from({ length: 200 }, (_, k) => 50 + 5 * k);
  const shares = (["auto", "none"] as const).map((kind) => {
    const covered = Array.from({ length: ROUTES }, (_, seed) => {
      const { shadowingDb } = trackShadowing({
        correlation,
        sigmaDb: 6,
        nuggetDb: 2,
        travelledM,
        seed: `route ${seed}`,
      });
      const survey = {
        pointsM: travelledM.map((x) => [x, 0]),
        rssDbm: travelledM.map((x, i) => shadowingDb[i] - 30 * Math.log10(x)),
        transmitterM: [0, 0],
      };
      const [low, high] =
        fitSurvey(survey, { correlation: kind, validate: false }).fit.intervals.exponents[0] ?? [];
      return Number(low) <= 3 && 3 <= Number(high);
    });
    return `${((100 * covered.filter(Boolean).length) / ROUTES).toFixed(1)} %`;
  });
  printTable(`The exponent's 95 % interval on ${ROUTES} routes`, ["Ours", "Least squares"], [shares]);
}
