import { describe, expect, it } from "vitest";
import { shell } from "./shell.js";

const { run, json, write, read, expectRefusal, expectFormat } = shell();

describe("sum", () => {
  it("gives the same exact quantiles from flags and from a table", () => {
    const fromFlags = json("sum --count 6 --sigma 12 --quantiles 0.001,0.99 --json");
    expect(fromFlags.quantiles.map(({ db }) => db)).toEqual([
      expect.closeTo(-2.0646, 3),
      expect.closeTo(35.3901, 3),
    ]);
    expect(
      json("sum - --quantiles 0.001,0.99 --json", `Mean (dB);Sigma (dB)\n${"0;12,0\n".repeat(6)}`),
    ).toEqual(fromFlags);
  });

  it("takes a matrix, and reports its sampling error", () => {
    write("terms.csv", "mu_db,sigma_db\n0,4\n3,10\n-2,7\n");
    write("matrix.csv", "1,0.8,0.2\n0.8,1,0.3\n0.2,0.3,1\n");
    const { method, quantiles } = json("sum terms.csv --correlation matrix.csv --json");
    expect(method).toBe("factor-conditioning");
    for (const { errorDb } of quantiles) expect(errorDb).toBeLessThan(0.0125);
  });

  it("compares the approximations, and says which do not apply", () => {
    const { comparison, notApplicable } = json(
      "sum --count 20 --sigma 8 --rho 0.5 --compare --json --plot all.svg --out all.csv",
    );
    expect(comparison.find(({ method }) => method === "fenton-wilkinson").errorsDb[0]).toBeCloseTo(-0.3, 1);
    expect(notApplicable).toContainEqual({ method: "farley", reason: "it needs independent terms." });
    for (const name of ["all.svg", "all.csv"]) expect(read(name)).toContain("schwartz-yeh");
  });
});

it("gives a cell's interference beside its fits, from a model file", () => {
  write(
    "model.json",
    JSON.stringify({
      formatVersion: 1,
      pathLoss: { kind: "log-distance", exponent: 4 },
      sigmaDb: 9.6,
      nuggetDb: 7.2,
    }),
  );
  const { interference, analysis } = json(
    "cellular --model model.json --k-factor 0 --trials 20000 --quantiles 0.5 --seed 1 --json --plot cell.svg",
  );
  expect(Math.abs(interference[0].db - 9.92)).toBeLessThan(interference[0].highDb - interference[0].lowDb);
  expect(analysis.bernoulliPowerLognormal.parameters.power).toBeCloseTo(38.873, 2);
  expect(run("cellular --model model.json --decorrelation 500 --trials 1000 --rings 1").stdout).toContain(
    "The fits are for independent",
  );
});

it.each([
  ["sum", /terms are missing/],
  ["sum --sigma 8 --count 3 --rho -0.9", /--rho must be at least -0.5/],
  ["sum --sigma 8 --quantiles 99", /such as 0.99/],
  ["sum --sigma 8 --count 2 --rho 0.5 --method farley", /needs independent terms/],
  ["sum terms.csv", /line 3: sigma_db must be at least 0/],
  ["cellular --sigma 8", /exponent is missing/],
  ["cellular --sigma 8 --exponent 3 --reuse 2", /--reuse cannot be 2/],
  ["cellular --sigma 8 --exponent 3 --correlation angle-stepwise", /feasible/],
])("refuses %s", (line, message) => {
  write("terms.csv", "mu_db,sigma_db\n0,4\n3,-1\n");
  expectRefusal(line, message);
});

it.each([
  ["sum", "sum --count 2 --sigma 6 --threshold 10 --signal 20,6 --json"],
  ["cellular", "cellular --exponent 4 --sigma 8 --rings 1 --trials 1000 --seed 1 --json"],
])("keeps every field of the stored %s result", (name, line) => expectFormat(name, json(line)));
