import { describe, expect, it } from "vitest";
import { cosineSeriesOn, gradedCuts, transformOver } from "../src/check/transforms.js";
import {
  angleStepwise,
  anisotropic,
  checkAutocorrelation,
  checkMatrix,
  checkModel,
  checkTheorems,
  correlationBetween,
  correlationMatrix,
  decorrelationFromDiscDiameter,
  decorrelationFromHalfDistance,
  discOverlap,
  exponential,
  exponentialGaussian,
  findWitness,
  gaussian,
  hankelTransform,
  matern,
  mixture,
  nugget,
  product,
  requireFeasible,
} from "../src/index.js";
import { isBuiltIn } from "../src/parts.js";
import { bare, ofDistance, range, triangle, weightedVariance } from "./helpers.js";

const offsetOf =
  (h) =>
  ({ first, second }) =>
    h(Math.abs(first.xM - second.xM), Math.abs(first.yM - second.yM));

describe("the search", () => {
  it.each(
    Object.entries({
      "a triangle over 5 km": ofDistance((d) => triangle(d, 5000)),
      "a box over 1 cm": ofDistance((d) => (d < 0.01 ? 1 : 0)),
      "a faint box": ofDistance((d) => (d < 30 ? 0.1 : 0)),
      "a power just above 2": ofDistance((d) => Math.exp(-((d / 7) ** 2.005))),
      "a damped cosine": ofDistance((d) => Math.cos(0.13 * d) * Math.exp(-d / 10)),
      "an exponential cut at 3 D": ofDistance((d) => (d < 60 ? Math.exp(-d / 20) : 0)),
      "a Gaussian joined to an exponential": ofDistance((d) => Math.exp(-Math.min(d / 20, (d / 20) ** 2))),
      "a triangle under a nugget": ofDistance((d) => (d === 0 ? 1 : 0.5 * triangle(d, 40))),
      "a peak above 1": ofDistance((d) => 1.01 * Math.exp(-d / 5)),
      "a slightly negative constant": () => -0.003,
      "a Gaussian in angle": ({ angleDeg }) => Math.exp(-((angleDeg / 50) ** 2)),
      "a narrow notch": ({ angleDeg }) => (Math.abs(angleDeg - 42) < 1 ? 0 : triangle(angleDeg, 90)),
      "a parabola in ratio": ({ angleDeg, ratioDb }) => triangle(angleDeg, 60) * triangle(ratioDb ** 2, 36),
      "a cone in angle and ratio": ({ angleDeg, ratioDb }) =>
        triangle(Math.hypot(angleDeg / 60, ratioDb / 6), 1),
      "a power of the larger offset": offsetOf((dx, dy) => Math.exp(-((Math.max(dx, dy) / 20) ** 1.5))),
      "a scale that grows outward": ({ distanceM, first, second }) =>
        Math.exp(-((distanceM / (5 + Math.min(first.lengthM, second.lengthM) / 2)) ** 2)),
    }),
  )("disproves %s", (_, model) => {
    const { verdict, witness } = checkModel(model);
    expect(verdict).toBe("disproved");
    expect(weightedVariance(correlationMatrix(model, witness.points), witness.weights)).toBeLessThan(-1e-7);
  });

  it.each(
    Object.entries({
      "the damped cosine at its limit": ofDistance((d) => Math.cos(d / 10) * Math.exp(-d / 10)),
      "Askey's function at its limit": ofDistance((d) => triangle(d, 50) ** 1.5),
      "a slow tail": ofDistance((d) => 1 / (1 + d / 20)),
      "a separable exponential": offsetOf((dx, dy) => Math.exp(-(dx + dy) / 20)),
    }),
  )("finds no violation in %s, and proves nothing", (_, model) => {
    expect(checkModel(model)).toMatchObject({
      verdict: "no-violation-found",
      feasible: null,
      witness: null,
      warnings: [],
    });
  });

  it("warns when the spectrum is negative but the layouts are too small to show it", () => {
    const { verdict, warnings } = checkModel(
      ofDistance((d) => triangle(d, 50) ** 1.4),
      { maxPoints: 100 },
    );
    expect([verdict, ...warnings]).toEqual([
      "no-violation-found",
      expect.stringMatching(/negative.*very likely infeasible/),
    ]);
  });

  it("tells the dimensions apart", () => {
    const disc = discOverlap({ decorrelationM: 3 });
    expect([1, 2, 3].map((dimensions) => checkModel(disc, { dimensions }).verdict)).toEqual([
      "proved",
      "proved",
      "disproved",
    ]);
    expect(findWitness(bare(disc), { dimensions: 3 }).witness.points[0]).toHaveLength(3);
    expect(findWitness({ at: (d) => triangle(d, 50) }, { dimensions: 1 }).witness).toBeNull();
  });

  it("stops when aborted", () => {
    const controller = new AbortController();
    expect(() =>
      findWitness(() => 0.5, { signal: controller.signal, onProgress: () => controller.abort() }),
    ).toThrow(/abort/);
  });
});

describe("a model of your own", () => {
  it("inherits no proof from the model that it was copied from", () => {
    const original = exponential({ decorrelationM: 20 });
    const box = (d) => (d < 20 ? 1 : 0);
    for (const copy of [
      { ...original, between: ofDistance(box) },
      { ...original, at: box },
    ]) {
      expect(checkModel(copy).verdict).toBe("disproved");
      expect(() => requireFeasible(copy)).toThrow(/infeasible.*Use \{"kind"/);
    }
  });

  it.each([
    [(d) => (d < 20 ? 1 : 0), /uses its argument as a number/],
    [({ distance }) => (distance < 20 ? 1 : 0), /reads "distance".*Did you mean "distanceM"/],
    [(d, angle) => (angle < 20 ? 1 : 0), /takes 2 arguments/],
    [async () => 1, /returns an object/],
    [() => NaN, /no value for any pair.*gives NaN/],
    [() => JSON.parse("{"), /no value for any pair.*fails with/],
    [({ first, second }) => (first.xM < second.xM ? 0.2 : 0.3), /swapped/],
    [exponential, /a kind of model. Call it/],
  ])("is refused when it cannot mean what it says (%#)", (model, message) => {
    expect(() => checkModel(model)).toThrow(message);
  });
});

describe("combinations", () => {
  const [smooth, stepwise] = [gaussian({ decorrelationM: 20 }), angleStepwise({})];

  it("have the values of their parts", () => {
    const plain = exponential({ decorrelationM: 10 });
    expect(product({ models: [smooth, plain] }).at(20)).toBeCloseTo(Math.exp(-3), 14);
    expect(mixture({ models: [smooth, plain], weights: [0.25, 0.75] }).at(20)).toBeCloseTo(
      0.25 / Math.E + 0.75 / Math.E ** 2,
      14,
    );
    expect(
      correlationMatrix(nugget({ model: smooth, share: 0.3 }), [
        [1, 1],
        [1, 1],
      ])[0],
    ).toEqual([1, 0.7]);
    const stretched = anisotropic({ model: plain, bearingDeg: 45, acrossRatio: 0.5, verticalRatio: 0.1 });
    const step = 10 * Math.SQRT1_2;
    for (const point of [
      [step, step],
      [-step / 2, step / 2],
      [0, 0, 1],
    ])
      expect(correlationBetween(stretched, [0, 0], point)).toBeCloseTo(1 / Math.E, 14);
  });

  it("are searched unless every part is proved", () => {
    expect(checkModel(product({ models: [stepwise, { kind: "constant", rho: 0.9 }] }))).toMatchObject({
      verdict: "disproved",
      search: { seed: 1 },
    });
    const withOwn = product({ models: [smooth, () => 0.5] });
    expect(checkModel(withOwn, { maxPoints: 30 }).verdict).toBe("no-violation-found");
    expect(isBuiltIn(withOwn)).toBe(false);
  });

  it("stay infeasible under a nugget or a stretch", () => {
    const steep = { kind: "powered-exponential", decorrelationM: 20, nu: 3 };
    for (const model of [
      nugget({ model: stepwise, share: 0.5 }),
      anisotropic({ model: steep, bearingDeg: 70, acrossRatio: 3 }),
    ])
      expect(checkModel(model).witness.minEigenvalue).toBeLessThan(-1e-4);
  });

  it("name the part that is wrong", () => {
    expect(() => mixture({ models: [smooth, smooth], weights: [0.5, 0.4] })).toThrow(/sum to 0.9/);
    expect(() => product({ models: [smooth, { kind: "matern", nu: 1 }] })).toThrow(
      /models\[1\].decorrelationM is missing/,
    );
    expect(() => anisotropic({ model: stepwise })).toThrow(/distance alone/);
  });
});

describe("formulas", () => {
  it("agree with closed forms of the transforms", () => {
    const [model, omega] = [exponential({ decorrelationM: 20 }), 0.1];
    expect(hankelTransform(model, omega, { dimensions: 1 })).toBeCloseTo(20 / 5, 8);
    expect(hankelTransform(model, omega, { dimensions: 3 })).toBeCloseTo((2 * 20 ** 3) / 25, 6);
    expect(transformOver((r) => triangle(r, 6), gradedCuts(6, 50), 1, 3)(3)).toBeCloseTo(
      (1 - Math.cos(18)) / 54,
      10,
    );
    expect(cosineSeriesOn(angleStepwise({}), 400, 100)[391]).toBeCloseTo(
      (2 * (0.35 * Math.sin((391 * Math.PI) / 6) + 0.05 * Math.sin((391 * Math.PI) / 3))) / (391 * Math.PI),
      9,
    );
    expect(() => hankelTransform({ kind: "constant", rho: 0.5 }, 1)).toThrow(/does not fall to zero/);
  });

  it("apply each theorem where it holds", () => {
    const outcomes = (checks) => Object.fromEntries(checks.map(({ theorem, holds }) => [theorem, holds]));
    const tent = { at: (d) => triangle(d, 20) };
    expect(outcomes(checkTheorems(tent, { dimensions: 1 }))).toEqual({ bochner: true, polya: true });
    expect(outcomes(checkTheorems(tent))).toEqual({ hankel: false, "falling-spectrum": false });
    expect(outcomes(checkTheorems(discOverlap({ decorrelationM: 5 })))).toEqual({
      hankel: true,
      "falling-spectrum": false,
    });
    expect(outcomes(checkTheorems({ kind: "angle-ratio-triangular" }))).toEqual({
      "cosine-series": true,
      bochner: true,
      polya: true,
      schur: true,
    });
    expect(outcomes(checkAutocorrelation((lagS) => Math.exp(-lagS * lagS)))).toEqual({
      bochner: true,
      polya: false,
    });
    expect(outcomes(checkAutocorrelation((lagS) => triangle(lagS, 2) ** 0.8))).toEqual({
      bochner: false,
      polya: false,
    });
  });

  it("reach their limits without overflow", () => {
    for (const d of [0, 1e-9, 3, 40, 1e9]) {
      expect(exponentialGaussian({ exponentialScaleM: 20, gaussianScaleM: 1e-6 }).at(d)).toBeCloseTo(
        Math.exp(-d / 20),
        6,
      );
      expect(exponentialGaussian({ exponentialScaleM: 1e-3, gaussianScaleM: 20 }).at(d)).toBeCloseTo(
        Math.exp(-((d / 20) ** 2)),
        6,
      );
      expect(matern({ decorrelationM: 20, nu: 100 }).at(d)).toBeCloseTo(Math.exp(-((d / 20) ** 2)), 2);
      for (const nu of [0.5, 1.5, 2.5])
        expect(matern({ decorrelationM: 20, nu: nu + 1e-12 }).at(d)).toBeCloseTo(
          matern({ decorrelationM: 20, nu }).at(d),
          11,
        );
    }
  });

  it("convert other scales", () => {
    expect(decorrelationFromHalfDistance(20)).toBeCloseTo(28.854, 3);
    expect(decorrelationFromHalfDistance(20, gaussian({ decorrelationM: 7 }))).toBeCloseTo(
      20 / Math.sqrt(Math.LN2),
      10,
    );
    const disc = discOverlap({ decorrelationM: decorrelationFromDiscDiameter(10) });
    expect([disc.at(5), disc.at(10.001)]).toEqual([
      expect.closeTo(2 / 3 - Math.sqrt(3) / (2 * Math.PI), 12),
      0,
    ]);
  });

  it("need a direction only where they use one", () => {
    expect(correlationBetween(exponential({ decorrelationM: 5 }), [0, 0], [3, 4])).toBeCloseTo(
      1 / Math.E,
      14,
    );
    expect(() => correlationBetween(angleStepwise({}), [3, 4], [0, 0])).toThrow(/Point 2 is at \(0, 0\)/);
  });
});

describe("checkMatrix", () => {
  it("sees an indefinite block beside a far larger variance", () => {
    const matrix = [
      [1e16, 0, 0],
      [0, 1, 2],
      [0, 2, 1],
    ];
    const { status, weights } = checkMatrix(matrix);
    expect(status).toBe("indefinite");
    expect(weightedVariance(matrix, weights)).toBeLessThan(-0.9);
  });

  it("says when the saved digits can explain the eigenvalue", () => {
    const savedWith = (round) =>
      checkMatrix(range(9).map((i) => range(9).map((j) => round(Math.cos(i - j)))));
    expect(savedWith((x) => x)).toMatchObject({ status: "semidefinite", rank: 2, warnings: [] });
    expect(savedWith((x) => Number(x.toFixed(4))).warnings).toEqual([expect.stringMatching(/4 decimals/)]);
    expect(savedWith(Math.fround).warnings).toEqual([expect.stringMatching(/single precision/)]);
  });
});
