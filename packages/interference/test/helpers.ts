import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const readJson = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));

/** The papers' five scenarios, by Cholesky Monte Carlo and quadrature in numpy and scipy. */
export const papers = readJson("vectors/papers.json");
/** Scenarios beyond the papers', from vectors/extensions.py. */
export const extensions = readJson("vectors/extensions.json");

export const paperCase = (id, n) =>
  papers.scenarios.find((scenario) => scenario.id === id).results.find((row) => row.n === n);

const standardErrorDb = ({ lowDbm, highDbm }) => (highDbm - lowDbm) / (2 * 1.96);

/** The reference's rule: within four combined standard errors. The intervals must be narrow enough for that to mean something. */
export function expectAgreement(quantiles, { quantilesDb, standardErrorDb: theirs }, widestErrorDb = 0.3) {
  expect(quantiles).toHaveLength(quantilesDb.length);
  quantiles.forEach((quantile, i) => {
    expect(standardErrorDb(quantile)).toBeLessThan(widestErrorDb);
    const tolerance = 4 * Math.hypot(standardErrorDb(quantile), theirs[i]);
    expect(Math.abs(quantile.dbm - quantilesDb[i]), `at p = ${quantile.p}`).toBeLessThanOrEqual(tolerance);
  });
}

/** Another run, in the form of a reference. */
export const asReference = ({ quantiles }) => ({
  quantilesDb: quantiles.map(({ dbm }) => dbm),
  standardErrorDb: quantiles.map(standardErrorDb),
});

export const expectRelative = (actual, expected, tolerance) =>
  expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);
