import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { axesField } from "../src/axes.js";
import { readStudy } from "../src/index.js";
import { quoted } from "../src/node/slurm/scripts.js";
import { costNsOf, piecesOf, stretchesOf } from "../src/stretches.js";

const CELLS = {
  formatVersion: 1,
  kind: "cellular",
  scenario: { exponent: 4, sigmaDb: 8, rings: 1 },
  trials: 100,
};
const FIELD = {
  formatVersion: 1,
  kind: "interference",
  preset: "annulus",
  options: { method: "exact" },
  trials: 100,
};
const NETWORK = {
  formatVersion: 1,
  kind: "connectivity",
  scenario: {
    nodes: [[0, 0], { id: "relay", positionM: [30, 0] }, [60, 10]],
    scale: 1.5,
    shadowing: { sigmaDb: 8, correlation: { kind: "exponential", decorrelationM: 50 } },
    pathLoss: { kind: "log-distance", exponent: 3, referenceLossDb: 40 },
    powerDbm: 3,
    sensitivityDbm: -90,
    routes: [[1, "relay"]],
    forwardOnly: false,
  },
  trials: 100,
};

const encode = (text) => new TextEncoder().encode(text);
const files = {};
const write = (name, text) => (files[name] = encode(text));
const readFile = (source) => ({ source, bytes: files[source] });
const load = (study, options = {}) => readStudy(encode(JSON.stringify(study)), { readFile, ...options });

describe("a study file", () => {
  it.each([
    [{ from: 0.3, to: -0.1, step: 0.1 }, [0.3, 0.2, 0.1, 0, -0.1]],
    [{ from: 0, to: 1, step: 0.4 }, [0, 0.4, 0.8]],
    [{ from: 1, to: 2, count: 3 }, [1, 1.5, 2]],
    [{ from: 1e-3, to: 1e3, count: 4, scale: "log" }, [0.001, 0.1, 10, 1000]],
    [{ from: 1, to: 4, count: 5, scale: "log", round: true }, [1, 2, 3, 4]],
    [
      [null, true, { kind: "rayleigh" }],
      ["none", "true", '{"kind":"rayleigh"}'],
    ],
  ])("expands %j", (given, cells) => {
    expect(axesField.read({ x: given }, "vary")[0].settings.map(({ cell }) => cell)).toEqual(cells);
  });

  it("layers the preset, the scenario, the model, the table and what it varies", async () => {
    write("base.json", '{"formatVersion": 1, "activity": 0.5, "nuggetDb": 1}');
    write("model.json", '{"formatVersion": 1, "sigmaDb": 7, "nuggetDb": 2}');
    write("sites.csv", "east;north;w\n110,5;10;1\n10;210;2\n");
    const { scenarios: cases } = await load({
      ...FIELD,
      scenario: "base.json",
      positions: { file: "sites.csv", receiverM: [10, 10] },
      vary: {
        "sigma.db": [5],
        "fading.m": [2],
        "fading.kind": ["nakagami"],
        fading: [{ kind: "rayleigh" }],
        model: ["model.json"],
        "layout.positionsM[1][0]": [3],
        "options.method": ["exact", "cholesky"],
      },
    });
    expect(cases.map(({ options }) => options.method)).toEqual(["exact", "cholesky"]);
    expect(cases[0].scenario).toMatchObject({
      pathLoss: { kind: "smooth-dual-slope" },
      activity: 0.5,
      nuggetDb: 2,
      sigma: { kind: "constant", db: 5 },
      fading: { kind: "nakagami", m: 2 },
      layout: {
        kind: "fixed",
        positionsM: [
          [100.5, 0],
          [3, 200],
        ],
      },
    });
  });

  it("gives a model file's channel to the other kinds", async () => {
    const correlation = { kind: "exponential", decorrelationM: 40 };
    write(
      "model.json",
      JSON.stringify({
        formatVersion: 1,
        pathLoss: { kind: "log-distance", exponent: 3.2 },
        sigmaDb: 4,
        nuggetDb: 3,
        correlation,
      }),
    );
    const [cells, network] = [
      await load({ ...CELLS, model: "model.json" }),
      await load({ ...NETWORK, model: "model.json" }),
    ];
    expect(cells.scenarios[0].scenario).toMatchObject({
      exponent: 3.2,
      sigmaDb: 5,
      correlation: { kind: "nugget", share: 0.36, model: correlation },
    });
    expect(network.scenarios[0].scenario).toMatchObject({
      pathLoss: { exponent: 3.2 },
      shadowing: { sigmaDb: 4, nuggetDb: 3, correlation },
    });
  });

  it("identifies a scenario by all that decides its numbers, and by nothing else", async () => {
    const idOf = async (
      changes,
      { sites = "x,y\n100,0\n0,200\n", sigmaDb = 7, activity = 0.5, ...flags } = {},
    ) => {
      const tag = Object.keys(files).length;
      const name = (end) => `${tag}-${end}`;
      write(name("sites.csv"), sites);
      write(name("model.json"), JSON.stringify({ formatVersion: 1, sigmaDb }));
      write(name("base.json"), JSON.stringify({ formatVersion: 1, description: name(""), activity }));
      const named = { positions: name("sites.csv"), model: name("model.json"), scenario: name("base.json") };
      return (await load({ ...FIELD, ...named, ...changes }, flags)).scenarios[0].id;
    };
    const id = await idOf({});
    expect(
      await idOf(
        { description: "new", quantiles: [0.3], seed: "0", vary: { activity: [0.5, 1] } },
        { sites: "y;x\r\n0;100\r\n200;0" },
      ),
    ).toBe(id);
    const others = [
      await idOf({ seed: 1 }),
      await idOf({}, { seed: "2" }),
      await idOf({ trials: 101 }),
      await idOf({ options: { method: "cholesky" } }),
      await idOf({ preset: "square-6db" }),
      await idOf({}, { sites: "x,y\n100,0\n0,201\n" }),
      await idOf({}, { sigmaDb: 7.1 }),
      await idOf({}, { activity: 0.6 }),
    ];
    expect(new Set([id, ...others]).size).toBe(9);
  });

  it.each([
    [{ ...CELLS, varry: {} }, /Unknown key "varry". Did you mean "vary"/],
    [{ ...CELLS, trials: undefined }, /trials is missing/],
    [{ ...CELLS, vary: { sigma: [1] } }, /with sigma = 1: Unknown key "sigma". Did you mean "sigmaDb"/],
    [{ ...CELLS, vary: { sigmaDb: [8, 80] } }, /with sigmaDb = 80: sigmaDb must be/],
    [{ ...CELLS, vary: { sigmaDb: 8 } }, /vary.sigmaDb must be a list of values, or a range/],
    [{ ...CELLS, vary: { sigmaDb: [] } }, /at least 1 item/],
    [{ ...CELLS, vary: { sigmaDb: [8, 8] } }, /holds "8" twice/],
    [{ ...CELLS, vary: { sigmaDb: { from: 1, to: 2 } } }, /either a step or a count/],
    [{ ...CELLS, vary: { sigmaDb: { from: 0, to: 2, count: 3, scale: "log" } } }, /both ends above 0/],
    [{ ...CELLS, vary: { sigmaDb: { from: 0, to: 2, step: 1e-9 } } }, /larger step/],
    [
      {
        ...CELLS,
        vary: { sigmaDb: { from: 1, to: 2, count: 200 }, exponent: { from: 2, to: 3, count: 200 } },
      },
      /number of scenarios/,
    ],
    [
      {
        ...FIELD,
        vary: { "sigma.maxDb": [4, 6], town: { cases: [{ label: "a", set: { "sigma.maxDb": 8 } }] } },
      },
      /the same scenario as with sigma.maxDb = 4/,
    ],
    [{ ...CELLS, vary: { value: { cases: [{ label: "a", set: {} }] } } }, /one of the table's own columns/],
    [{ ...CELLS, options: { method: "exact" } }, /options does not apply/],
    [{ ...CELLS, preset: "annulus" }, /preset cannot be "annulus"/],
    [{ ...CELLS, positions: "a.csv" }, /positions does not apply/],
    [
      { ...CELLS, vary: { rings: [1] }, plot: { x: "ring" } },
      /plot.x cannot be "ring". Did you mean "rings"/,
    ],
    [{ ...CELLS, vary: { rings: [1] }, plot: { where: { rings: 2 } } }, /plot.where.rings cannot be "2"/],
    [{ ...FIELD, options: { method: "lognormal" } }, /has no trials/],
    [
      { ...FIELD, options: { method: "cholesky" }, vary: { interferers: [10, 1e5] } },
      /interferers = 100000: The method "cholesky" cannot run/,
    ],
    [{ ...NETWORK, quantiles: [0.5] }, /quantiles does not apply/],
    [{ ...NETWORK, vary: { routes: [[[1, "rely"]]] } }, /"rely", which is no node. Did you mean "relay"/],
    [{ ...NETWORK, vary: { "shadowing.sigma": [3] } }, /Unknown key "sigma"/],
    [{ formatVersion: 1, layout: {} }, /is a scenario. Name it in a study/],
    [{ ...CELLS, formatVersion: 2 }, /Upgrade shadowfield/],
  ])("is refused before anything runs (%#)", (study, message) =>
    expect(load(study)).rejects.toThrow(message),
  );
});

it("cuts any study into shares of equal cost, and those into pieces, that hold each trial once", () => {
  const one = fc.record({
    trials: fc.oneof(fc.integer({ min: 10, max: 99 }), fc.integer({ min: 10, max: 1e11 })),
    costNs: fc.integer({ min: 100, max: 1e9 }),
  });
  const property = fc.property(
    fc.array(one, { minLength: 1, maxLength: 8 }),
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 1, max: 9 }),
    (cases, count, threads) => {
      const shares = Array.from({ length: count }, (_, k) => stretchesOf(cases, { index: k + 1, count }));
      const next = new Map(cases.map((of) => [of, 0]));
      for (const { of, first, end } of shares.flatMap((share) => piecesOf(share, threads)))
        next.set(of, first === next.get(of) && end > first ? end : NaN);
      expect([...next.values()]).toEqual(cases.map(({ trials }) => trials));
      expect(shares.flat().length).toBeLessThan(cases.length + count);
      const [costs, slack] = [shares.map(costNsOf), Math.max(...cases.map(({ costNs }) => costNs))];
      expect(Math.max(...costs) - Math.min(...costs)).toBeLessThanOrEqual(2 * slack + 1e-12 * costs[0]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it.skipIf(process.platform === "win32")("keeps a user's text one word in a job script", () => {
  const letter = fc.constantFrom(..."a '\"$()`\\;&|<>*?~#!{}[]%=\n\té-");
  const words = fc.sample(fc.string({ unit: letter }), { seed: 1, numRuns: 500 });
  const { stdout } = spawnSync("sh", ["-c", `printf '%s\\0' ${words.map(quoted).join(" ")}`], {
    encoding: "utf8",
  });
  expect(stdout.split("\0").slice(0, -1)).toEqual(words);
});
